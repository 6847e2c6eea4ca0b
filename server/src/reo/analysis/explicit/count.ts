import type { Budget } from '../../../core/budget.js';
import type { ActingGroup } from '../rules/rule-circuit.js';
import type { StateCounts } from '../states/explore.js';
import { OrbitSpace, type AutomatonOf } from './orbit-space.js';
import { Reachability } from './reachability.js';

/** Weighs each orbit by its size, which is right only if the group keeps the start. */
export function countExplicitly(search: Reachability): StateCounts {
  const { space } = search;
  let [reachable, deadlocks] = [0n, 0n];
  search.find(isDeadlock => {
    const size = space.labelling.orbitSize(space.cells);
    reachable += size;
    if (isDeadlock) deadlocks += size;
    return false;
  }, false);
  return { reachable, deadlocks, orbits: BigInt(space.size) };
}

export function countOrbits(acting: ActingGroup, automatonOf: AutomatonOf, budget: Budget): bigint {
  const space = new OrbitSpace(acting, automatonOf, budget);
  new Reachability(space).find(() => false, false);
  return BigInt(space.size);
}
