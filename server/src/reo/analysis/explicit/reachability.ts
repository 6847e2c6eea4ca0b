// Breadth-first search by connected steps. Steps that have nothing in common reach the same states one after the other.
import type { StateCounts } from '../states/explore.js';
import type { OrbitSpace } from './orbit-space.js';
import type { Step } from './step.js';

const STATES_BETWEEN_PAUSES = 16;

/** What it has found stays, so a further question goes on from there. */
export class Reachability {
  /** By state, the one from which it was first reached. */
  private readonly parents: number[] = [];
  private readonly deadlocks = new Set<number>();
  private expanded = 0;

  /** Once they have been counted. */
  counts?: StateCounts;

  constructor(readonly space: OrbitSpace) {}

  /**
   * The first state that `isWanted` accepts, which finds the state's cells in the space, and its steps if it needs them.
   * Pauses now and then.
   */
  *find(isWanted: (isDeadlock: boolean) => boolean, needsSteps: boolean): Generator<void, number | undefined> {
    const { space, deadlocks } = this;
    space.initialStates();
    for (let state = 0; state < space.size; state++) {
      const isKnown = state < this.expanded;
      if (isKnown && !needsSteps) space.read(state);
      else space.enter(state);
      if (isKnown) space.budget.tick();
      if (isWanted(isKnown ? deadlocks.has(state) : space.steps.length === 0)) return state;
      if (!isKnown) this.expand(state);
      if (state % STATES_BETWEEN_PAUSES === 0) yield;
    }
    return undefined;
  }

  /** A shortest way from an initial state, each with the step that leaves it. */
  pathTo(goal: number): { start: number; steps: Step[] } {
    const { space, parents } = this;
    const steps: Step[] = [];
    let state = goal;
    for (; !space.initialStates().has(state); state = parents[state]) {
      space.enter(parents[state]);
      steps.push(space.steps.find(step => !space.twins.isSpare(step) && space.targetOf(step) === state)!);
    }
    return { start: state, steps: steps.reverse() };
  }

  private expand(state: number): void {
    const { space, parents } = this;
    const { steps, twins } = space;
    while (parents.length < space.initialStates().size) parents.push(-1);
    if (steps.length === 0) this.deadlocks.add(state);
    for (let at = 0; at < steps.length; at++) {
      if (steps[at].writtenCells.length === 0 || twins.isSpare(steps[at])) continue;
      if (space.targetOf(steps[at]) === parents.length) parents.push(state);
    }
    this.expanded++;
  }
}
