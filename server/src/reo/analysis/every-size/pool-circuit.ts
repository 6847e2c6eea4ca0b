import { Numbering, range } from '../../../core/collections.js';
import type { Instance, Netlist, Placement } from '../circuit/netlist.js';
import { knownInteger } from '../values/value.js';
import type { PoolScript } from './pool-script.js';
import { sizedModule, type SizedModule } from './sized-module.js';
import type { Sizes } from './sizes.js';
import { refuse } from './undecided.js';

/** With two counted copies, a node of one copy can be told from a node that all share. */
export const FEWEST_COUNTED = 2;

/** The instances of the least size that a proof covers, by the part that they play in all larger ones. */
export interface PoolCircuit {
  readonly netlist: Netlist;
  /** How many of the first copies are not counted. */
  readonly special: number;
  /** The special copies, and all else that is the same at every size. */
  readonly surroundings: readonly number[];
  /** By instance. */
  readonly sized: ReadonlyMap<number, SizedModule>;
  /** The instances of each further copy, in corresponding order. */
  readonly counted: readonly (readonly number[])[];
}

export function poolCircuitOf(sizes: Sizes, script: PoolScript, special: number, size: number): PoolCircuit {
  const { netlist } = sizes.at(size);
  const places = netlist.instances.map(instance => placeOf(instance, script));
  const sized = new Map<number, SizedModule>();
  places.forEach(({ placement, depth }, instance) => {
    const creation = placement && script.sizedCreations[depth].get(placement.part.creation);
    if (creation) sized.set(instance, sizedModule(sizes, creation, placement.part.prototype));
  });
  const rounds = places.map(({ placement, depth }) =>
    placement && depth === script.wrappers.length ? roundOf(placement, script) : -1,
  );
  const all = range(rounds.length);
  const counted = range(size - special).map(at => all.filter(instance => rounds[instance] === special + at));
  requireAlike(netlist, counted);
  const surroundings = all.filter(instance => rounds[instance] < special && !sized.has(instance));
  return { netlist, special, surroundings, sized, counted };
}

/** The outermost part around the instance that is no wrapper, and how many wrappers it is in. */
function placeOf({ placement, feeds }: Instance, { wrappers }: PoolScript): { placement?: Placement; depth: number } {
  const chain: Placement[] = [];
  for (let own = placement ?? feeds; own; own = own.parent) chain.unshift(own);
  const depth = chain.findIndex(({ part }, at) => part.creation !== wrappers[at]?.creation);
  return { placement: chain[depth], depth };
}

/** The round of the pool's loops that made the part, or -1. */
function roundOf({ part }: Placement, { loops }: PoolScript): number {
  const { span } = part.creation;
  if (!loops.some(loop => loop.span.start <= span.start && span.start < loop.span.end)) return -1;
  let values = part.loops!;
  while (values.outer) values = values.outer;
  return knownInteger(values.value, span);
}

/** The text has shown that copies are alike. This guards against a flattening that treats two of them differently. */
function requireAlike({ instances, nodes }: Netlist, copies: readonly (readonly number[])[]): void {
  const wirings = copies.map(copy => {
    const elsewhere = new Set(instances.flatMap((instance, at) => (copy.includes(at) ? [] : instance.nodes)));
    const own = new Numbering<number>();
    const nameOf = (node: number): string => (elsewhere.has(node) ? `${node}` : `${nodes[node].kind} ${own.of(node)}`);
    return JSON.stringify(copy.map(at => [instances[at].component.key, instances[at].nodes.map(nameOf)]));
  });
  if (new Set(wirings).size > 1) refuse('two rounds of the loop give copies that are wired differently');
  if (copies[0].length === 0) refuse('the loop makes no copies');
}
