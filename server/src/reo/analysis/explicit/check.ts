// Checks a claim on the orbits of a group that keeps it.
import { ClaimTerms } from '../rules/claim-terms.js';
import type { ActingGroup, AutomatonOf } from '../rules/rule-circuit.js';
import type { Budget } from '../../../core/budget.js';
import type { Term } from '../values/terms.js';
import type { ProposedRun } from '../verification/confirm.js';
import { existential } from '../verification/ctl.js';
import { formulaOf, invariantOf, negation, type Claim, type Observable } from '../verification/formula.js';
import { Atoms } from './atoms.js';
import { combinationsFor } from './combinations.js';
import { ctlWitness } from './ctl.js';
import { ltlCounterexample } from './ltl.js';
import { Observer } from './observer.js';
import { OrbitGraph } from './orbit-graph.js';
import { OrbitSpace } from './orbit-space.js';
import type { Reachability } from './reachability.js';
import { Threads, type Fairness } from './threads.js';
import { Walk } from './walk.js';

export interface ExplicitAnswer {
  /** None if the claim holds. */
  readonly counterexample?: () => ProposedRun;
  readonly space: OrbitSpace;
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
