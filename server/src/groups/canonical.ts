import type { Budget } from '../core/budget.js';
import { compareSequences, range, sum } from '../core/collections.js';
import {
  binomial,
  generatorsOf,
  orbitSets,
  product,
  renamePoints,
  type Cosets,
  type Factor,
  type Group,
  type Pool,
} from './group.js';

/** A group's action on vectors that hold one value for each of some points. */
export interface Canonicaliser {
  /** Roughly how many values one call copies. */
  readonly cost: number;
  /** Replaces the vector by the representative of its orbit. */
  canonicalise(vector: Int32Array): void;
  orbitSize(representative: Int32Array): bigint;
}

/** The place of a point's value in a vector; none for a point that has no value. */
type PlaceOf = (point: number) => number | undefined;

export function canonicaliserOf(group: Group, placeOf: PlaceOf, budget: Budget): Canonicaliser {
  const hasValues = (factor: Factor): boolean =>
    placesOf(factor.kind === 'pool' ? factor.copies[0] : factor.points, placeOf).length > 0;
  const parts = group
    .filter(hasValues)
    .map(factor =>
      factor.kind === 'pool' ? new SortedCopies(factor, placeOf, budget) : new LeastImage(factor, placeOf, budget),
    );
  return {
    cost: sum(parts.map(part => part.cost)),
    canonicalise: vector => {
      for (const part of parts) part.canonicalise(vector);
    },
    orbitSize: vector => product(parts.map(part => part.orbitSize(vector))),
  };
}

function placesOf(points: Iterable<number>, placeOf: PlaceOf): number[] {
  return [...points].map(placeOf).filter(place => place !== undefined);
}

/** Into an array that is used again, since making a typed array costs more than filling it. */
function gather(vector: Int32Array, places: readonly number[], values: Int32Array): Int32Array {
  for (let at = 0; at < places.length; at++) values[at] = vector[places[at]];
  return values;
}

function scatter(vector: Int32Array, places: readonly number[], values: Int32Array): void {
  for (let at = 0; at < places.length; at++) vector[places[at]] = values[at];
}

/** Places in a vector that holds only the values of these points. */
function localPlaces(points: Int32Array, placeOf: PlaceOf): Map<number, number> {
  return new Map([...points].filter(point => placeOf(point) !== undefined).map((point, place) => [point, place]));
}

class SortedCopies implements Canonicaliser {
  private readonly copies: number[][];
  private readonly inner: Canonicaliser;
  private readonly blocks: Int32Array[];

  constructor(pool: Pool, placeOf: PlaceOf, budget: Budget) {
    const local = localPlaces(pool.copies[0], placeOf);
    this.copies = pool.copies.map(copy => placesOf(copy, placeOf));
    this.blocks = this.copies.map(({ length }) => new Int32Array(length));
    this.inner = canonicaliserOf(pool.inner, point => local.get(point), budget);
  }

  get cost(): number {
    return this.copies.length * (this.copies[0].length + this.inner.cost);
  }

  canonicalise(vector: Int32Array): void {
    const { blocks, copies, inner } = this;
    for (let copy = 0; copy < copies.length; copy++) inner.canonicalise(gather(vector, copies[copy], blocks[copy]));
    blocks.sort(compareSequences).forEach((block, copy) => scatter(vector, this.copies[copy], block));
  }

  orbitSize(representative: Int32Array): bigint {
    const blocks = this.copies.map((places, copy) => gather(representative, places, this.blocks[copy]));
    const runs: { block: Int32Array; length: number }[] = [];
    for (const block of blocks) {
      const last = runs.at(-1);
      if (last && compareSequences(last.block, block) === 0) last.length++;
      else runs.push({ block, length: 1 });
    }
    let placed = 0;
    return product(
      runs.map(
        ({ block, length }) => binomial((placed += length), length) * this.inner.orbitSize(block) ** BigInt(length),
      ),
    );
  }
}

class LeastImage implements Canonicaliser {
  private readonly places: number[];
  /** One element of each coset, as the places that its image reads from. */
  private readonly transversal: number[][] = [];
  private readonly stabiliser: Canonicaliser;
  /** By place, a number for its orbit under the stabiliser. None if that is trivial, and every image is cheap. */
  private readonly salts?: Int32Array;
  private readonly values: Int32Array;
  private readonly image: Int32Array;
  private readonly least: Int32Array;

  constructor(
    cosets: Cosets,
    placeOf: PlaceOf,
    private readonly budget: Budget,
  ) {
    const local = localPlaces(cosets.points, placeOf);
    this.places = placesOf(cosets.points, placeOf);
    this.stabiliser = canonicaliserOf(cosets.stabiliser, point => local.get(point), budget);
    [this.values, this.image, this.least] = range(3).map(() => new Int32Array(local.size));
    if (this.stabiliser.cost > 0) {
      const orbits = orbitSets(
        renamePoints(cosets.stabiliser, point => local.get(point) ?? local.size),
        local.size + 1,
      );
      this.salts = Int32Array.from(range(local.size), place => Math.imul(orbits.find(place) + 1, 0x9e3779b1));
    }
    const generators = [...generatorsOf([cosets])].map(({ from, to }) => {
      const points = new Map(Array.from(from, (point, at) => [point, to[at]]));
      return { points, places: [...local.keys()].map(point => local.get(points.get(point) ?? point)!) };
    });
    const reached = new Map([[cosets.orbit[0], range(local.size)]]);
    for (const [point, element] of reached) {
      this.transversal.push(element);
      budget.tick(element.length);
      for (const { points, places } of generators) {
        const image = points.get(point) ?? point;
        if (!reached.has(image))
          reached.set(
            image,
            element.map(place => places[place]),
          );
      }
    }
  }

  get cost(): number {
    return this.transversal.length * (this.places.length + this.stabiliser.cost);
  }

  canonicalise(vector: Int32Array): void {
    this.findLeast(vector);
    scatter(vector, this.places, this.least);
  }

  orbitSize(representative: Int32Array): bigint {
    const repeats = this.findLeast(representative);
    return (BigInt(this.transversal.length) * this.stabiliser.orbitSize(this.least)) / BigInt(repeats);
  }

  /** The orbit falls into orbits of the stabiliser. Picks one's representative, and gives how many cosets lead to it. */
  private findLeast(vector: Int32Array): number {
    const { values, image, least } = this;
    this.budget.tick(this.transversal.length);
    let repeats = 0;
    for (const element of this.candidates(gather(vector, this.places, values))) {
      this.stabiliser.canonicalise(gather(values, element, image));
      const order = repeats === 0 ? -1 : compareSequences(image, least);
      if (order < 0) least.set(image);
      repeats = order < 0 ? 1 : repeats + Number(order === 0);
    }
    return repeats;
  }

  /** The stabiliser cannot change an image's hash, so the images with the least are the same for a whole orbit. */
  private candidates(values: Int32Array): readonly number[][] {
    const { salts, transversal } = this;
    if (!salts) return transversal;
    const hashes = transversal.map(element => {
      let hash = 0;
      for (let place = 0; place < element.length; place++) {
        const mixed = Math.imul(values[element[place]] + salts[place], 0x85ebca6b);
        hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35)) | 0;
      }
      return hash;
    });
    const least = hashes.reduce((a, b) => Math.min(a, b));
    return transversal.filter((_, at) => hashes[at] === least);
  }
}
