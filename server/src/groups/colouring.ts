import { range, unique } from '../core/collections.js';
import type { Arrangement } from './arrangement.js';
import { mix } from './hash.js';

/**
 * Hashes what a vector says of each unit, which is a set of points that always move together. A permutation of the
 * vector only permutes the colours, so ordering units by colour gives like vectors a like order.
 */
export class Colouring {
  readonly colours: Int32Array;
  /** What is added to the colours of the units that a search has singled out. */
  readonly marks: Int32Array;
  private readonly before: Int32Array;
  private readonly salts: Int32Array;
  /** The cells that belong to one unit and point to none, with their units. */
  private readonly ownCells: Int32Array;
  private readonly owners: Int32Array;
  private readonly links: Int32Array;
  /** Whether a cell can join two units, so that the colour of one tells something of the other. */
  private readonly spreads: boolean;
  private readonly roles: Int32Array;
  private readonly ends: number[] = [];
  private readonly distinct = new Set<number>();

  constructor(
    private readonly arrangement: Arrangement,
    /** By point. */
    private readonly units: Int32Array,
    unitCount: number,
  ) {
    const { addresses, values, cellOrbits, pointOrbits } = arrangement;
    [this.colours, this.marks, this.before] = range(3).map(() => new Int32Array(unitCount));
    const cells = range(addresses.length);
    const ownerCounts = addresses.map(({ points }) => unique(points.map(point => units[point])).length);
    this.salts = Int32Array.from(cells, cell => mix(cellOrbits.find(cell), 0));
    this.roles = units.map((_, point) => mix(pointOrbits.find(point), 1));
    this.ownCells = Int32Array.from(cells.filter(cell => ownerCounts[cell] === 1 && !values[cell]));
    this.owners = this.ownCells.map(cell => units[addresses[cell].points[0]]);
    this.links = Int32Array.from(cells.filter(cell => ownerCounts[cell] > 1 || values[cell]));
    this.spreads = this.links.some(cell => ownerCounts[cell] > 0);
  }

  compute(vector: Int32Array): void {
    const { colours, marks, ownCells, owners, salts } = this;
    for (let unit = 0; unit < colours.length; unit++) colours[unit] = marks[unit];
    for (let at = 0; at < ownCells.length; at++) {
      const cell = ownCells[at];
      const hash = Math.imul(vector[cell] + salts[cell], 0x9e3779b1);
      colours[owners[at]] += Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    }
    if (this.links.length === 0) return;
    this.followLinks(vector);
    for (let known = 0; this.spreads && this.colourCount() > known && this.distinct.size < colours.length;) {
      known = this.distinct.size;
      this.followLinks(vector);
    }
  }

  private followLinks(vector: Int32Array): void {
    const { colours, before, links, units, roles, ends } = this;
    const { addresses, values } = this.arrangement;
    for (let unit = 0; unit < colours.length; unit++) before[unit] = colours[unit];
    for (let at = 0; at < links.length; at++) {
      const cell = links[at];
      const digits = values[cell]?.of(vector[cell]);
      let count = 0;
      for (const point of addresses[cell].points) ends[count++] = point;
      if (digits) for (const point of digits.points) ends[count++] = point;
      let hash = this.salts[cell] + (digits ? digits.base : vector[cell]);
      for (let end = 0; end < count; end++) {
        const unit = units[ends[end]];
        hash = mix(hash, before[unit] + roles[ends[end]] + (unit === units[ends[0]] ? 1 : 0));
      }
      for (let end = 0; end < count; end++) colours[units[ends[end]]] += mix(hash, end);
    }
  }

  private colourCount(): number {
    this.distinct.clear();
    for (const colour of this.colours) this.distinct.add(colour);
    return this.distinct.size;
  }
}
