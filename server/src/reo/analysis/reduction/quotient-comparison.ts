// Bisimilarity on quotients. These rest on the symmetry and the pool rules, so they are no independent check of either.
import { Manager } from '../../../bdd/manager.js';
import type { Budget } from '../../../core/budget.js';
import { Bisimulation, sameLabels } from '../equivalence/bisimulation.js';
import type { Side } from '../equivalence/compare.js';
import { foldIds } from '../folding/fold.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { quotientUnits } from '../symbolic/abstraction.js';
import { SymbolicSystem } from '../symbolic/system.js';
import { detectSymmetry, type Symmetry } from '../symmetry/detect.js';
import type { CircuitSymmetry } from '../symmetry/find.js';
import type { Type } from '../values/types.js';

export function quotientSide(symmetry: Symmetry, dataType: Type, budget: Budget): Side & { isReduced: boolean } {
  const builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
  const { units, method } = quotientUnits(symmetry, builder);
  return { builder, units, dataType, isReduced: method !== 'unreduced' };
}

/** None unless the ids fold and the pools are then worth counting. Its runs do not show the circuit's own variables. */
export function foldedSide({ ids }: CircuitSymmetry, dataType: Type, budget: Budget): Side | undefined {
  const fold = ids && foldIds(ids, budget);
  const side =
    typeof fold === 'object' ? quotientSide(detectSymmetry(fold.netlist, budget), dataType, budget) : undefined;
  return side?.isReduced ? side : undefined;
}

export function countClasses(symmetry: Symmetry, budget: Budget): number {
  const { netlist } = symmetry;
  const { units } = quotientUnits(symmetry, new QuotientBuilder(netlist, 'exact', budget));
  const system = new SymbolicSystem(new Manager(budget), netlist, units);
  return new Bisimulation([system], netlist.dataCount + 1, sameLabels).refineFully().classCount;
}
