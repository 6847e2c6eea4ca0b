// Bisimilarity on quotients. These rest on the symmetry and the pool rules, so they are no independent check of either.
import { Manager } from '../../../bdd/manager.js';
import { attempt, type Budget } from '../../../core/budget.js';
import { observedOrder } from '../../../groups/group.js';
import { Bisimulation, sameLabels } from '../equivalence/bisimulation.js';
import type { Side } from '../equivalence/compare.js';
import { foldIds } from '../folding/fold.js';
import { actingAnonymously } from '../rules/rule-circuit.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { counterForm, LISTING_WORK } from '../symbolic/abstraction.js';
import { orbitUnit } from '../symbolic/orbit-unit.js';
import { SymbolicSystem } from '../symbolic/system.js';
import { detectSymmetry } from '../symmetry/detect.js';
import type { CircuitSymmetry } from '../symmetry/find.js';
import type { Type } from '../values/types.js';

/** Counters for the pools that suit them. If that leaves symmetry unused, the full quotient, provided it is small. */
export function quotientSide(
  { anonymous, ids }: Pick<CircuitSymmetry, 'anonymous' | 'ids'>,
  dataType: Type,
  budget: Budget,
): Side & { isReduced: boolean } {
  const builder = new QuotientBuilder(anonymous.netlist, 'exact', budget);
  const { units, pools, residual } = counterForm(anonymous, builder);
  const isUsedUp = !ids && observedOrder(residual, anonymous.isStateful) === 1n;
  const listed = isUsedUp
    ? undefined
    : attempt(() => orbitUnit(ids ?? actingAnonymously(anonymous, budget), builder, LISTING_WORK));
  if (listed?.kind === 'result') return { builder, units: [listed.value], dataType, isReduced: true };
  return { builder, units, dataType, isReduced: pools.length > 0 };
}

/** None unless the ids fold and the pools are then worth counting. Its runs do not show the circuit's own variables. */
export function foldedSide({ ids }: CircuitSymmetry, dataType: Type, budget: Budget): Side | undefined {
  const fold = ids && foldIds(ids, budget);
  const side =
    typeof fold === 'object'
      ? quotientSide({ anonymous: detectSymmetry(fold.netlist, budget) }, dataType, budget)
      : undefined;
  return side?.isReduced ? side : undefined;
}

export function countClasses(symmetry: CircuitSymmetry, dataType: Type, budget: Budget): number {
  const { netlist } = symmetry;
  const { units } = quotientSide(symmetry, dataType, budget);
  const system = new SymbolicSystem(new Manager(budget), netlist, units);
  return new Bisimulation([system], netlist.dataCount + 1, sameLabels).refineFully().classCount;
}
