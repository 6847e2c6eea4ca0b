// Checks a claim on the orbits of a group that keeps it.
import { ClaimTerms, type AutomatonOf } from '../rules/claim-terms.js';
import type { ActingGroup } from '../rules/rule-circuit.js';
import type { Budget } from '../../../core/budget.js';
import { variablesOf, type Term } from '../values/terms.js';
import type { ProposedRun } from '../verification/confirm.js';
import { existential } from '../verification/ctl.js';
import {
  formulaOf,
  invariantOf,
  negation,
  type Claim,
  type Formula,
  type Observable,
} from '../verification/formula.js';
import { Atoms } from './atoms.js';
import { ctlWitness } from './ctl.js';
import { ltlCounterexample } from './ltl.js';
import { Observer } from './observer.js';
import { OrbitGraph } from './orbit-graph.js';
import { OrbitSpace } from './orbit-space.js';
import type { Reachability } from './reachability.js';
import type { Step } from './step.js';
import { Threads, type Fairness } from './threads.js';
import { Walk } from './walk.js';

export interface ExplicitAnswer {
  /** None if the claim holds. */
  readonly counterexample?: () => ProposedRun;
  readonly space: OrbitSpace;
}

/** Whether the term reads only these kinds of observable. */
export function readsOnly(term: Term, observables: readonly Observable[], ...kinds: Observable['kind'][]): boolean {
  return [...variablesOf(term)].every(number => kinds.includes(observables[number].kind));
}

/** The condition must read nothing of the step that leaves a state. Pauses now and then. */
export function* checkInvariant(
  condition: Term,
  observables: readonly Observable[],
  search: Reachability,
): Generator<void, ExplicitAnswer> {
  const { space } = search;
  space.reserve(observables.length);
  const observer = new Observer(space, new ClaimTerms(space.circuit, observables, space.automatonOf), [condition]);
  const holds = observer.evaluationOf(condition);
  const isBad = (isDeadlock: boolean): boolean => {
    space.budget.tick(condition.size >> 5);
    observer.observeState(isDeadlock);
    return holds(space.cells) === 0;
  };
  const bad = yield* search.find(isBad, observer.readsEnabled);
  if (bad === undefined) return { space };
  const counterexample = (): ProposedRun => {
    const { start, steps } = search.pathTo(bad);
    const walk = new Walk(space, start);
    for (const step of steps) walk.take([step]);
    return walk.proposal();
  };
  return { space, counterexample };
}

/** The group must keep each condition of the formula, and permute the constraints. Pauses now and then. */
export function* checkTemporal(
  { logic, formula, observables }: Claim,
  fairness: Fairness,
  acting: ActingGroup,
  automatonOf: AutomatonOf,
  budget: Budget,
): Generator<void, ExplicitAnswer> {
  const anchored = new Set(fairness.anchors.flatMap(anchor => anchor?.point ?? []));
  const space = new OrbitSpace(
    acting,
    automatonOf,
    budget,
    fairness.constraints.length > 0 ? point => anchored.has(point) : undefined,
  );
  space.reserve(observables.length);
  // An LTL invariant is checked as `AG p`, which gives the shortest run.
  const branching = logic === 'CTL' ? formula : invariantOf(formula) && formulaOf('A', formula);
  const checked = branching ? existential(negation(branching)) : formula;
  const atoms = new Atoms(checked);
  const terms = [...atoms.terms, ...fairness.constraints.flatMap(({ request, response }) => [request, response])];
  const observer = new Observer(space, new ClaimTerms(acting.circuit, observables, automatonOf), terms);
  const mayCombine = combinationsFor(
    { logic: branching ? 'CTL' : 'LTL', formula: checked, observables, fairness: fairness.constraints },
    atoms,
    observer,
  );
  const graph = new OrbitGraph(space, observer, new Threads(fairness, space, observer), {
    atoms: atoms.terms,
    mayCombine,
  });
  yield* graph.build();
  return { space, counterexample: (branching ? ctlWitness : ltlCounterexample)(checked, atoms, graph) };
}

/**
 * Which steps must also be tried at once. Taking them one after the other adds positions to a run. If the claim cannot
 * count positions, that matters only where two of the steps change what it reads.
 */
function combinationsFor(
  { logic, formula, observables, fairness }: Claim,
  atoms: Atoms,
  observer: Observer,
): (step: Step) => boolean {
  const isOfValues = (term: Term): boolean => readsOnly(term, observables, 'sum', 'deadlock');
  const isOfState = (term: Term): boolean => readsOnly(term, observables, 'sum', 'deadlock', 'enabled');
  const survives = (term: Term): boolean =>
    isOfState(term) ||
    term.operation === 'variable' ||
    (term.operation === 'or' && term.operands.every(survives)) ||
    isTruthOfVariable(term);
  const has = (part: Formula, isOne: (part: Formula) => boolean): boolean =>
    isOne(part) || part.operands.some(own => has(own, isOne));
  if (logic === 'CTL') {
    const asksMoreThanReach = ({ kind, operands }: Formula): boolean =>
      kind === 'X' ||
      kind === 'G' ||
      (kind === 'U' && (operands[0].kind !== 'atom' || variablesOf(operands[0].term).size > 0));
    const isExact = fairness.length > 0 || !atoms.terms.every(isOfState) || has(formula, asksMoreThanReach);
    return () => isExact;
  }
  const isFairnessKept = fairness.every(
    ({ request, response, isStrong }) => (isStrong ? isOfValues : isOfState)(request) && survives(response),
  );
  if (!isFairnessKept || !atoms.terms.every(isOfValues) || has(formula, ({ kind }) => kind === 'X')) return () => true;
  return observer.changeDetector([
    ...atoms.terms,
    ...fairness.filter(({ isStrong }) => isStrong).map(({ request }) => request),
  ]);
}

function isTruthOfVariable({ operation, operands: [inner] }: Term): boolean {
  return operation === 'not' && inner.operation === 'not' && inner.operands[0].operation === 'variable';
}
