import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';
import { renamingFixes, type Vocabulary } from '../../syntax/messages.js';
import { endOf, type LexedFile } from '../../syntax/tokens.js';
import { DECLARATION_KEYWORDS, KINDS, SIDES } from './keywords.js';

const A_DECLARATION = 'a declaration such as env, sys, define, asm or gar';

export const VOCABULARY: Vocabulary = {
  rules: {
    Declaration: A_DECLARATION,
    Type: 'a type such as boolean, Int(0..3) or {A, B}',
    Member: 'a name',
    Predicate: "':' and the predicate's body",
    Body: 'an expression',
    Operand: 'an expression',
    CounterItem: 'an expression',
    RegexTerm: 'a step such as [a]',
    SymmetryEntry: "'arrays:', 'indexes:' or a pair such as a[0] -> a[1]",
  },
  tokens: { ID: 'a name', NUMBER: 'a number', STRING: 'a file name in quotes' },
  continuation: A_DECLARATION,
  listItem: "an entry such as 'name := value;', or in a regular expression a step such as [a]",
};

const UNTIL_ADVICE = "Keep a variable that says the wait is on, constrain it with 'G' and 'next', or use a pattern.";

/** What to write for the operators of LTL that GR(1) lacks. */
const LTL_ADVICE: ReadonlyMap<string, string> = new Map([
  ['F', 'Write \'GF b\' for "again and again", or \'trig [true]*[a] |=> [true]*[b]\' for "each a is followed by a b".'],
  ['X', "Write 'next(…)', in a constraint that starts with 'G'."],
  ['U', UNTIL_ADVICE],
  ['W', UNTIL_ADVICE],
  ['R', UNTIL_ADVICE],
]);

export function missingOperator(word: string, span: Span): Diagnostic | undefined {
  const advice = LTL_ADVICE.get(word);
  return advice === undefined
    ? undefined
    : diagnostic('spec/not-gr1', span, `GR(1) has no temporal operator '${word}'. ${advice}`);
}

/** Why the parser stopped at the token with this index, where the cause is one that its own message would hide. */
export function explainStop({ uri, tokens }: LexedFile, at: number): Diagnostic | undefined {
  const image = (index: number): string => tokens[index]?.image ?? '';
  const span = (first: number, last: number = first): Span => ({
    uri,
    start: tokens[first].startOffset,
    end: endOf(tokens[last]),
  });
  const startsOperand = (index: number): boolean =>
    tokens[index]?.tokenType.name === 'ID' || /^([(!]|next|true|false|G|GF)$/.test(image(index));
  if (image(at - 1) === 'F' && image(at - 2) === 'G' && startsOperand(at)) {
    const both = span(at - 2, at - 1);
    return diagnostic('spec/not-gr1', both, "Write 'GF' as one word.", { fixes: renamingFixes(both, 'GF') });
  }
  if (['F', 'X'].includes(image(at - 1)) && startsOperand(at)) {
    const isPlain = image(at - 1) === 'X' && tokens[at].tokenType.name === 'ID' && !/^[[(.]$/.test(image(at + 1));
    const fixes = isPlain ? renamingFixes(span(at - 1, at), `next(${image(at)})`) : [];
    return { ...missingOperator(image(at - 1), span(at - 1))!, fixes };
  }
  if (LTL_ADVICE.has(image(at)) && startsOperand(at + 1)) return missingOperator(image(at), span(at));
  const continuesExpression = SIDES.has(image(at - 1)) || /^([(!&|]|<?->|and|or|implies|iff)$/.test(image(at - 1));
  if (KINDS.has(image(at)) && (continuesExpression || KINDS.has(image(at - 1))))
    return diagnostic(
      'spec/not-gr1',
      span(at),
      `In GR(1), '${image(at)}' can only start a constraint. Give each 'G' or 'GF' its own asm or gar: 'GF a -> GF b' becomes 'asm GF a; gar GF b;'.`,
    );
  const isKeyword = /^[A-Za-z]/.test(image(at)) && tokens[at].tokenType.name !== 'ID';
  if (isKeyword && isDeclared(image(at - 1), image(at), image(at + 1)))
    return diagnostic(
      'syntax',
      span(at),
      `'${image(at)}' is a keyword. Choose another name, or write '^${image(at)}'.`,
      {
        fixes: renamingFixes(span(at), `^${image(at)}`),
      },
    );
  return undefined;
}

/** Whether a word stands where a name is declared, going by its neighbours. */
function isDeclared(before: string, word: string, after: string): boolean {
  if (before === 'spec' || before === 'module') return !DECLARATION_KEYWORDS.has(word);
  if (['boolean', ')', ']', '}'].includes(before)) return [';', ',', ')', '}'].includes(after);
  if (before === '{' || before === ',') return after === ',' || after === '}';
  if (before === 'forall' || before === 'exists') return after === 'in';
  return DECLARATION_KEYWORDS.has(before) && ['=', ':=', ':'].includes(after);
}
