import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
import { getOrAdd } from '../../../core/collections.js';
import type { Term } from '../values/terms.js';

export function vectorOfTerm(
  manager: Manager,
  root: Term,
  vectorOfVariable: (variable: number) => BitVector,
): BitVector {
  const known = new Map<Term, BitVector>();
  const flag = (condition: Bdd): BitVector => BitVector.ofBits(manager, [condition]);
  const number = (value: number): BitVector => BitVector.constant(manager, value);
  const vectorOf = (term: Term): BitVector =>
    getOrAdd(known, term, () => {
      const operands = term.operands.map(vectorOf);
      const [a, b] = operands;
      switch (term.operation) {
        case 'constant':
          return number(term.value);
        case 'variable':
          return vectorOfVariable(term.value);
        case 'not':
          return flag(a.isNonZero().not());
        case 'and':
          return flag(manager.all(operands.map(operand => operand.isNonZero())));
        case 'or':
          return flag(manager.any(operands.map(operand => operand.isNonZero())));
        case 'equal':
          return flag(a.equals(b));
        case 'atMost':
          return flag(a.atMost(b));
        case 'sum':
          return operands.reduce((total, operand) => total.plus(operand));
        case 'negate':
          return a.negated();
        case 'times':
          return a.times(b);
        case 'quotient':
          return a.dividedBy(b).quotient;
        case 'remainder':
          return a.dividedBy(b).remainder;
        case 'least':
          return operands.reduce((least, operand) => BitVector.ifElse(operand.atMost(least), operand, least));
        case 'select':
          return operands
            .slice(1)
            .reduce((rest, option, at) => BitVector.ifElse(a.equals(number(at)), option, rest), number(0));
      }
    });
  return manager.scope(() => vectorOf(root));
}
