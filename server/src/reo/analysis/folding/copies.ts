// Which copy each instance, node and id belongs to, and what a number becomes when one copy takes another's place.
import { getOrAdd, unique } from '../../../core/collections.js';
import type { Digits } from '../../../groups/cell-layout.js';
import type { Pool } from '../../../groups/group.js';
import { digitsIn, valuePointsOf, type Coding } from '../ids/coding.js';
import type { IdCircuit } from '../ids/id-circuit.js';

/** The ids do not fold into the copies. The message is a clause that says why. */
export class Unfoldable extends Error {}

export interface Copy {
  readonly pool: number;
  readonly index: number;
  readonly points: Int32Array;
}

export class Copies {
  readonly pools: readonly (readonly Copy[])[];
  private readonly places = new Map<number, { copy: Copy; at: number }>();
  private readonly idPools = new Map<string, number[]>();
  private readonly codings = new Map<number, Coding | undefined>();

  constructor(
    readonly circuit: IdCircuit,
    pools: readonly Pool[],
  ) {
    this.pools = pools.map(({ copies }, pool) => copies.map((points, index) => ({ pool, index, points })));
    for (const copy of this.pools.flat()) copy.points.forEach((point, at) => this.places.set(point, { copy, at }));
  }

  copyAt(point: number): Copy | undefined {
    return this.places.get(point)?.copy;
  }

  copyAtNode(node: number): Copy | undefined {
    return this.copyAt(this.circuit.instances.length + node);
  }

  /** The point that corresponds to it in the copy of its pool with this index. A point of no copy stays. */
  pointIn(point: number, index: number): number {
    const place = this.places.get(point);
    return place ? this.pools[place.copy.pool][index].points[place.at] : point;
  }

  nodeIn(node: number, index: number): number {
    const { length } = this.circuit.instances;
    return this.pointIn(length + node, index) - length;
  }

  ownersOf({ points }: Digits): Copy[] {
    return unique(points.flatMap(point => this.copyAt(point) ?? []));
  }

  /** What a number that names at most one copy becomes when it names the copy with this index. */
  numberIn({ base, points, strides }: Digits, index: number): number {
    const { ranks } = this.circuit.layout;
    return points.reduce((number, point, at) => number + strides[at] * ranks[this.pointIn(point, index)], base);
  }

  /** The pools whose ids such a value may hold. A kind that lies wholly inside one copy holds none. */
  poolsNamedBy(coding: Coding | undefined): number[] {
    if (!coding) return [];
    return getOrAdd(this.idPools, coding.key, () => {
      const points = coding.kinds.filter(({ point }) => !this.copyAt(point)).flatMap(valuePointsOf);
      return unique(points.flatMap(point => this.copyAt(point)?.pool ?? []));
    });
  }

  poolsNamedAt(node: number): number[] {
    return this.poolsNamedBy(this.codingAt(node));
  }

  datumAt(node: number, datum: number): Digits {
    return digitsIn(this.codingAt(node), datum);
  }

  /** By cell of the instance. */
  codingsOf(instance: number): IdCircuit['codings'] {
    const { codings, firstCells, modules } = this.circuit;
    return codings.slice(firstCells[instance], firstCells[instance] + modules[instance].cells.length);
  }

  private codingAt(node: number): Coding | undefined {
    if (!this.codings.has(node)) this.codings.set(node, this.circuit.codingAt(node));
    return this.codings.get(node);
  }
}
