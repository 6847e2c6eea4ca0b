// Bisimilarity on quotients. These rest on the symmetry and the pool rules, so they are no independent check of either.
import { Manager } from '../../../bdd/manager.js';
import type { Budget } from '../../../core/budget.js';
import { Bisimulation, sameLabels } from '../equivalence/bisimulation.js';
import type { Side } from '../equivalence/compare.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { quotientUnits } from '../symbolic/abstraction.js';
import { SymbolicSystem } from '../symbolic/system.js';
import type { Symmetry } from '../symmetry/detect.js';
import type { Type } from '../values/types.js';

export function quotientSide(symmetry: Symmetry, dataType: Type, budget: Budget): Side & { isReduced: boolean } {
  const builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
  const { units, method } = quotientUnits(symmetry, builder);
  return { builder, units, dataType, isReduced: method !== 'unreduced' };
}

export function countClasses(symmetry: Symmetry, budget: Budget): number {
  const { netlist } = symmetry;
  const { units } = quotientUnits(symmetry, new QuotientBuilder(netlist, 'exact', budget));
  const system = new SymbolicSystem(new Manager(budget), netlist, units);
  return new Bisimulation([system], netlist.dataCount + 1, sameLabels).refineFully().classCount;
}
