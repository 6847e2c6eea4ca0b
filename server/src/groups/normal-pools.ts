import { generatorsOf, innerAt, pointsOf, type Cosets, type Factor, type Group, type Pool } from './group.js';

/**
 * The outermost pools that the whole group maps onto one another, such as those at the stations of a ring.
 * A stabiliser has other pools too, such as the two halves of a mirrored ring, but no designer would call them that.
 */
export function normalPools(cosets: Cosets): Pool[] {
  const candidates = new Map(allPools(cosets.stabiliser).map(pool => [keyOf(pointsOf(pool)), pool]));
  const generators = [...generatorsOf([cosets])].map(
    ({ from, to }) => new Map(Array.from(from, (point, at) => [point, to[at]])),
  );
  for (let isStable = false; !isStable;) {
    isStable = true;
    for (const [key, pool] of candidates) {
      const points = pointsOf(pool);
      if (generators.every(images => candidates.has(keyOf(points.map(point => images.get(point) ?? point))))) continue;
      candidates.delete(key);
      isStable = false;
    }
  }
  const taken = new Set<number>();
  return [...candidates.values()].filter(pool => {
    if (taken.has(pool.copies[0][0])) return false;
    for (const point of pointsOf(pool)) taken.add(point);
    return true;
  });
}

/** Each pool comes before those inside it. */
function allPools(group: Group): Pool[] {
  return group.flatMap(factor => {
    if (factor.kind === 'cosets') return allPools(factor.stabiliser);
    return [factor, ...factor.copies.flatMap(copy => allPools(innerAt(factor, copy)))];
  });
}

function keyOf(points: number[]): string {
  return points.toSorted((a, b) => a - b).join();
}

/** Below a branch the search does not work out observed orders, so there only pure pools have a known one. */
export function isMadeOfPools(factor: Factor): boolean {
  return factor.kind === 'pool' && factor.inner.every(isMadeOfPools);
}
