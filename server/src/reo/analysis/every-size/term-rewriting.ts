import { mapOperands } from '../values/rewriting.js';
import { isConstant, type Term } from '../values/terms.js';

/** The term with each part that `replace` answers for replaced, outermost first, and with constants folded. */
export function rewrittenTerm(term: Term, replace: (part: Term) => Term | undefined): Term {
  return replace(term) ?? mapOperands(term, operand => rewrittenTerm(operand, replace));
}

export function subterms(term: Term): Term[] {
  return [term, ...term.operands.flatMap(subterms)];
}

export function isLinear({ operation, operands }: Term): boolean {
  const isScaling = operation === 'times' && operands.some(isConstant);
  return (isScaling || ['constant', 'variable', 'sum', 'negate'].includes(operation)) && operands.every(isLinear);
}
