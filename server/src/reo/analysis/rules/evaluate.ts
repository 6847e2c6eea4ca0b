import { floorQuotient, floorRemainder, type Term } from '../values/terms.js';
import { comparedConstant, soleVariableOf } from './simplify.js';

export type Evaluation = (cells: Int32Array) => number;

/** Turns a term into a function that reads variable v at `first + v`. A search calls it millions of times. */
export function evaluationOf(term: Term, first: number = 0): Evaluation {
  const { operation, value } = term;
  if (operation === 'constant') return () => value;
  if (operation === 'variable') return cells => cells[first + value];
  const compared = comparedConstant(term);
  if (compared !== undefined) {
    const cell = first + soleVariableOf(term);
    return cells => (cells[cell] === compared ? 1 : 0);
  }
  const parts = term.operands.map(operand => evaluationOf(operand, first));
  const [a, b] = parts;
  switch (operation) {
    case 'not':
      return cells => (a(cells) === 0 ? 1 : 0);
    case 'and':
      return cells => {
        for (const part of parts) if (part(cells) === 0) return 0;
        return 1;
      };
    case 'or':
      return cells => {
        for (const part of parts) if (part(cells) !== 0) return 1;
        return 0;
      };
    case 'equal':
      return cells => (a(cells) === b(cells) ? 1 : 0);
    case 'atMost':
      return cells => (a(cells) <= b(cells) ? 1 : 0);
    case 'sum':
      return cells => {
        let total = 0;
        for (const part of parts) total += part(cells);
        return total;
      };
    case 'negate':
      return cells => 0 - a(cells);
    case 'times':
      return cells => a(cells) * b(cells) + 0;
    case 'quotient':
      return cells => floorQuotient(a(cells), b(cells)) + 0;
    case 'remainder':
      return cells => floorRemainder(a(cells), b(cells)) + 0;
    case 'least':
      return cells => parts.reduce((low, part) => Math.min(low, part(cells)), Infinity);
    case 'select':
      return cells => {
        const index = a(cells);
        return index >= 0 && index + 1 < parts.length ? parts[index + 1](cells) : 0;
      };
  }
}

/** A term that reads only this variable, as a function of its value. */
export function functionOf(term: Term, variable: number): (value: number) => number {
  const [evaluate, cells] = [evaluationOf(term, -variable), new Int32Array(1)];
  return value => {
    cells[0] = value;
    return evaluate(cells);
  };
}
