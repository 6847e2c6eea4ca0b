import type { Labelling } from '../../../groups/labelling.js';
import type { Bounds } from '../values/types.js';
import { PackedStates } from './packed-states.js';

/** Keeps one state of each orbit that it is given, and numbers them from 0. */
export interface Representatives {
  readonly size: number;
  numberOf(cells: Int32Array): number;
  /** The same, where `after` differs only in these cells from `before`, which is the state that was read last. */
  numberAfter(before: Int32Array, after: Int32Array, changed: readonly number[]): number;
  read(state: number, cells: Int32Array): void;
  /** Of the state that was read last, into `cells`. */
  findTwins(cells: Int32Array, isTwin: Uint8Array): void;
  orbitSize(cells: Int32Array): bigint;
}

/** For any group. After a state is numbered, the labelling tells which permutation took it to its representative. */
export class LabelledStates implements Representatives {
  private readonly states: PackedStates;
  private readonly image: Int32Array;

  constructor(
    private readonly labelling: Labelling,
    cells: readonly Bounds[],
  ) {
    this.states = new PackedStates(cells);
    this.image = new Int32Array(cells.length);
  }

  get size(): number {
    return this.states.size;
  }

  numberOf(cells: Int32Array): number {
    this.labelling.canonicalise(cells, this.image);
    return this.states.numberOf(this.image);
  }

  numberAfter(_: Int32Array, after: Int32Array): number {
    return this.numberOf(after);
  }

  read(state: number, cells: Int32Array): void {
    this.states.read(state, cells);
  }

  findTwins(cells: Int32Array, isTwin: Uint8Array): void {
    this.labelling.findTwins(cells, isTwin);
  }

  orbitSize(cells: Int32Array): bigint {
    return this.labelling.orbitSize(cells);
  }
}
