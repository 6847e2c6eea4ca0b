import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import { ModelError } from '../model-error.js';
import { conjectures } from './conjectures.js';
import { countersOf, sampleOf, type Sample } from './samples.js';
import type { Sizes } from './sizes.js';

export interface Mined {
  readonly conditions: readonly string[];
  readonly sampledSizes: readonly number[];
}

const LARGEST_SAMPLE = 6;

export function mine(sizes: Sizes, budget: Budget): Mined {
  const built = range(LARGEST_SAMPLE).flatMap(below => {
    try {
      return [{ size: below + 1, netlist: sizes.at(below + 1).netlist }];
    } catch (error) {
      if (error instanceof ModelError) return [];
      throw error;
    }
  });
  if (built.length === 0) return { conditions: [], sampledSizes: [] };
  const counters = countersOf(built.at(-1)!.netlist, budget);
  const samples: Sample[] = [];
  for (const { size, netlist } of built) {
    const sample = sampleOf(size, netlist, counters, budget);
    if (!sample) break;
    samples.push(sample);
  }
  return {
    conditions: samples.length > 1 ? conjectures(counters, samples, sizes.name, budget) : [],
    sampledSizes: samples.map(({ size }) => size),
  };
}

/** For a circuit that no constant sizes. None if it has too many states. */
export function mineOne(netlist: Netlist, budget: Budget): string[] | undefined {
  const counters = countersOf(netlist, budget);
  const sample = sampleOf(0, netlist, counters, budget);
  return sample && conjectures(counters, [sample], undefined, budget);
}
