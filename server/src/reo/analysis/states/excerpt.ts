import { getOrAdd } from '../../../core/collections.js';
import type { ConcreteState } from '../symbolic/unit.js';
import type { ConcreteStep, Stepper } from './stepper.js';

/** The states nearest to the start, or one state of each such orbit, with the steps among them. */
export interface Excerpt {
  /** The initial ones come first. */
  readonly states: readonly ExcerptState[];
  readonly initialCount: number;
  readonly hasAllInitialStates: boolean;
  readonly isWhole: boolean;
}

export interface ExcerptState {
  readonly state: ConcreteState;
  /** By the place of their target, one step for each flow at the exported nodes. */
  readonly steps: ReadonlyMap<number, readonly ConcreteStep[]>;
  /** Whether it is known to have no other steps. */
  readonly isComplete: boolean;
}

export interface Size {
  readonly initialStates: number;
  readonly states: number;
  /** Pairs of states with a step between them. */
  readonly links: number;
}

interface Successors {
  readonly targets: ReadonlyMap<string, ReadonlyMap<string, ConcreteStep>>;
  readonly isComplete: boolean;
}

/** The whole automaton if it fits in `whole`, and else as much as fits in `part`, breadth first. */
export function excerptOf(stepper: Stepper, whole: Size, part: Size): Excerpt {
  const initial = stepper.initialStates(whole.initialStates);
  const known = new Map<string, Successors>();
  const explore = (size: Size, stopsAtCut: boolean): Excerpt => {
    const starts = initial.states.slice(0, size.initialStates);
    const found = new Map(starts.map((state, place) => [stepper.orbitKey(state), { state, place }]));
    const hasAllInitialStates = initial.isComplete && starts.length === initial.states.length;
    const states: ExcerptState[] = [];
    let [isWhole, linkCount] = [hasAllInitialStates, 0];
    for (const [key, { state }] of found) {
      if (stopsAtCut && !isWhole) break;
      const { targets, isComplete } = getOrAdd(known, key, () => successorsOf(stepper, state, whole.states));
      const steps = new Map<number, ConcreteStep[]>();
      for (const [target, byFlow] of targets) {
        if (linkCount === size.links || (!found.has(target) && found.size === size.states)) continue;
        const own = [...byFlow.values()];
        steps.set(getOrAdd(found, target, () => ({ state: own[0].next, place: found.size })).place, own);
        linkCount++;
      }
      states.push({ state, steps, isComplete: isComplete && steps.size === targets.size });
      isWhole &&= states.at(-1)!.isComplete;
    }
    return { states, initialCount: starts.length, hasAllInitialStates, isWhole };
  };
  const excerpt = explore(whole, true);
  return excerpt.isWhole ? excerpt : explore(part, false);
}

function successorsOf(stepper: Stepper, state: ConcreteState, most: number): Successors {
  const targets = new Map<string, Map<string, ConcreteStep>>();
  const isComplete = stepper.visitSteps(state, step => {
    const byFlow = getOrAdd(targets, stepper.orbitKey(step.next), () => new Map<string, ConcreteStep>());
    getOrAdd(byFlow, step.label.join(), () => step);
    return targets.size > most;
  });
  return { targets, isComplete };
}
