import type { Budget } from '../../../core/budget.js';
import { range, sum } from '../../../core/collections.js';
import { SequenceTable } from '../states/sequence-table.js';
import { FEWEST_COUNTED, type CounterSystem, type Rule } from './counter-system.js';

export interface AbstractState {
  readonly control: number;
  /** By local state. `many` stands for that number or more. */
  readonly counts: readonly number[];
  readonly steps: { readonly rule: Rule; readonly targets: readonly number[] }[];
  /** Whether each of the states that it stands for has a step. */
  isLive: boolean;
}

/** Every reachable state of every size is among those that these stand for. */
export interface CounterAbstraction {
  readonly system: CounterSystem;
  readonly many: number;
  /** The initial ones first. */
  readonly states: readonly AbstractState[];
  readonly initialCount: number;
}

type Counts = readonly number[];

/** Explores with the counts 0, 1, …, `many` or more. With `many` at 0, it knows nothing of the counts. */
export function abstractionOf(system: CounterSystem, many: number, budget: Budget): CounterAbstraction {
  const table = new SequenceTable();
  const states: AbstractState[] = [];
  const numberOf = (control: number, counts: Counts): number => {
    budget.tick(counts.length);
    const number = table.numberOf([control, ...counts]);
    states[number] ??= { control, counts, steps: [], isLive: false };
    return number;
  };
  const added = (counts: Counts, local: number, count: number): Counts =>
    counts.with(local, Math.min(many, counts[local] + count));
  /** Each way to add from `least` to `most` copies to these local states. */
  const spread = (counts: Counts, locals: readonly number[], least: number, most: number): Counts[] => {
    budget.tick(many);
    if (locals.length === 0) return least <= 0 ? [counts] : [];
    return range(Math.min(most, many) + 1).flatMap(count =>
      spread(added(counts, locals[0], count), locals.slice(1), least - count, most - count),
    );
  };
  const none = range(system.localCount).map(() => 0);

  const successors = (counts: Counts, { singles, followers }: Rule): Counts[] => {
    let options: Counts[] = [counts];
    for (const { from } of singles) {
      options = options.flatMap(own => [
        ...(own[from] > 0 ? [own.with(from, own[from] - 1)] : []),
        ...(own[from] === many ? [own] : []),
      ]);
    }
    if (followers) {
      options = options.flatMap(rest =>
        rest.reduce(
          (moved, count, local) =>
            distinct(moved.flatMap(own => spread(own, followers[local], count, count === many ? Infinity : count))),
          [none] as Counts[],
        ),
      );
    }
    return options.map(own => singles.reduce((moved, { next }) => added(moved, next, 1), own));
  };

  for (const counts of spread(none, system.initialLocals, Math.min(many, FEWEST_COUNTED), Infinity))
    for (const control of system.initialControls) numberOf(control, counts);
  const initialCount = states.length;
  for (const state of states) {
    for (const rule of system.rulesFrom(state.control, budget)) {
      budget.tick();
      const targets = successors(state.counts, rule).map(counts => numberOf(rule.control, counts));
      if (targets.length === 0) continue;
      state.steps.push({ rule, targets });
      state.isLive ||= state.counts.every((count, local) => {
        const needed = takenFrom(rule, local);
        return rule.followers?.[local].length === 0 ? count === needed && count < many : count >= needed;
      });
    }
  }
  return { system, many, states, initialCount };
}

export function takenFrom({ singles }: Rule, local: number): number {
  return sum(singles.map(({ from }) => Number(from === local)));
}

function distinct(options: readonly Counts[]): Counts[] {
  return [...new Map(options.map(counts => [counts.join(), counts])).values()];
}
