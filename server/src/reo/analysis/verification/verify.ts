import type { Budget, Outcome } from '../../../core/budget.js';
import type { Netlist } from '../circuit/netlist.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { quotientUnits, type Abstraction } from '../symbolic/abstraction.js';
import { certifyBehaviour } from '../symmetry/certify.js';
import { detectSymmetry, noSymmetry, type Symmetry } from '../symmetry/detect.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import { conjunctsOf, observablesIn, type Claim, type Formula } from './formula.js';
import type { ConcreteRun } from './confirm.js';
import { partialQuotients } from './partial-symmetry.js';
import { Subgroups } from './subgroups.js';
import { checkSymbolically, readsHiddenSteps, systemFor } from './symbolic-check.js';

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
  if (!useSymmetry || claim.fairness.length > 0 || readsHiddenSteps(claim, builder))
    return checkOn(claim, claim.formula, noSymmetry(netlist), builder);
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
  const system = systemFor(claim, builder, units);
  return {
    ...checkSymbolically(claim, formula, system, builder, !given),
    method,
    checkedStates: system.reachable.count(system.now),
    subgroup,
    builder,
  };
}
