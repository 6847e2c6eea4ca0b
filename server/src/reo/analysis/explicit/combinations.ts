// Which steps must also be tried at once. Taking them one after the other only adds positions to a run. If the claim
// cannot count positions, that matters only where two of the steps change what it reads on the way.
import type { Term } from '../values/terms.js';
import { readsOnly, type Claim, type Formula } from '../verification/formula.js';
import type { Atoms } from './atoms.js';
import type { Observer } from './observer.js';
import type { Step } from './step.js';

/** A CTL formula must have no A. */
export function combinationsFor(
  { logic, formula, observables, fairness }: Claim,
  atoms: Atoms,
  observer: Observer,
): (step: Step) => boolean {
  const isOfValues = (term: Term | undefined): term is Term =>
    term !== undefined && readsOnly(term, observables, 'sum', 'deadlock');
  const isOfState = (term: Term): boolean => readsOnly(term, observables, 'sum', 'deadlock', 'enabled');
  // Such a condition that holds of a step still holds of one of its parts.
  const survives = (term: Term): boolean =>
    isOfState(term) || isVariable(term) || (term.operation === 'or' && term.operands.every(survives));
  const parts = partsOf(formula);
  const ways = parts
    .filter(({ kind }) => kind === 'G' || kind === 'U')
    .map(({ operands }) => atoms.terms[atoms.numberOf(operands[0]) ?? -1]);
  const onTheWay = [
    ...(logic === 'CTL' ? ways : atoms.terms),
    ...fairness.filter(({ isStrong }) => isStrong).map(({ request }) => request),
  ];
  const mayPartSteps =
    parts.every(({ kind }) => kind !== 'X') &&
    atoms.terms.every(isOfState) &&
    onTheWay.every(isOfValues) &&
    fairness.every(({ request, response }) => isOfState(request) && survives(response));
  return mayPartSteps ? observer.changeDetector(onTheWay) : () => true;
}

function partsOf(formula: Formula): Formula[] {
  return [formula, ...formula.operands.flatMap(partsOf)];
}

/** A variable, or the truth of one. */
function isVariable({ operation, operands: [inner] }: Term): boolean {
  return (
    operation === 'variable' || (operation === 'not' && inner.operation === 'not' && isVariable(inner.operands[0]))
  );
}
