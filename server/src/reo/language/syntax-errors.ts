import { LangiumParserErrorMessageProvider, type ParseResult } from 'langium';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import { insertion } from '../../core/text.js';
import { endOf, type Token } from './lexer.js';

const A_DECLARATION = 'MODULE, CIRCUIT, CONST, TYPE, FUNCTION, ALIAS, LTL, CTL or #include';
const WHAT_A_RULE_READS: Readonly<Record<string, string>> = {
  Declaration: A_DECLARATION,
  Member: 'a port, a variable, a proposition or a transition',
  Statement: 'a statement',
  SimpleStatement: 'a statement',
  Type: 'a type',
  StructuredType: 'a type',
  Argument: 'an argument',
  Operand: 'an expression',
  FunctionDefinition: "a function of the form 'FUNCTION name(x) = value;'",
  FunctionParameter: 'a parameter',
  Constant: "'='",
  TypeDefinition: "'='",
};
const WHAT_A_TOKEN_IS: Readonly<Record<string, string>> = {
  ID: 'a name',
  INT: 'a number',
  STRING: 'a file name in double quotes',
};
const MAX_SYNTAX_ERRORS = 50;

function expectation(expected: string, found: Token): string {
  return `Expected ${expected}, but ${found.image === '' ? 'the file ends' : `found '${found.image}'`}.`;
}

/** Chevrotain's own messages list every token sequence that could follow. */
export class ReoParserMessages extends LangiumParserErrorMessageProvider {
  override buildMismatchTokenMessage({ expected, actual }: { expected: { name: string }; actual: Token }): string {
    return expectation(WHAT_A_TOKEN_IS[expected.name] ?? `'${expected.name}'`, actual);
  }

  override buildNotAllInputParsedMessage({ firstRedundant }: { firstRedundant: Token }): string {
    return expectation(A_DECLARATION, firstRedundant);
  }

  override buildNoViableAltMessage({ actual, ruleName }: { actual: Token[]; ruleName: string }): string {
    return expectation(WHAT_A_RULE_READS[ruleName.replace(/\W/g, '')] ?? 'something else', actual[0]);
  }

  override buildEarlyExitMessage({ actual }: { actual: Token[] }): string {
    return expectation("a field such as 'Bool: name;'", actual[0]);
  }
}

export function syntaxErrors(uri: string, text: string, tokens: readonly Token[], result: ParseResult): Diagnostic[] {
  const at = (start: number, end: number, message: string): Diagnostic =>
    diagnostic('syntax', { uri, start, end }, message);
  const unclosed = tokens.find(token => token.image === '/' && text[token.startOffset + 1] === '*');
  if (unclosed)
    return [at(unclosed.startOffset, unclosed.startOffset + 2, "This comment is never closed. End it with '*/'.")];

  const errors = result.lexerErrors.slice(0, MAX_SYNTAX_ERRORS).map(({ offset, length }) => {
    const character = String.fromCodePoint(text.codePointAt(offset)!);
    const code = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
    const shown = /\p{C}/u.test(character) ? `U+${code}` : `'${character}' (U+${code})`;
    return at(
      offset,
      offset + length,
      character === '"' ? 'This file name has no closing quote.' : `Unexpected character ${shown}.`,
    );
  });
  const faultyLines = new Set(result.lexerErrors.map(error => error.line));
  for (const { token, message } of result.parserErrors.slice(0, MAX_SYNTAX_ERRORS)) {
    const previous =
      token.image === '' ? tokens.at(-1) : tokens.findLast(other => other.startOffset < token.startOffset);
    // What is missing at the end of a line is marked there, not at the start of the next.
    const isMissing =
      previous &&
      (token.image === '' ||
        (/^Expected ('[;)\]]'|an expression)/.test(message) && previous.endLine !== token.startLine));
    const marked = isMissing ? previous : token;
    if (faultyLines.has(marked.startLine)) continue;
    faultyLines.add(marked.startLine);
    const fixes =
      isMissing && message.startsWith("Expected ';'")
        ? [{ title: "Insert ';'", edits: [insertion(uri, endOf(marked), ';')] }]
        : [];
    errors.push({ ...at(marked.startOffset, endOf(marked), message.replace("'EOF'", A_DECLARATION)), fixes });
  }
  return errors;
}
