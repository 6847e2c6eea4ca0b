// Minimum sorting networks, after Onishi and Uno: a network stands for the ZDD of the bit strings that it can give.
import { NO_SETS, ONLY_EMPTY_SET } from '../../../bdd/families.js';
import { Manager } from '../../../bdd/manager.js';
import { Zdd } from '../../../bdd/zdd.js';
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import { Outputs } from './subsumption.js';

/** The first channel, which is the lower number, gets the greater value. */
export type Comparator = readonly [number, number];
export type Network = readonly Comparator[];

/** For 9 the bound falls short, and the full search is out of reach. */
export const LARGEST_SEARCH = 8;
const NARROW_WIDTH = 32;

interface Prefix {
  readonly network: Network;
  readonly strings: Zdd;
}

/** Each is searched for once. */
export class MinimumNetworks {
  private readonly known = new Map<number, Network>();

  constructor(private readonly budget: Budget) {}

  of(channels: number): Network {
    return channels < 2 ? [] : getOrAdd(this.known, channels, () => this.find(channels));
  }

  private find(channels: number): Network {
    // Van Voorhis: from some input the maximum passes log2(n) comparators, and the rest sort the other inputs.
    const bound = this.of(channels - 1).length + Math.ceil(Math.log2(channels));
    const narrow = searchNetwork(channels, this.budget, NARROW_WIDTH);
    return narrow.length === bound ? narrow : searchNetwork(channels, this.budget);
  }
}

/** Adds one comparator a round, and keeps at most `width` prefixes. With no limit, the result is a minimum. */
export function searchNetwork(channels: number, budget: Budget, width: number = Infinity): Network {
  const manager = new Manager(budget);
  const variables = manager.addVariables(channels);
  const singles = variables.map(variable => Zdd.of(manager, [[variable]]));
  const comparators = variables.flatMap(low => range(low).map((high): Comparator => [high, low]));
  const everything = singles.reduce((sets, single) => sets.union(sets.join(single)), Zdd.of(manager, [[]]));
  const sorted = Zdd.of(manager, range(channels + 1).map(range));

  const extensions = (prefixes: readonly Prefix[]): Prefix[] => {
    // Equal families are one node, so the edge is the paper's hash key.
    const found = new Map<number, Prefix>();
    for (const { network, strings: before } of prefixes)
      for (const [high, low] of comparators) {
        budget.tick();
        const moving = before.lacking(high).having(low);
        if (moving.isEmpty) continue;
        const strings = before.subtract(moving.join(singles[low])).union(moving.join(singles[high]));
        if (!found.has(strings.edge)) found.set(strings.edge, { network: [...network, [high, low]], strings });
      }
    return [...found.values()];
  };
  const [{ network }] = manager.iterate<Prefix[]>([{ network: [], strings: everything }], prefixes =>
    prefixes[0].strings.equals(sorted) ? undefined : unsubsumed(extensions(prefixes), channels, width, budget),
  );
  return network;
}

/** Those with the fewest strings first. */
function unsubsumed(prefixes: readonly Prefix[], channels: number, width: number, budget: Budget): Prefix[] {
  const candidates = prefixes.map(prefix => ({ prefix, masks: masksOf(prefix.strings) }));
  const kept: Prefix[] = [];
  const keptOutputs: Outputs[] = [];
  for (const { prefix, masks } of candidates.sort((a, b) => a.masks.length - b.masks.length)) {
    budget.tick(1 + kept.length);
    const outputs = new Outputs(channels, masks);
    if (keptOutputs.some(earlier => earlier.subsumes(outputs))) continue;
    keptOutputs.push(outputs);
    if (kept.push(prefix) === width) break;
  }
  return kept;
}

/** Each set as a bit mask, which is far cheaper than the arrays of `sets()`. */
function masksOf({ manager, edge: root }: Zdd): number[] {
  const { store } = manager;
  const masks: number[] = [];
  const descend = (edge: number, mask: number): void => {
    if (edge === ONLY_EMPTY_SET) masks.push(mask);
    else if (edge !== NO_SETS) {
      descend(store.lowOf(edge), mask);
      descend(store.highOf(edge), mask | (1 << manager.variableAt(store.levelOf(edge))));
    }
  };
  descend(root, 0);
  return masks;
}
