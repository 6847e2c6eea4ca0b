import { getOrAdd, groupBy } from '../../../core/collections.js';
import { innerAt, type Group } from '../../../groups/group.js';
import type { ConcreteState } from '../symbolic/unit.js';

/** The vertices of a copy, and of the one before it among those of its pool that are in the same state. */
export type TwinPair = readonly [Int32Array, Int32Array];

/** The copies of each pool of a group, at every depth. */
export function poolCopiesOf(group: Group): (readonly Int32Array[])[] {
  return group.flatMap(factor =>
    factor.kind === 'pool'
      ? [factor.copies, ...factor.copies.flatMap(copy => poolCopiesOf(innerAt(factor, copy)))]
      : [],
  );
}

/** The swaps of copies in equal states, for a group that renames nothing in them. */
export function twinPairsIn(state: ConcreteState, pools: readonly (readonly Int32Array[])[]): TwinPair[] {
  const keyOf = (copy: Int32Array): string =>
    copy.reduce((key, vertex) => (vertex < state.length ? `${key} ${state[vertex]}` : key), '');
  return pools
    .flatMap(copies => [...groupBy(copies, keyOf).values()])
    .flatMap(alike => alike.slice(1).map((copy, at): TwinPair => [copy, alike[at]]));
}

/** By instance, the swaps that take it to an earlier copy. */
export function byInstance(pairs: readonly TwinPair[], instanceCount: number): Map<number, TwinPair[]> {
  const twins = new Map<number, TwinPair[]>();
  for (const pair of pairs)
    for (const vertex of pair[0]) if (vertex < instanceCount) getOrAdd(twins, vertex, () => []).push(pair);
  return twins;
}
