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

/** By instance, the swaps that leave the state as it is and take the instance to an earlier copy. */
export function twinsIn(state: ConcreteState, pools: readonly (readonly Int32Array[])[]): Map<number, TwinPair[]> {
  const twins = new Map<number, TwinPair[]>();
  const isInstance = (vertex: number): boolean => vertex < state.length;
  const keyOf = (copy: Int32Array): string =>
    copy.reduce((key, vertex) => (isInstance(vertex) ? `${key} ${state[vertex]}` : key), '');
  for (const copies of pools) {
    for (const alike of groupBy(copies, keyOf).values()) {
      for (let at = 1; at < alike.length; at++)
        for (const vertex of alike[at])
          if (isInstance(vertex)) getOrAdd(twins, vertex, () => []).push([alike[at], alike[at - 1]]);
    }
  }
  return twins;
}
