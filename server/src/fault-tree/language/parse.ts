import type { Span } from '../../core/text.js';
import { formatCount } from '../../core/wording.js';
import { unclosedComment } from '../../syntax/comments.js';
import { expectation, semicolonFix, UNCLOSED_COMMENT, unexpectedCharacter } from '../../syntax/messages.js';
import { excessOf } from '../../syntax/size.js';
import { endOf, type LexedFile, type Token } from '../../syntax/tokens.js';
import type { Findings } from './findings.js';
import { isQuoted, isUnclosed } from './lexer.js';
import { ShapeParser, type Shape } from './shapes.js';
import { splitStatements } from './split.js';

export interface Statement {
  /** With the ';', if it is there. */
  readonly tokens: readonly Token[];
  readonly shape: Shape;
}

export interface ParsedFile extends LexedFile {
  readonly statements: readonly Statement[];
  /** Whether every statement was understood, so that what seems to be missing is missing. */
  readonly isWhole: boolean;
}

const MAX_TOKENS = 2_000_000;
const MAX_STATEMENT_TOKENS = 250_000;
const MAX_BRACKET_DEPTH = 64;
const MAX_UNEXPECTED_CHARACTERS = 50;
const UNREADABLE: Shape = { kind: 'broken', place: 0, expected: '' };

export function parseFile(uri: string, text: string, findings: Findings): ParsedFile {
  const excess = excessOf(text, MAX_TOKENS);
  if (excess) {
    findings.add('limit/exceeded', { uri, start: excess.start, end: excess.start + 1 }, excess.message);
    return { uri, text, tokens: [], comments: [], statements: [], isWhole: false };
  }
  const parser = new ShapeParser();
  const { tokens, hidden: comments, errors } = parser.lexer.scan(text);
  for (const { offset, length } of errors.slice(0, MAX_UNEXPECTED_CHARACTERS))
    findings.add('syntax', { uri, start: offset, end: offset + length }, unexpectedCharacter(text, offset));
  const unclosed = unclosedComment(comments);
  if (unclosed)
    findings.add('syntax', { uri, start: unclosed.startOffset, end: unclosed.startOffset + 2 }, UNCLOSED_COMMENT);

  let nextError = 0;
  const statements = splitStatements(text, tokens).map((own): Statement => {
    const errorsBefore = nextError;
    while (nextError < errors.length && errors[nextError].offset < endOf(own.at(-1)!)) nextError++;
    if (nextError > errorsBefore || !checkTokens(uri, own, findings)) return { tokens: own, shape: UNREADABLE };
    const statement = { tokens: own, shape: parser.shapeOf(own) };
    checkShape(uri, statement, findings);
    return statement;
  });
  const isWhole = !unclosed && statements.every(({ shape }) => shape.kind !== 'broken');
  return { uri, text, tokens, comments, statements, isWhole };
}

export function spanOf(uri: string, first: Token, last: Token = first): Span {
  return { uri, start: first.startOffset, end: endOf(last) };
}

export function statementSpan(uri: string, { tokens }: Statement): Span {
  return spanOf(uri, tokens[0], tokens.at(-1));
}

/** Without the quotes. */
export function nameSpanOf(uri: string, token: Token): Span {
  if (!isQuoted(token)) return spanOf(uri, token);
  return { uri, start: token.startOffset + 1, end: endOf(token) - (isUnclosed(token) ? 0 : 1) };
}

/** The tokens from this place on, without the ';'. */
export function tokensFrom({ tokens }: Statement, place: number): Token[] {
  return tokens.slice(place, tokens.at(-1)!.image === ';' ? -1 : undefined);
}

/** What the parser would let pass, or would overflow on. */
function checkTokens(uri: string, tokens: readonly Token[], findings: Findings): boolean {
  if (tokens.length > MAX_STATEMENT_TOKENS) {
    const message = `This statement has more than the limit of ${formatCount(MAX_STATEMENT_TOKENS)} words, numbers and signs.`;
    findings.add('limit/exceeded', spanOf(uri, tokens[0]), message);
    return false;
  }
  let depth = 0;
  for (const token of tokens) {
    if (token.image === ')') depth--;
    if (token.image === '(' && ++depth > MAX_BRACKET_DEPTH)
      findings.add('limit/exceeded', spanOf(uri, token), `Brackets nest more than ${MAX_BRACKET_DEPTH} deep here.`);
    else if (isUnclosed(token))
      findings.add('syntax', spanOf(uri, token), 'This quote is never closed. A quote is missing on this line.');
    else if (token.image === '""') findings.add('syntax', spanOf(uri, token), 'A name cannot be empty.');
    else continue;
    return false;
  }
  return true;
}

function checkShape(uri: string, { tokens, shape }: Statement, findings: Findings): void {
  const last = tokens.at(-1)!;
  if (shape.kind === 'broken') {
    const found = tokens.at(shape.place);
    const expected = shape.expected === "';'" ? whatCanFollow(tokens, shape.place) : shape.expected;
    const message = found ? expectation(expected, found) : `Expected ${expected} after '${last.image}'.`;
    findings.add('syntax', spanOf(uri, found ?? last), message);
  } else if (last.image !== ';')
    findings.add('syntax', spanOf(uri, last), `Expected ';' after '${last.image}'.`, () => [semicolonFix(uri, last)]);
}

/** The parser takes any list as ended when it meets something else, and then names only the ';'. */
function whatCanFollow(tokens: readonly Token[], place: number): string {
  if (place === 1) return "a gate type such as 'or', or an attribute such as 'lambda=0.1'";
  if (tokens[0].image === 'toplevel' || tokens[0].image === 'param') return "';'";
  return tokens[2].image === '=' && tokens[1].image !== 'pdep' ? "'key=value' or ';'" : "the name of an input or ';'";
}
