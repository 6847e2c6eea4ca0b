// A symmetric function as AND, OR and NOT gates: sort the inputs, then pick out each run of failing counts.
import type { Budget } from '../../../core/budget.js';
import { unique } from '../../../core/collections.js';
import { ALWAYS, Netlist, NEVER, type PlainCircuit, type Wire } from './netlist.js';
import { LARGEST_SEARCH, type MinimumNetworks } from './network-search.js';
import { inBlocks, LARGEST_MODULE, threeStageModule, type Sorter } from './sorters.js';

export interface SymmetricFunction {
  /** Numbered from 0 in order of first use. One that is listed twice counts twice. */
  readonly inputs: readonly Wire[];
  /** By the number of failed inputs. Not all alike. */
  readonly values: readonly boolean[];
}

export interface Synthesis extends PlainCircuit {
  readonly construction: 'one-gate' | 'three-stage' | 'merged' | 'minimum-network' | 'merged-minimum-networks';
  /** Of the whole sorting network, where the method is `small`. */
  readonly comparators?: number;
}

export const threeStageSorter: Sorter = inBlocks(LARGEST_MODULE, threeStageModule);
export const mergingSorter: Sorter = inBlocks(1, (_, wires) => [...wires]);

/** Merging alone has the same bound on depth, and often does better. */
export function shallowCircuit(wanted: SymmetricFunction, budget: Budget): Synthesis {
  const staged = circuitFrom(threeStageSorter, wanted, budget);
  const merged = circuitFrom(mergingSorter, wanted, budget);
  const isMergedBetter = (merged.depth - staged.depth || merged.gates.length - staged.gates.length) < 0;
  return isMergedBetter ? { ...merged, construction: 'merged' } : { ...staged, construction: 'three-stage' };
}

export function smallCircuit(wanted: SymmetricFunction, networks: MinimumNetworks, budget: Budget): Synthesis {
  const sort = inBlocks(LARGEST_SEARCH, (netlist, inputs) => {
    const wires = [...inputs];
    for (const [high, low] of networks.of(inputs.length))
      [wires[high], wires[low]] = netlist.compare(wires[high], wires[low]);
    return wires;
  });
  const { length } = wanted.inputs;
  // On distinct inputs, so that nothing is folded away.
  const whole = new Netlist(length, budget);
  const comparators = whole.neededBy(sort(whole, [...wanted.inputs.keys()])).length / 2;
  const construction = length <= LARGEST_SEARCH ? 'minimum-network' : 'merged-minimum-networks';
  return { ...circuitFrom(sort, wanted, budget), construction, comparators };
}

/** None unless the function is an AND or an OR as it stands. */
export function singleGate({ inputs, values }: SymmetricFunction): Synthesis | undefined {
  const isAtLeast = (least: number): boolean => values.every((value, count) => value === count >= least);
  if (!isAtLeast(1) && !isAtLeast(inputs.length)) return undefined;
  return {
    gates: [{ operator: values[1] ? 'or' : 'and', inputs: unique(inputs) }],
    depth: 1,
    construction: 'one-gate',
  };
}

export function circuitFrom(sort: Sorter, { inputs, values }: SymmetricFunction, budget: Budget): PlainCircuit {
  const netlist = new Netlist(unique(inputs).length, budget);
  const atLeast = [ALWAYS, ...sort(netlist, inputs), NEVER];
  const runs = values.flatMap((value, first) => {
    if (!value || values[first - 1]) return [];
    const end = values.indexOf(false, first);
    return netlist.and(atLeast[first], netlist.not(atLeast[end < 0 ? values.length : end]));
  });
  return netlist.circuitOf(netlist.tree('or', runs));
}
