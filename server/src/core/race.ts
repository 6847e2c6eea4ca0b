// Runs two methods by turns on one thread, and takes the first answer. Neither loses any work to the other.
import { attempt, OutOfBudget, type Budget } from './budget.js';

/** A computation that pauses now and then. */
export type Pausing<T> = Generator<void, T>;

export interface Odds {
  /** The work that the pausing method does before the other starts. If negative, the other goes that far alone. */
  readonly headStart: number;
  /** From then on, its work for each unit of the other's. */
  readonly pace: number;
}

class Overtaken extends Error {}

export function finished<T>(computation: Pausing<T>): T {
  for (;;) {
    const { done, value } = computation.next();
    if (done) return value;
  }
}

/** Turns are counted in work, so the winner is the same on every machine. If one method gives up, the other goes on. */
export function race<T>(
  steady: (budget: Budget) => T,
  pausing: (budget: Budget) => Pausing<T>,
  odds: Odds,
  budget: Budget,
): T {
  let credit = Math.max(odds.headStart, 0) + Math.min(odds.headStart, 0) * odds.pace;
  let computation: Pausing<T> | undefined = pausing(budget.watched(ticks => (credit -= ticks)));
  let answer: { value: T } | undefined;
  const useCredit = (): void => {
    const outcome = attempt(() => {
      while (computation && !answer && credit > 0) {
        const { done, value } = computation.next();
        if (done) answer = { value };
      }
    });
    if (outcome.kind !== 'result') computation = undefined;
  };
  useCredit();
  if (answer) return answer.value;
  let isRacing = true;
  const turns = budget.watched(ticks => {
    if (!isRacing) return;
    credit += ticks * odds.pace;
    useCredit();
    if (answer) throw new Overtaken();
  });
  try {
    const outcome = attempt(() => steady(turns));
    if (outcome.kind === 'result') return outcome.value;
    if (!computation) throw new OutOfBudget(outcome.reason);
    return finished(computation);
  } catch (error) {
    if (error instanceof Overtaken) return answer!.value;
    throw error;
  } finally {
    isRacing = false;
  }
}
