import { DisjointSets, getOrAdd, range } from '../core/collections.js';
import { numberUnder, type CellLayout, type Digits, type ValueLayout } from './cell-layout.js';
import { fewGeneratorsOf, imagesOf, pointsOf, uniteOrbits, type Group } from './group.js';

/** Values from here up to the size of the table have their digits kept. */
const LOWEST_KEPT = -16;
const KEPT_VALUES = 1 << 16;

/** The digits of a cell's values, without the points that the group never renumbers. */
export class ValueDigits {
  private readonly kept: (Digits | undefined)[] = [];

  constructor(
    readonly points: readonly number[],
    private readonly compute: (value: number) => Digits,
  ) {}

  of(value: number): Digits {
    const at = value - LOWEST_KEPT;
    return at >= 0 && at < KEPT_VALUES ? (this.kept[at] ??= this.compute(value)) : this.compute(value);
  }
}

/** An element of a group, built up step by step, and what it makes of a vector. */
export class Arrangement {
  /** By position, the point that is put there. */
  readonly sources: Int32Array;
  /** By point, its position. */
  readonly positions: Int32Array;
  readonly addresses: readonly Digits[];
  readonly values: readonly (ValueDigits | undefined)[];
  /** Whether moving the point can change a vector. */
  readonly matters: Uint8Array;
  readonly pointOrbits: DisjointSets;
  readonly cellOrbits: DisjointSets;
  private readonly ranks: Int32Array;
  /** Nearly every address has one point at most. A cell with none has the stride 0, and one with several the point -1. */
  private readonly bases: Int32Array;
  private readonly points: Int32Array;
  private readonly strides: Int32Array;
  private readonly codedCells: Int32Array;

  constructor(group: Group, layout: CellLayout) {
    const { ranks } = layout;
    const size = group.flatMap(pointsOf).reduce((most, point) => Math.max(most, point + 1), ranks.length);
    this.ranks = ranks;
    this.sources = Int32Array.from(range(size));
    this.positions = this.sources.slice();
    this.pointOrbits = new DisjointSets(size);
    this.cellOrbits = new DisjointSets(layout.addresses.length);
    for (const generator of fewGeneratorsOf(group)) {
      uniteOrbits(this.pointOrbits, generator);
      const images = imagesOf(generator, size);
      layout.addresses.forEach((address, cell) => this.cellOrbits.union(cell, numberUnder(address, ranks, images)));
    }
    const renumbered = new Set<number>();
    ranks.forEach((rank, point) => {
      const first = this.pointOrbits.find(point);
      if (rank !== ranks[first]) renumbered.add(first);
    });
    const isRenumbered = (point: number): boolean => renumbered.has(this.pointOrbits.find(point));
    const narrowed = ({ base, points, strides }: Digits): Digits => ({
      base: points.reduce((total, point, at) => total + (isRenumbered(point) ? 0 : strides[at] * ranks[point]), base),
      points: points.filter(isRenumbered),
      strides: strides.filter((_, at) => isRenumbered(points[at])),
    });
    const tables = new Map<ValueLayout, ValueDigits>();
    this.addresses = layout.addresses.map(narrowed);
    this.values = layout.values
      .map(
        own =>
          own &&
          getOrAdd(
            tables,
            own,
            () => new ValueDigits(own.points.filter(isRenumbered), value => narrowed(own.digitsOf(value))),
          ),
      )
      .map(digits => (digits?.points.length ? digits : undefined));
    this.matters = new Uint8Array(size);
    for (const { points } of [...this.addresses, ...tables.values()])
      for (const point of points) this.matters[point] = 1;
    this.bases = Int32Array.from(this.addresses, ({ base }) => base);
    this.points = Int32Array.from(this.addresses, ({ points }) => (points.length > 1 ? -1 : (points[0] ?? 0)));
    this.strides = Int32Array.from(this.addresses, ({ strides }) => strides[0] ?? 0);
    this.codedCells = Int32Array.from(range(this.addresses.length).filter(cell => this.values[cell]));
  }

  put(position: number, point: number): void {
    this.sources[position] = point;
    this.positions[point] = position;
  }

  /** The cell that one becomes when its points are moved. */
  cellAt(cell: number, imageOf: (point: number) => number): number {
    const { base, points, strides } = this.addresses[cell];
    return points.reduce((place, point, at) => place + strides[at] * this.ranks[imageOf(point)], base);
  }

  valueAt(vector: Int32Array, cell: number): number {
    const source = this.sourceOf(cell);
    return this.values[source] ? this.renamed(vector[source], source) : vector[source];
  }

  writeImage(vector: Int32Array, image: Int32Array): void {
    const { bases, codedCells } = this;
    for (let cell = 0; cell < bases.length; cell++) image[cell] = vector[this.sourceOf(cell)];
    for (let at = 0; at < codedCells.length; at++) {
      const cell = codedCells[at];
      image[cell] = this.renamed(image[cell], this.sourceOf(cell));
    }
  }

  private renamed(value: number, cell: number): number {
    return numberUnder(this.values[cell]!.of(value), this.ranks, this.positions);
  }

  /** The cell whose value goes to this one. */
  sourceOf(cell: number): number {
    const point = this.points[cell];
    return point < 0
      ? numberUnder(this.addresses[cell], this.ranks, this.sources)
      : this.bases[cell] + this.strides[cell] * this.ranks[this.sources[point]];
  }
}
