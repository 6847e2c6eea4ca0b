// A group as a sequence of choices: the order of a pool's copies, or one coset of a stabiliser. Outer ones come first.
import type { Budget } from '../core/budget.js';
import { groupBy, range, unique } from '../core/collections.js';
import type { Arrangement } from './arrangement.js';
import {
  fewGeneratorsOf,
  imagesOf,
  innerAt,
  orbitSets,
  pointsOf,
  type Cosets,
  type Group,
  type Pool,
} from './group.js';

export interface PoolLevel {
  readonly kind: 'pool';
  readonly pool: Pool;
  /** The points of each copy that must be followed. */
  readonly copies: readonly Int32Array[];
  /** Of each copy, one point of each of its units. */
  readonly keyPoints: readonly Int32Array[];
  /** Whether its copies have no symmetry of their own. */
  readonly isLeaf: boolean;
  /** By copy, its cells that hold no point and belong to no other copy. Those at one place in two copies correspond. */
  readonly plainCells: readonly Int32Array[];
  /** By copy, the other cells that swapping it with another may change, but for those of the other. */
  readonly linkedCells: readonly Int32Array[];
}

export interface CosetLevel {
  readonly kind: 'cosets';
  /** The points that must be followed. Those that matter come first, one orbit of the stabiliser after the other. */
  readonly points: Int32Array;
  /** Where each of those orbits ends. */
  readonly orbitEnds: readonly number[];
  /** One element of each coset, as places among the points. */
  readonly transversal: readonly Int32Array[];
}

export type Level = PoolLevel | CosetLevel;

export class Levels {
  readonly all: Level[] = [];
  /** By point that matters. */
  readonly units: Int32Array;
  unitCount = 0;
  private readonly cellsAt = new Map<number, number[]>();
  private readonly codedCells: readonly number[];

  constructor(
    group: Group,
    private readonly arrangement: Arrangement,
    private readonly isFollowed: (point: number) => boolean,
    private readonly budget: Pick<Budget, 'tick'>,
  ) {
    const { addresses, values, matters } = arrangement;
    this.units = new Int32Array(matters.length).fill(-1);
    addresses.forEach(({ points }, cell) => {
      for (const point of points) this.cellsAt.set(point, [...(this.cellsAt.get(point) ?? []), cell]);
    });
    this.codedCells = range(addresses.length).filter(cell => values[cell]);
    this.findUnits(group);
    this.add(group);
  }

  private matter(points: Iterable<number>): number[] {
    return [...points].filter(point => this.arrangement.matters[point]);
  }

  private findUnits(group: Group): void {
    const { units } = this;
    for (const factor of group) {
      if (factor.kind === 'cosets') for (const point of this.matter(factor.points)) units[point] = this.unitCount++;
      else
        for (const copy of factor.copies) {
          this.findUnits(innerAt(factor, copy));
          const rest = this.matter(copy).filter(point => units[point] < 0);
          for (const point of rest) units[point] = this.unitCount;
          this.unitCount += Math.min(1, rest.length);
        }
    }
  }

  private add(group: Group): void {
    for (const factor of group.filter(own => this.matter(pointsOf(own)).length > 0)) {
      if (factor.kind === 'cosets') {
        this.all.push(this.cosetLevel(factor));
        this.add(factor.stabiliser);
      } else {
        this.all.push(this.poolLevel(factor));
        for (const copy of factor.copies) this.add(innerAt(factor, copy));
      }
    }
  }

  private poolLevel(pool: Pool): PoolLevel {
    const { matters, values } = this.arrangement;
    const [first] = pool.copies;
    const followed = range(first.length).filter(at => matters[first[at]] || this.isFollowed(first[at]));
    const keyPlaces = [
      ...new Map(followed.filter(at => matters[first[at]]).map(at => [this.units[first[at]], at])).values(),
    ];
    const own = new Set(this.matter(pointsOf(pool)));
    const namesCopies = new Map(
      unique(this.codedCells.map(cell => values[cell]!)).map(digits => [
        digits,
        digits.points.some(point => own.has(point)),
      ]),
    );
    const pointers = this.codedCells.filter(cell => namesCopies.get(values[cell]!));
    const { addresses } = this.arrangement;
    const cellsOf = (copy: Int32Array): number[] => unique([...copy].flatMap(point => this.cellsAt.get(point) ?? []));
    const places = new Map(Array.from(first, (point, at) => [point, at]));
    const isPlain = (cell: number): boolean =>
      !values[cell] && addresses[cell].points.every(point => places.has(point));
    const plain = cellsOf(first).filter(isPlain);
    const plainCells = pool.copies.map(copy =>
      Int32Array.from(plain, cell => this.arrangement.cellAt(cell, point => copy[places.get(point)!])),
    );
    const linkedCells = pool.copies.map((copy, at) => {
      const own = new Set(plainCells[at]);
      this.budget.tick(copy.length + pointers.length);
      return Int32Array.from(new Set([...cellsOf(copy).filter(cell => !own.has(cell)), ...pointers]));
    });
    return {
      kind: 'pool',
      pool,
      copies: pool.copies.map(copy => Int32Array.from(followed, at => copy[at])),
      keyPoints: pool.copies.map(copy => Int32Array.from(keyPlaces, at => copy[at])),
      isLeaf: this.matter(pool.inner.flatMap(pointsOf)).length === 0,
      plainCells,
      linkedCells,
    };
  }

  private cosetLevel(cosets: Cosets): CosetLevel {
    const { matters } = this.arrangement;
    const orbitOf = orbitSets(cosets.stabiliser, matters.length);
    const orbits = [...groupBy(this.matter(cosets.points), point => orbitOf.find(point)).values()];
    const mattering = orbits.flat();
    const points = Int32Array.from([
      ...mattering,
      ...cosets.points.filter(point => !matters[point] && this.isFollowed(point)),
    ]);
    const places = new Map(Array.from(points, (point, place) => [point, place]));
    const generators = [...fewGeneratorsOf([cosets])].map(generator => {
      const images = imagesOf(generator, matters.length);
      return { images, moves: points.map(point => places.get(images[point])!) };
    });
    const reached = new Map([[cosets.orbit[0], points.map((_, place) => place)]]);
    for (const [base, element] of reached) {
      this.budget.tick(element.length >> 3);
      for (const { images, moves } of generators)
        if (!reached.has(images[base]))
          reached.set(
            images[base],
            element.map(place => moves[place]),
          );
    }
    let end = 0;
    const orbitEnds = orbits.map(({ length }) => (end += length));
    return { kind: 'cosets', points, orbitEnds, transversal: [...reached.values()] };
  }
}
