import type { Span } from '../../../core/text.js';
import { fail } from '../model-error.js';
import { TRUE } from '../values/terms.js';
import { atom, formulaOf, junction, negation, type Claim, type Formula } from './formula.js';

/** An operator is `U`, `W` or `R`, or letters such as `AG` that apply from the right. */
export function temporalFormula(operator: string, [first, second]: readonly Formula[]): Formula {
  const release = (a: Formula, b: Formula): Formula => negation(formulaOf('U', negation(a), negation(b)));
  if (operator === 'U') return formulaOf('U', first, second);
  if (operator === 'R') return release(first, second);
  if (operator === 'W') return release(second, junction('or', [first, second]));
  return [...operator].reduceRight((inner, letter) => {
    if (letter === 'F') return formulaOf('U', atom(TRUE), inner);
    const isQuantifier = letter === 'A' || letter === 'E';
    if (isQuantifier && inner.kind === 'not') return negation(formulaOf(letter === 'A' ? 'E' : 'A', negation(inner)));
    return formulaOf(letter as 'A' | 'E' | 'G' | 'X', inner);
  }, first);
}

export function requireLogic(logic: Claim['logic'], formula: Formula, span: Span, isQuantified: boolean = false): void {
  const isQuantifier = formula.kind === 'A' || formula.kind === 'E';
  if (logic === 'LTL' && isQuantifier)
    fail('property/logic', span, 'A and E belong to CTL. An LTL formula speaks of all runs already.');
  if (logic === 'CTL' && isQuantified !== ['X', 'G', 'U'].includes(formula.kind)) {
    fail(
      'property/logic',
      span,
      'In CTL each of X, F, G and U follows an A or an E directly, as in AG EF p or A[p U q].',
    );
  }
  for (const operand of formula.operands) requireLogic(logic, operand, span, isQuantifier);
}
