// Which units stand for a circuit, given a group that may be used.
import { range } from '../../../core/collections.js';
import { observedOrder, type Group } from '../../../groups/group.js';
import { Assembler, type PoolMember } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Symmetry } from '../symmetry/detect.js';
import { instanceUnit } from './instance-unit.js';
import { poolUnit, type PoolUnit } from './pool-unit.js';
import type { Unit } from './unit.js';

export const LISTING_WORK = 1_000_000;

export interface Abstraction {
  readonly method: 'unreduced' | 'counters' | 'orbits' | 'partial symmetry' | 'folded ids';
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
    if (unit) pools.push(unit);
    return !unit;
  });
  const pooled = new Set(pools.flatMap(pool => pool.instances));
  const singles = range(netlist.instances.length).filter(instance => !pooled.has(instance));
  return { pools, residual, units: [...pools, ...singles.map(instance => instanceUnit(instance, builder))] };
}
