// Which units stand for a circuit, given a group that may be used.
import { attempt } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { observedOrder, type Group } from '../../../groups/group.js';
import { Assembler, type PoolMember } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Symmetry } from '../symmetry/detect.js';
import { instanceUnit } from './instance-unit.js';
import { orbitUnit } from './orbit-unit.js';
import { poolUnit, type PoolUnit } from './pool-unit.js';
import type { Unit } from './unit.js';

export const LISTING_WORK = 1_000_000;

export interface Abstraction {
  readonly method: 'unreduced' | 'counters' | 'orbits' | 'partial symmetry';
  readonly units: readonly Unit[];
}

export interface CounterForm {
  readonly pools: readonly PoolUnit[];
  readonly units: readonly Unit[];
  /** What the counters leave of the group. */
  readonly residual: Group;
}

export function counterForm(
  { netlist, group, isStateful, behavioural }: Symmetry,
  builder: QuotientBuilder,
): CounterForm {
  const pools: PoolUnit[] = [];
  const residual = group.filter(factor => {
    if (factor.kind !== 'pool' || behavioural.has(factor) || observedOrder(factor.inner, isStateful) > 1n) return true;
    const member = new Assembler(netlist)
      .whole([{ ...factor, inner: [] }])
      .members.find((own): own is PoolMember => own.kind === 'pool');
    const unit = member && factor.copies[0].some(isStateful) ? poolUnit(member, builder) : undefined;
    return !unit || pools.push(unit) === 0;
  });
  const pooled = new Set(pools.flatMap(pool => pool.instances));
  const singles = range(netlist.instances.length).filter(instance => !pooled.has(instance));
  return { pools, residual, units: [...pools, ...singles.map(instance => instanceUnit(instance, builder))] };
}

/** Counters for the pools that suit them. If that leaves symmetry unused, the full quotient, provided it is small. */
export function quotientUnits(symmetry: Symmetry, builder: QuotientBuilder): Abstraction {
  const { units, pools, residual } = counterForm(symmetry, builder);
  const listed =
    observedOrder(residual, symmetry.isStateful) > 1n
      ? attempt(() => orbitUnit(symmetry.group, builder, LISTING_WORK))
      : undefined;
  if (listed?.kind === 'result') return { method: 'orbits', units: [listed.value] };
  return { method: pools.length > 0 ? 'counters' : 'unreduced', units };
}
