import type { ParseResult } from 'langium';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import { unclosedComment } from './comments.js';
import { semicolonFix, UNCLOSED_COMMENT, unexpectedCharacter, type Vocabulary } from './messages.js';
import { endOf, lastTokenBefore, type LexedFile, type Token } from './tokens.js';

const MAX_SYNTAX_ERRORS = 50;

/** At most one for each line. A language may have a better explanation of why the parser stopped at a token. */
export function syntaxErrors(
  { uri, text, tokens, comments }: LexedFile,
  result: ParseResult,
  { continuation }: Vocabulary,
  explain?: (at: number) => Diagnostic | undefined,
): Diagnostic[] {
  const at = (start: number, end: number, message: string): Diagnostic =>
    diagnostic('syntax', { uri, start, end }, message);
  const unclosed = unclosedComment(comments);
  if (unclosed) return [at(unclosed.startOffset, unclosed.startOffset + 2, UNCLOSED_COMMENT)];

  const errors = result.lexerErrors
    .slice(0, MAX_SYNTAX_ERRORS)
    .map(({ offset, length }) =>
      at(
        offset,
        offset + length,
        text[offset] === '"' ? 'This file name has no closing quote.' : unexpectedCharacter(text, offset),
      ),
    );
  const faultyLines = new Set(result.lexerErrors.map(error => error.line));
  for (const { token, message } of result.parserErrors.slice(0, MAX_SYNTAX_ERRORS)) {
    const before = token.image === '' ? tokens.length - 1 : lastTokenBefore(tokens, token.startOffset);
    const previous: Token | undefined = tokens[before];
    // What is missing at the end of a line is marked there, not at the start of the next.
    const isMissing =
      previous &&
      (token.image === '' ||
        (/^Expected ('[;)\]]'|an expression)/.test(message) && previous.endLine !== token.startLine));
    const marked = isMissing ? previous : token;
    if (faultyLines.has(marked.startLine)) continue;
    faultyLines.add(marked.startLine);
    const fixes = isMissing && message.startsWith("Expected ';'") ? [semicolonFix(uri, marked)] : [];
    errors.push(
      explain?.(before + 1) ?? {
        ...at(marked.startOffset, endOf(marked), message.replace("'EOF'", continuation)),
        fixes,
      },
    );
  }
  return errors;
}
