// Recognises a product of symmetric groups whose copies are tied to one another, as the peers of a full mesh are.
import { DisjointSets, groupBy } from '../core/collections.js';
import { factorial, generatorsOf, observedOrder, type Cosets, type IsObserved } from './group.js';

/** Orbits of one size that the group permutes in every way, and in step with each other. */
export interface FullOrbits {
  readonly count: number;
  /** One of each orbit. */
  readonly points: readonly number[];
}

const MOST_IMAGES = 2_000_000;

/** None unless the factor is shown to be just the product of the symmetric groups on these orbits. */
export function fullOrbitsOf(factor: Cosets, isObserved: IsObserved): FullOrbits[] | undefined {
  const points = [...factor.points].filter(isObserved).sort((a, b) => a - b);
  const places = new Map(points.map((point, at) => [point, at]));
  const generators: number[][] = [];
  for (const { from, to } of generatorsOf([factor])) {
    if (generators.length * points.length > MOST_IMAGES) return undefined;
    const images = [...points.keys()];
    for (let at = 0; at < from.length; at++)
      if (isObserved(from[at])) images[places.get(from[at])!] = places.get(to[at])!;
    generators.push(images);
  }
  const sets = new DisjointSets(points.length);
  for (const images of generators) images.forEach((image, place) => sets.union(place, image));
  const orbits = [...groupBy(points.keys(), place => sets.find(place)).values()].sort((a, b) => a.length - b.length);
  const taken: number[][][] = [];
  for (const orbit of orbits) {
    const swaps = generators.filter(images => movedIn(orbit, images).length === 2);
    if (swaps.length === 0 || !spreadsOver(orbit, movedIn(orbit, swaps[0]), generators)) continue;
    // A swap that leaves the earlier orbits alone shows that this one is permuted independently of them.
    const free = swaps.find(images => taken.every(([other]) => movedIn(other, images).length === 0));
    if (free && spreadsOver(orbit, movedIn(orbit, free), generators)) taken.push([orbit]);
    else taken.find(([other]) => other.length === orbit.length && movedIn(other, swaps[0]).length === 2)?.push(orbit);
  }
  const order = taken.reduce((sofar, [{ length }]) => sofar * factorial(length), 1n);
  if (order !== observedOrder([factor], isObserved)) return undefined;
  return taken
    .map(alike => ({ count: alike[0].length, points: alike.map(([first]) => points[first]) }))
    .sort((a, b) => a.points[0] - b.points[0]);
}

function movedIn(orbit: readonly number[], images: readonly number[]): number[] {
  return orbit.filter(place => images[place] !== place);
}

/** Whether the conjugates of the swap of a pair connect the orbit, so that they generate every permutation of it. */
function spreadsOver(orbit: readonly number[], pair: readonly number[], generators: readonly number[][]): boolean {
  const blocks = new DisjointSets(generators[0].length);
  const joins = [pair];
  blocks.union(pair[0], pair[1]);
  for (const [a, b] of joins) {
    for (const images of generators) {
      if (blocks.find(images[a]) === blocks.find(images[b])) continue;
      blocks.union(images[a], images[b]);
      joins.push([images[a], images[b]]);
    }
  }
  return joins.length === orbit.length - 1;
}
