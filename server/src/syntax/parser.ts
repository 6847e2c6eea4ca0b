import type { AstNode, LangiumCoreServices, ParseResult } from 'langium';
import { isStackOverflow } from '../core/budget.js';
import { RecentCache } from '../core/collections.js';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import { excessOf } from './size.js';
import { endOf, type LexedFile, type Token } from './tokens.js';
import { childrenOf, fileOfRoot, type Parsed } from './trees.js';

const MAX_TOKENS = 500_000;
const MAX_BRACKET_DEPTH = 64;
const MAX_TREE_DEPTH = 320;
export const OPENING_BRACKETS: readonly string[] = ['(', '[', '-[', '{'];
export const CLOSING_BRACKETS: readonly string[] = [')', ']', '}'];

export interface Syntax<Root extends AstNode> {
  readonly createServices: () => LangiumCoreServices;
  /** What to do about brackets that nest too deep. */
  readonly flatteningAdvice: string;
  readonly errorsOf: (file: LexedFile, result: ParseResult<Root>) => Diagnostic[];
}

/** Recovers from errors, refuses what nests too deep to be walked, and remembers the latest text of each file. */
export class Parser<Root extends AstNode> {
  private services: LangiumCoreServices | undefined;
  private readonly latestByUri = new RecentCache<string, { file?: Parsed<Root> }>(256);

  constructor(private readonly syntax: Syntax<Root>) {}

  /** Each edition of a file is remembered apart from the others. */
  parse(uri: string, text: string, edition: string = 'whole'): Parsed<Root> {
    const latest = this.latestByUri.get(`${edition} ${uri}`, () => ({}));
    if (latest.file?.text !== text) {
      latest.file = this.parseAnew(uri, text);
      fileOfRoot.set(latest.file.root, latest.file);
    }
    return latest.file;
  }

  private parseAnew(uri: string, text: string): Parsed<Root> {
    this.services ??= this.syntax.createServices();
    const { Lexer, LangiumParser } = this.services.parser;
    const refuse = (start: number, message: string): Parsed<Root> => ({
      ...this.parseAnew(uri, ''),
      text,
      diagnostics: [diagnostic('limit/exceeded', { uri, start, end: start + 1 }, message)],
    });
    const excess = excessOf(text, MAX_TOKENS);
    if (excess) return refuse(excess.start, excess.message);
    const lexed = Lexer.tokenize(text);
    const file = { uri, text, tokens: withoutBarriers(lexed.tokens), comments: lexed.hidden };
    const tooDeep = firstBracketTooDeep(file.tokens);
    if (tooDeep)
      return refuse(
        tooDeep.startOffset,
        `Brackets nest more than ${MAX_BRACKET_DEPTH} deep here. ${this.syntax.flatteningAdvice}`,
      );
    const nestedTooDeep = `Expressions or statements nest more than ${MAX_TREE_DEPTH} deep.`;
    try {
      const result = LangiumParser.parse<Root>(text);
      const deepest = firstNodeTooDeep(result.value);
      if (deepest) return refuse(deepest.$cstNode?.offset ?? 0, nestedTooDeep);
      return { ...file, root: result.value, diagnostics: this.syntax.errorsOf(file, result) };
    } catch (error) {
      // Unwinding from an overflow, Langium can trip over its own half-built nodes.
      if (!isStackOverflow(error) && !(error instanceof TypeError && file.tokens.length > MAX_TREE_DEPTH)) throw error;
      // The parser keeps the stack that it had when it failed.
      this.services = undefined;
      return refuse(startOfLongestStatement(file.tokens), nestedTooDeep);
    }
  }
}

function withoutBarriers(tokens: readonly Token[]): Token[] {
  return tokens.filter((token, at) => token.startOffset !== tokens[at + 1]?.startOffset);
}

function firstBracketTooDeep(tokens: readonly Token[]): Token | undefined {
  let depth = 0;
  return tokens.find(({ image }) => {
    if (CLOSING_BRACKETS.includes(image)) depth = Math.max(0, depth - 1);
    return OPENING_BRACKETS.includes(image) && ++depth > MAX_BRACKET_DEPTH;
  });
}

function firstNodeTooDeep(root: AstNode): AstNode | undefined {
  let level = [root];
  for (let depth = 0; depth < MAX_TREE_DEPTH && level.length > 0; depth++) level = level.flatMap(childrenOf);
  return level[0];
}

function startOfLongestStatement(tokens: readonly Token[]): number {
  let [best, bestLength, start] = [0, 0, 0];
  for (const token of tokens) {
    if (endOf(token) - start > bestLength) [best, bestLength] = [start, endOf(token) - start];
    if (token.image === ';') start = endOf(token);
  }
  return tokens.find(token => token.startOffset >= best)?.startOffset ?? 0;
}
