// Checks formulas with diagrams, any number of them on one system.
import type { Bdd } from '../../../bdd/bdd.js';
import { attempt, type Outcome } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { managerFor } from '../symbolic/count.js';
import { instanceUnit } from '../symbolic/instance-unit.js';
import { SymbolicSystem } from '../symbolic/system.js';
import type { Unit } from '../symbolic/unit.js';
import type { Term } from '../values/terms.js';
import { confirmedRun, type ConcreteRun, type ProposedRun } from './confirm.js';
import { ctlCounterexample } from './ctl.js';
import { withPremisesAsFairness } from './fairness.js';
import { conjunctsOf, invariantOf, observablesIn, type Claim, type Formula } from './formula.js';
import { liftedProposal } from './lift.js';
import { ltlCounterexample } from './ltl.js';
import { PathChecker } from './path-checker.js';
import { RunGraph, type Trail } from './run-graph.js';
import { SymbolicAtoms, watchedFor } from './symbolic-atoms.js';

export interface SymbolicAnswer {
  readonly holds: boolean;
  readonly counterexample?: Outcome<ConcreteRun>;
}

/** What the formulas on one system share. */
interface Workspace {
  readonly graph: RunGraph;
  readonly atoms: SymbolicAtoms;
  readonly tableauVariables: number[][];
  readonly byFairness: Map<Claim['fairness'], { fairPositions?: Bdd }>;
}

const workspaces = new WeakMap<SymbolicSystem, Workspace>();

/** Whether only a system with a unit for each instance can show what the claim reads. */
export function readsHiddenSteps({ observables }: Claim, { netlist }: QuotientBuilder): boolean {
  const { nodes, instances } = watchedFor(observables);
  return instances.size > 0 || [...nodes].some(node => !netlist.ends.some(end => end.node === node));
}

/** A system that shows all that the claim reads. Without units it is the unreduced circuit. */
export function systemFor(
  claim: Claim,
  builder: QuotientBuilder,
  units: readonly Unit[] = builder.netlist.instances.map((_, instance) => instanceUnit(instance, builder)),
): SymbolicSystem {
  return new SymbolicSystem(
    managerFor(units.length, builder.budget),
    builder.netlist,
    units,
    watchedFor(claim.observables),
  );
}

/**
 * Checks a formula over the claim's observables, under its fairness, conjunct by conjunct. The work is charged to the
 * builder's budget. A reduced system must keep all that the formula and the fairness read.
 */
export function checkSymbolically(
  claim: Claim,
  formula: Formula,
  system: SymbolicSystem,
  builder: QuotientBuilder,
  wantsRun: boolean = true,
): SymbolicAnswer {
  const { manager } = system;
  const whole = withPremisesAsFairness({ ...claim, formula });
  for (const conjunct of invariantOf(whole.formula) ? [whole.formula] : conjunctsOf(whole.formula)) {
    const part = withPremisesAsFairness({ ...whole, formula: conjunct });
    // The scope frees what one conjunct made before the next starts.
    const answer = manager.within(builder.budget, (): SymbolicAnswer => {
      const workspace = workspaceOf(system);
      const trail = counterexampleTo(part, workspace);
      if (!trail || !wantsRun) return { holds: !trail };
      const confirmed = (): ConcreteRun =>
        confirmedRun(claim, formula, proposalOf(trail(), part, workspace.graph), builder);
      return { holds: false, counterexample: attempt(confirmed) };
    });
    if (!answer.holds) return answer;
  }
  return { holds: true };
}

function workspaceOf(system: SymbolicSystem): Workspace {
  if (!workspaces.has(system))
    workspaces.set(system, {
      graph: RunGraph.of(system),
      atoms: new SymbolicAtoms(system),
      tableauVariables: [],
      byFairness: new Map(),
    });
  return workspaces.get(system)!;
}

function counterexampleTo(
  { logic, formula, observables, fairness }: Claim,
  { graph, atoms, tableauVariables, byFairness }: Workspace,
): (() => Trail) | undefined {
  const { manager } = graph;
  const atomOf = (term: Term): Bdd => atoms.where(term, observables);
  // Weak fairness is met where the request pauses, as well as where the response comes.
  const pairs = fairness.map(({ request, response, isStrong }) =>
    isStrong
      ? { request: atomOf(request), response: atomOf(response) }
      : { request: manager.true, response: atomOf(request).implies(atomOf(response)) },
  );
  const checker = new PathChecker(
    graph,
    atomOf,
    pairs,
    getOrAdd(byFairness, fairness, () => ({})),
  );
  return logic === 'CTL'
    ? ctlCounterexample(formula, checker)
    : ltlCounterexample(formula, checker, number => (tableauVariables[number] ??= manager.addVariables(2)));
}

function proposalOf({ positions, loopStart }: Trail, { formula, observables }: Claim, graph: RunGraph): ProposedRun {
  // The step of the last position may be what is wrong, so it is shown too.
  const readsStep = observablesIn(formula).some(number => ['flow', 'moves'].includes(observables[number].kind));
  const last = readsStep && loopStart === undefined ? [graph.pick(graph.targetsOf(positions.at(-1)!))] : [];
  return liftedProposal(
    graph.system,
    [...positions, ...last].map(position => position.solution()!),
    loopStart,
  );
}
