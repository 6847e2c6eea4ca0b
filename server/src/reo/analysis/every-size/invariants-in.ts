import type { Expression } from '../../model.js';
import { isReference, kindOf, within } from './syntax.js';
import { refuse } from './undecided.js';

/** Conditions that all hold in every reachable state just if the formula holds. */
export function invariantsIn(formula: Expression, indices: readonly string[] = []): Expression[] {
  if (formula.kind === 'quantified' && formula.quantifier === 'forall')
    return invariantsIn(formula.body, [...indices, formula.variable.text]).map(body => ({ ...formula, body }));
  if (formula.kind === 'chain') {
    const { operators, operands } = formula;
    if (operators[0] === '&') return operands.flatMap(operand => invariantsIn(operand, indices));
    // A premise that reads no state, as in `i != j -> G p`, may as well stand inside.
    const premises = operands.slice(0, -1);
    if (['->', '|'].includes(operators[0]) && premises.every(premise => isRigid(premise, indices)))
      return invariantsIn(operands.at(-1)!, indices).map(last => ({ ...formula, operands: [...premises, last] }));
  }
  const isInvariant = formula.kind === 'temporal' && /^A?G$/.test(formula.operator) && !isTemporal(formula.operands);
  return isInvariant
    ? [...formula.operands]
    : refuse('only invariants, G p or AG p with no temporal operator in p, are proved for every size');
}

function isTemporal(node: object): boolean {
  return within(node).some(own => kindOf(own) === 'temporal');
}

function isRigid(condition: Expression, indices: readonly string[]): boolean {
  return (
    !isTemporal(condition) &&
    within(condition)
      .filter(isReference)
      .every(({ binding, text }) => binding === 'global' || (binding === 'local' && indices.includes(text)))
  );
}
