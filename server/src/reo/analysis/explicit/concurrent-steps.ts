// Steps that have no instance and no node in common can also be taken at once. This lists those sets, up to twins.
import { compareSequences } from '../../../core/collections.js';
import type { OrbitSpace } from './orbit-space.js';
import type { Step } from './step.js';

/** Connected steps that are taken together. Sets that start alike share that start. */
export interface StepSet {
  readonly step: Step;
  readonly rest?: StepSet;
}

export function stepsIn(set: StepSet | undefined): Step[] {
  const steps: Step[] = [];
  for (let own = set; own; own = own.rest) steps.push(own.step);
  return steps;
}

export class ConcurrentSteps {
  private readonly isBusy: Uint8Array;
  private readonly touched: Int32Array;

  constructor(private readonly space: OrbitSpace) {
    const { instances, nodes } = space.circuit.netlist;
    this.isBusy = new Uint8Array(instances.length + nodes.length);
    this.touched = new Int32Array(space.twins.copies.length);
  }

  /**
   * Visits the steps of the state that the space has entered, each with its result in `space.next`. A step that
   * `mayCombine` refuses is only taken alone.
   */
  forEach(visit: (set: StepSet) => void, mayCombine: (step: Step) => boolean = () => true): void {
    const { space, isBusy, touched } = this;
    const { cells, next, twins } = space;
    const combining: Step[] = [];
    for (const step of space.steps) {
      if (mayCombine(step)) combining.push(step);
      else if (!twins.isSpare(step)) {
        step.apply(cells, next);
        visit({ step });
        step.undo(cells, next);
      }
    }
    const ordered = twins.isTwin.includes(1) ? this.inOrder(combining) : combining;
    const hold = (step: Step, change: number): void => {
      for (const point of step.points) isBusy[point] += change;
      for (const copy of twins.copiesOf(step)) touched[copy] += change;
    };
    const extend = (rest: StepSet | undefined, first: number): void => {
      space.budget.tick((ordered.length - first) >> 3);
      for (let at = first; at < ordered.length; at++) {
        const step = ordered[at];
        if (twins.isSpare(step, touched) || step.points.some(point => isBusy[point])) continue;
        const set = { step, rest };
        hold(step, 1);
        step.apply(cells, next);
        visit(set);
        extend(set, at + 1);
        step.undo(cells, next);
        hold(step, -1);
      }
    };
    isBusy.fill(0);
    touched.fill(0);
    extend(undefined, 0);
  }

  /**
   * By the orbit that they lead to, which a swap of twins keeps, and then by their copies. Of the images of any set, the
   * first in this order never touches a copy before its earlier twin.
   */
  private inOrder(steps: readonly Step[]): Step[] {
    const { space } = this;
    return steps
      .map(step => ({ step, target: space.targetOf(step), copies: space.twins.copiesOf(step) }))
      .sort((a, b) => a.target - b.target || compareSequences(a.copies, b.copies))
      .map(({ step }) => step);
  }
}
