import { widthFor } from '../../../bdd/integers.js';
import { sum } from '../../../core/collections.js';
import type { CounterRule } from '../pools/counter-rules.js';

/** What a pool costs in a diagram, as counters and copy by copy. Work is a rough number of nodes made. */
export interface PoolCost {
  readonly counterBits: number;
  readonly plainBits: number;
  readonly counterWork: number;
  readonly plainWork: number;
}

/** Some hundredths of a second. Below it counters are taken anyway, since they leave one state for each orbit. */
const NEGLIGIBLE_WORK = 100_000;

export function poolCost(copies: number, blockStates: number, rules: readonly CounterRule[]): PoolCost {
  const counterBits = blockStates * widthFor(copies + 1);
  const plainBits = copies * widthFor(blockStates);
  return {
    counterBits,
    plainBits,
    counterWork: counterBits * sum(rules.map(widthOf)),
    // Copies pass a shared node one at a time, so both the diagrams and the number of images grow with the bits.
    plainWork: plainBits ** 2,
  };
}

export function areCountersCheaper({ counterWork, plainWork }: PoolCost): boolean {
  return counterWork <= Math.max(plainWork, NEGLIGIBLE_WORK);
}

/**
 * The counters' bits are interleaved, so each level must remember a carry for every counter that the rule changes, and
 * for every choice a bit and a comparison. A rule that leaves its flow open cannot be encoded.
 */
function widthOf({ flow, next, choices }: CounterRule): number {
  const changed = next.filter((value, counter) => !value.isJust(counter)).length;
  return flow ? 2 ** (changed + 2 * choices.length) : Infinity;
}
