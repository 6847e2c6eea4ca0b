import type { Bdd } from '../../../bdd/bdd.js';
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { SILENT } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';
import { Box } from '../module/box.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { quotientUnits, type Abstraction } from '../symbolic/abstraction.js';
import { managerFor } from '../symbolic/count.js';
import { totalIn } from '../symbolic/orbit-unit.js';
import { SymbolicSystem } from '../symbolic/system.js';
import { certifyBehaviour } from '../symmetry/certify.js';
import { detectSymmetry, noSymmetry, type Symmetry } from '../symmetry/detect.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import type { Term } from '../values/terms.js';
import { ctlCounterexample } from './ctl.js';
import { asTerm, conjunctsOf, observablesIn, truthsOnLasso, type Claim, type Formula } from './formula.js';
import { liftRun, type ConcreteRun } from './lift.js';
import { ltlCounterexample } from './ltl.js';
import { partialQuotients } from './partial-symmetry.js';
import { RunGraph, type Trail } from './run-graph.js';
import { Subgroups } from './subgroups.js';

const MOST_PARTS = 24;

export interface Verdict {
  readonly holds: boolean;
  /** Of the part that failed, or else the largest: how it was reduced, and how many states were left. */
  readonly method: Abstraction['method'];
  readonly checkedStates: bigint;
  readonly subgroup: Symmetry;
  readonly counterexample?: Outcome<ConcreteRun>;
  /** Gives the values behind the states of the run. */
  readonly builder: QuotientBuilder;
}

export function verify(claim: Claim, netlist: Netlist, useSymmetry: boolean, budget: Budget): Verdict {
  const builder = new QuotientBuilder(netlist, 'exact', budget);
  if (!useSymmetry) return checkOn(claim, claim.formula, noSymmetry(netlist), builder);
  const subgroups = new Subgroups(claim.observables, builder);
  const respecting = (roles: Roles): Symmetry => {
    const share = budget.withShareOfTheTime(0.3);
    return certifyBehaviour(detectSymmetry(netlist, share, roles), share, roles);
  };
  const conjuncts = conjunctsOf(claim.formula);
  const parts =
    conjuncts.length > 1
      ? subgroups.upToSymmetry(conjuncts, respecting(subgroups.rolesFor(subgroups.counts(conjuncts))).group)
      : conjuncts;
  let largest: Verdict | undefined;
  // Where symmetry spares few of the parts, one check of the whole is cheaper than many.
  for (const part of parts.length > MOST_PARTS ? [claim.formula] : parts) {
    const roles = subgroups.rolesFor(observablesIn(part));
    const subgroup = respecting(roles);
    const verdict = provedPartially(claim, part, subgroup, roles, builder) ?? checkOn(claim, part, subgroup, builder);
    if (!verdict.holds) return verdict;
    if (!largest || verdict.checkedStates > largest.checkedStates) largest = verdict;
  }
  return largest!;
}

/** A failure on a partial quotient is left to the ordinary check, since a path there does not stand for any one run. */
function provedPartially(
  claim: Claim,
  formula: Formula,
  subgroup: Symmetry,
  roles: Roles,
  builder: QuotientBuilder,
): Verdict | undefined {
  for (const quotient of claim.logic === 'LTL' ? partialQuotients(subgroup, roles, builder) : []) {
    const verdict = checkOn(claim, formula, subgroup, builder, quotient);
    if (verdict.holds) return verdict;
  }
  return undefined;
}

function checkOn(
  claim: Claim,
  formula: Formula,
  subgroup: Symmetry,
  builder: QuotientBuilder,
  given?: Abstraction,
): Verdict {
  const { units, method } = given ?? quotientUnits(subgroup, builder);
  const system = new SymbolicSystem(managerFor(units.length, builder.budget), builder.netlist, units);
  const graph = new RunGraph(system, claim.observables);
  const trail = (claim.logic === 'LTL' ? ltlCounterexample : ctlCounterexample)(formula, graph);
  const counterexample = trail && !given ? attempt(() => realRun(claim, formula, trail(), graph, builder)) : undefined;
  return {
    holds: !trail,
    method,
    checkedStates: system.reachable.count(system.now),
    subgroup,
    counterexample,
    builder,
  };
}

function realRun(
  { logic, observables }: Claim,
  formula: Formula,
  { positions, loopStart }: Trail,
  graph: RunGraph,
  builder: QuotientBuilder,
): ConcreteRun {
  // The flow of the last position may be what is wrong, so the step that has it is shown too.
  const readsFlow = observablesIn(formula).some(number => observables[number].kind === 'flow');
  const last: Bdd[] = readsFlow && loopStart === undefined ? [graph.pick(graph.after(positions.at(-1)!))] : [];
  const run = liftRun(
    graph.system,
    [...positions, ...last].map(position => position.solution()!),
    loopStart,
    builder,
  );
  if (logic === 'CTL') return run;

  const box = new Box(observables.length);
  const holdsAt = (term: Term, position: number): boolean => {
    const state = run.states[position];
    for (const number of observablesIn({ kind: 'atom', term, operands: [] })) {
      const observable = observables[number];
      const value =
        observable.kind === 'sum'
          ? totalIn(state, observable.summands, builder)
          : observable.kind === 'flow'
            ? (run.flows[position]?.[observable.node] ?? SILENT) + 1
            : Number(run.endsInDeadlock && position === run.states.length - 1);
      box.set(number, value, value);
    }
    return box.canHold(term);
  };
  const { length } = run.states;
  const invariant = loopStart === undefined ? asTerm(formula.operands[0]) : undefined;
  const holds = invariant
    ? holdsAt(invariant, Math.min(positions.length, length) - 1)
    : truthsOnLasso(formula, length, run.loopStart ?? length - 1, holdsAt)[0];
  if (holds) throw new Error('A counterexample, replayed on the unreduced circuit, satisfies its formula.');
  return run;
}
