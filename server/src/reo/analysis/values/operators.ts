import type { Span } from '../../../core/text.js';
import type { Operator } from '../../model.js';
import { compare } from './conversion.js';
import {
  and,
  atMost,
  constant,
  equal,
  FALSE,
  negate,
  not,
  plus,
  quotient,
  remainder,
  times,
  type Term,
} from './terms.js';
import { allDefined, asInteger, integer, isKnownInteger, type Datum, type Value } from './value.js';

export interface Operand {
  readonly value: Value;
  readonly span: Span;
}

/** Scripts spend their time on two known integers, which need no terms. None if the operator is not that simple. */
export function onKnownIntegers(operator: Operator, left: Value, right: Value): Datum | undefined {
  if (!isKnownInteger(left) || !isKnownInteger(right)) return undefined;
  const result = ON_NUMBERS[operator]?.(left.scalars[0].value, right.scalars[0].value);
  return result === undefined ? undefined : integer(constant(Number(result)));
}

const ON_NUMBERS: Partial<Record<Operator, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

/** `a < b <= c` compares each operand with the next. A comparison with an undefined side is false. */
export function comparisons(operators: readonly Operator[], operands: readonly Operand[]): Term {
  return and(
    operators.map((operator, at) => {
      const [left, right] = [operands[at], operands[at + 1]];
      if (operator === '==' || operator === '!=') {
        const { areEqual, areDefined } = compare(left.value, right.value, { ...left.span, end: right.span.end });
        return and([areDefined, operator === '==' ? areEqual : not(areEqual)]);
      }
      const sides = [asInteger(left.value, left.span), asInteger(right.value, right.span)];
      const [a, b] = sides.map(side => side.scalars[0]);
      const holds =
        operator === '<='
          ? atMost(a, b)
          : operator === '>='
            ? atMost(b, a)
            : not(operator === '<' ? atMost(b, a) : atMost(a, b));
      return and([allDefined(sides), holds]);
    }),
  );
}

export function arithmetic(operators: readonly Operator[], operands: readonly Operand[]): Datum {
  const numbers = operands.map(({ value, span }) => asInteger(value, span));
  const terms = numbers.map(number => number.scalars[0]);
  if (operators[0] === '+' || operators[0] === '-') {
    return integer(
      plus(terms.map((term, at) => (operators[at - 1] === '-' ? negate(term) : term))),
      allDefined(numbers),
    );
  }
  const divisorsAreFit = operators.flatMap((operator, at) =>
    operator === '*' ? [] : [not(equal(terms[at + 1], FALSE))],
  );
  const result = terms.reduce((left, right, at) => {
    // Once precision is lost, dividing must not make the number look sound again.
    if (left.magnitude > Number.MAX_SAFE_INTEGER) return left;
    return (operators[at - 1] === '*' ? times : operators[at - 1] === '/' ? quotient : remainder)(left, right);
  });
  return integer(result, and([allDefined(numbers), ...divisorsAreFit]));
}
