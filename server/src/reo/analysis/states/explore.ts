import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import type { Symmetry } from '../symmetry/detect.js';
import { Assembler, type PoolMember } from './assembly.js';
import { QuotientBuilder } from './quotient-builder.js';
import { reachableMoves } from './quotient.js';

export interface StateCounts {
  /** Of the unreduced circuit, like the deadlocks. */
  readonly reachable: bigint;
  readonly deadlocks: bigint;
  readonly orbits: bigint;
}

const FEW_PORTS = 4;

/** Visits one state of each orbit, and weighs it by the orbit's size. */
export function exploreQuotient({ netlist, group, behavioural }: Symmetry, budget: Budget): StateCounts {
  // A block lists its moves for every set of its ports. For a few copies with many ports, sorting states is cheaper.
  const isWorthCounting = ({ ports, copies }: PoolMember): boolean =>
    ports.length <= FEW_PORTS || copies.length > ports.length;
  const quotient = new QuotientBuilder(netlist, 'reachability', budget).network(
    new Assembler(netlist, isWorthCounting).whole(
      group.filter(factor => !behavioural.has(factor)),
      [...behavioural],
    ),
  );
  let [reachable, deadlocks] = [0n, 0n];
  reachableMoves(quotient, budget, (state, moves) => {
    if (quotient.stateCount > LIMITS.orbits)
      throw new OutOfBudget(`the limit of ${formatCount(LIMITS.orbits)} orbits was reached`);
    if (state % 16 === 0) budget.check();
    const weight = quotient.weightOf(state);
    reachable += weight;
    if (moves.length === 0) deadlocks += weight;
  });
  return { reachable, deadlocks, orbits: BigInt(quotient.stateCount) };
}
