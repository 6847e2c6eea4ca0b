import type { StateCounts } from '../states/explore.js';
import type { Reachability } from './reachability.js';

/** Weighs each orbit by its size, which is right only if the group keeps the start. Pauses now and then. */
export function* countExplicitly(search: Reachability): Generator<void, StateCounts> {
  if (search.counts) return search.counts;
  const { space } = search;
  let [reachable, deadlocks] = [0n, 0n];
  const weigh = (isDeadlock: boolean): boolean => {
    const size = space.orbitSize();
    reachable += size;
    if (isDeadlock) deadlocks += size;
    return false;
  };
  yield* search.find(weigh, false);
  return (search.counts = { reachable, deadlocks, orbits: BigInt(space.size) });
}
