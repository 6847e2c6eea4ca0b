import { unique } from '../../../core/collections.js';
import type { Labelling } from '../../../groups/labelling.js';
import type { Step } from './step.js';

/**
 * The copies that are alike in one state, so that swapping them changes nothing. Of the steps that such swaps map onto
 * each other, it is enough to take one: the one that touches the first copies of each run of twins.
 */
export class Twins {
  /** The copies of all leaf pools, one pool after the other. Points at the same place in two copies correspond. */
  readonly copies: readonly Int32Array[];
  /** By copy: whether it is a twin of the one before it. */
  readonly isTwin: Uint8Array;
  private readonly places = new Map<number, { copy: number; at: number }>();

  constructor(labelling: Labelling) {
    this.copies = labelling.leafPools.flatMap(({ pool }) => pool.copies);
    this.isTwin = new Uint8Array(this.copies.length);
    this.copies.forEach((points, copy) => points.forEach((point, at) => this.places.set(point, { copy, at })));
  }

  placeOf(point: number): { copy: number; at: number } | undefined {
    return this.places.get(point);
  }

  copiesOf(step: Step): Int32Array {
    return (step.copies ??= Int32Array.from(
      unique(step.points.flatMap(point => this.places.get(point)?.copy ?? [])),
    ).sort());
  }

  /** Whether it touches a copy while an earlier twin is left out, by it and by the steps that `touched` counts. */
  isSpare(step: Step, touched?: Int32Array): boolean {
    const copies = this.copiesOf(step);
    for (let at = 0; at < copies.length; at++) {
      const copy = copies[at];
      if (this.isTwin[copy] === 0 || (at > 0 && copies[at - 1] === copy - 1)) continue;
      if (!touched || (touched[copy] === 0 && touched[copy - 1] === 0)) return true;
    }
    return false;
  }
}
