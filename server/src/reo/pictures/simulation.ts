// A run of the unreduced circuit in which the user picks each step.
import { getOrAdd } from '../../core/collections.js';
import type { Moment, Option, Walk } from '../../core/picture.js';
import type { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import { Stepper, type ConcreteStep } from '../analysis/states/stepper.js';
import type { ConcreteState } from '../analysis/symbolic/unit.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { cutTo } from './automaton-states.js';
import { DEADLOCK, type Narrator } from './walk-moments.js';

const MOST_CHOICES = 30;
/** More are listed up to symmetry. */
const FEW_CHOICES = 12;
/** The choices are those with the fewest movers among this many. */
const MOST_CANDIDATES = 120;
const MOST_STARTS_SEARCHED = 1000;
const BEFORE_THE_START: Moment = { label: 'Before the start', values: [], lit: [] };

interface Listing<T> {
  readonly items: readonly T[];
  readonly isComplete: boolean;
}

type Progress = Omit<Walk, 'id' | 'title'>;

export class Simulation {
  private readonly plain: Stepper;
  private readonly reduced: Stepper;

  constructor(
    builder: QuotientBuilder,
    private readonly symmetry: CircuitSymmetry,
    private readonly narrator: Narrator,
  ) {
    this.plain = new Stepper(builder);
    this.reduced = new Stepper(builder, symmetry);
  }

  /** Stops at the first key that does not apply. */
  follow(keys: readonly string[]): Progress {
    const { states, isComplete } = this.plain.initialStates(1);
    if (states.length === 0) {
      const ending = isComplete ? 'There is no initial state.' : 'The initial states are too many to list.';
      return { moments: [], ending, chosen: [], choices: [] };
    }
    let state = isComplete ? states[0] : this.startWith(keys[0]);
    if (!state) {
      const starts = this.offer('an initial state', (stepper, most) => this.startsOf(stepper, most));
      return { moments: [BEFORE_THE_START], chosen: [], ...starts };
    }
    const moments = [...(isComplete ? [] : [BEFORE_THE_START]), this.narrator.start(state)];
    for (const key of keys.slice(moments.length - 1)) {
      const step = this.stepWith(state, key);
      if (!step) break;
      moments.push(this.narrator.after(state, step));
      state = step.next;
    }
    const last = state;
    return {
      moments,
      chosen: keys.slice(0, moments.length - 1),
      ...this.offer('a step', (stepper, most) => this.stepsOf(last, stepper, most)),
    };
  }

  private offer(
    what: string,
    list: (stepper: Stepper, most: number) => Listing<Option>,
  ): Pick<Walk, 'choices' | 'prompt' | 'ending'> {
    const few = list(this.plain, FEW_CHOICES);
    const reduced = few.isComplete || this.symmetry.order === 1n ? undefined : list(this.reduced, MOST_CANDIDATES);
    // In a large ring, telling orbits apart takes all the work.
    const isReduced = reduced !== undefined && (reduced.isComplete || reduced.items.length > FEW_CHOICES);
    const { items, isComplete } = isReduced ? reduced : few.isComplete ? few : list(this.plain, MOST_CANDIDATES);
    if (items.length === 0)
      return isComplete
        ? { choices: [], ending: DEADLOCK }
        : { choices: [], prompt: 'The search for a step met the limit on work. There may be one.' };
    const prompt = [
      `Choose ${what}.`,
      ...(isReduced ? ['Of choices that are the same up to symmetry, one is listed.'] : []),
      ...(isComplete && items.length <= MOST_CHOICES ? [] : ['There are too many to list, so some are left out.']),
    ];
    return { choices: items.slice(0, MOST_CHOICES), prompt: prompt.join(' ') };
  }

  private startsOf(stepper: Stepper, most: number): Listing<Option> {
    const { states, isComplete } = stepper.initialStates(most);
    const words = this.narrator.states;
    const labelOf = (state: ConcreteState): string =>
      cutTo(words.grouped(state, words.shown, words.brief, 4), 8).join('; ');
    return { items: states.map(state => ({ id: this.startKey(state), label: labelOf(state) })), isComplete };
  }

  private startKey(state: ConcreteState): string {
    const words = this.narrator.states;
    return ['start', ...words.grouped(state, words.shown)].join('; ');
  }

  private startWith(key: string | undefined): ConcreteState | undefined {
    if (key === undefined) return undefined;
    const among = (stepper: Stepper, most: number): ConcreteState | undefined =>
      stepper.initialStates(most).states.find(state => this.startKey(state) === key);
    return among(this.reduced, MOST_CHOICES) ?? among(this.plain, MOST_STARTS_SEARCHED);
  }

  private stepsOf(state: ConcreteState, stepper: Stepper, most: number): Listing<Option> {
    const found = new Map<string, ConcreteStep>();
    const isComplete = stepper.visitSteps(state, step => {
      // A step that only permutes the state is not the same as one that changes nothing.
      const changes = [...step.moves].filter(([instance, { next }]) => next !== state[instance]).length;
      getOrAdd(found, `${step.label.join()} ${changes} ${stepper.orbitKey(step.next)}`, () => step);
      return found.size > most;
    });
    const steps = [...found.values()].sort((a, b) => a.moves.size - b.moves.size).slice(0, MOST_CHOICES + 1);
    return {
      items: steps.map(step => ({ id: this.narrator.key(state, step), label: this.narrator.label(state, step) })),
      isComplete,
    };
  }

  private stepWith(state: ConcreteState, key: string): ConcreteStep | undefined {
    let found: ConcreteStep | undefined;
    const matches = (step: ConcreteStep): boolean => {
      if (this.narrator.key(state, step) === key) found = step;
      return found !== undefined;
    };
    for (const stepper of [this.reduced, this.plain]) if (!found) stepper.visitSteps(state, matches);
    return found;
  }
}
