// Fairness is owed to each copy, and a quotient forgets which copy is which. So each edge of the quotient also says
// where every constraint goes on it, which lets one be followed round a cycle (Emerson and Sistla's threads).
import { getOrAdd, Numbering } from '../../../core/collections.js';
import type { Evaluation } from '../rules/evaluate.js';
import type { FairnessConstraint } from '../verification/formula.js';
import type { Anchor } from './anchors.js';
import type { Observer } from './observer.js';
import type { OrbitSpace } from './orbit-space.js';

export const REQUESTED = 1;
export const ANSWERED = 2;

export interface Fairness {
  readonly constraints: readonly FairnessConstraint[];
  readonly anchors: readonly (Anchor | undefined)[];
}

/** Triples: a constraint in the source, where it is in the target, and REQUESTED and ANSWERED as bits. */
export type Arcs = Int32Array;

export class Threads {
  readonly count: number;
  /** After `follow`: by constraint, where it goes, and what happens to it on the way. */
  readonly images: Int32Array;
  readonly events: Uint8Array;
  readonly arcs: Arcs[] = [];
  private readonly tests: readonly { request: Evaluation; response: Evaluation; isStrong: boolean }[];
  private readonly arcNumbers = new Numbering<string>();
  private readonly leadersOfTwins = new Map<string, Int32Array>();
  private readonly leadersOfStates: Int32Array[] = [];
  private readonly scratch: { cells: Int32Array; isTwin: Uint8Array };

  constructor(
    readonly fairness: Fairness,
    private readonly space: OrbitSpace,
    observer: Observer,
  ) {
    this.count = fairness.constraints.length;
    [this.images, this.events] = [new Int32Array(this.count), new Uint8Array(this.count)];
    this.scratch = { cells: new Int32Array(space.next.length), isTwin: new Uint8Array(space.twins.copies.length) };
    this.tests = fairness.constraints.map(({ request, response, isStrong }) => ({
      request: observer.evaluationOf(request),
      response: observer.evaluationOf(response),
      isStrong,
    }));
  }

  /** Where a constraint goes when the points do. */
  imageOf(constraint: number, images: Int32Array): number {
    const anchor = this.fairness.anchors[constraint];
    return anchor ? anchor.constraintAt.get(images[anchor.point])! : constraint;
  }

  /** The step must have been observed, and its target just numbered. Weak fairness always asks, and a pause answers. */
  follow(): void {
    const { cells, labelling, budget } = this.space;
    budget.tick(this.count >> 1);
    for (let constraint = 0; constraint < this.count; constraint++) {
      const { request, response, isStrong } = this.tests[constraint];
      const isRequested = request(cells) !== 0;
      const isAnswered = response(cells) !== 0 || !(isStrong || isRequested);
      this.events[constraint] = (isRequested || !isStrong ? REQUESTED : 0) | (isAnswered ? ANSWERED : 0);
      this.images[constraint] = this.imageOf(constraint, labelling.positions);
    }
  }

  /** The number of the arcs of the step that was followed last. Twins share a thread, that of the first of them. */
  arcsBetween(source: number, target: number): number {
    const { count, images, events } = this;
    const [before, after] = [this.leadersIn(source), this.leadersIn(target)];
    const merged = new Map<number, number>();
    for (let constraint = 0; constraint < count; constraint++) {
      const key = before[constraint] * count + after[images[constraint]];
      merged.set(key, (merged.get(key) ?? 0) | events[constraint]);
    }
    const triples: number[] = [];
    for (const [key, own] of merged) triples.push(Math.floor(key / count), key % count, own);
    const number = this.arcNumbers.of(triples.join());
    this.arcs[number] ??= Int32Array.from(triples);
    return number;
  }

  /** By constraint, the one of the first twin of its copy. */
  leadersIn(state: number): Int32Array {
    const { space, scratch } = this;
    if (this.leadersOfStates[state]) return this.leadersOfStates[state];
    space.findTwins(space.read(state, scratch.cells), scratch.isTwin);
    return (this.leadersOfStates[state] = getOrAdd(this.leadersOfTwins, scratch.isTwin.join(''), () => {
      const firsts: number[] = [];
      scratch.isTwin.forEach((isTwin, copy) => firsts.push(isTwin ? firsts[copy - 1] : copy));
      return Int32Array.from(this.fairness.anchors, (anchor, constraint) => {
        const place = anchor && space.twins.placeOf(anchor.point);
        return place ? anchor.constraintAt.get(space.twins.copies[firsts[place.copy]][place.at])! : constraint;
      });
    }));
  }
}
