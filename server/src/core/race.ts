// Runs two methods by turns on one thread, and takes the first answer.
import { attempt, OutOfBudget, type Budget } from './budget.js';

/** A computation that pauses now and then. */
export type Pausing<T> = Generator<void, T>;

export interface Odds {
  /** The work that the pausing method does before the other starts. If negative, the other goes that far alone. */
  readonly headStart: number;
  /** From then on, its work for each unit of the other's. */
  readonly pace: number;
  /** The pace grows by 1 each time that the other has done this much work, since it was not as quick as it might be. */
  readonly patience?: number;
  readonly mostPace?: number;
}

const LEAST_OVERDRAFT = 50_000;

class Overtaken extends Error {}
class Overdrawn extends Error {}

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
  const rival = new Rival(pausing, budget);
  rival.work(odds.headStart < 0 ? odds.headStart * odds.pace : odds.headStart);
  let [isRacing, pace] = [true, odds.pace];
  const turns = budget.watched(ticks => {
    if (!isRacing) return;
    pace = Math.min(pace + ticks / (odds.patience ?? Infinity), odds.mostPace ?? Infinity);
    rival.work(ticks * pace);
    if (rival.answer) throw new Overtaken();
  });
  try {
    if (rival.answer) return rival.answer.value;
    const outcome = attempt(() => steady(turns));
    if (outcome.kind === 'result') return outcome.value;
    const { answer } = rival.work(Infinity);
    if (!answer) throw new OutOfBudget(outcome.reason);
    return answer.value;
  } catch (error) {
    if (error instanceof Overtaken) return rival.answer!.value;
    throw error;
  } finally {
    isRacing = false;
    rival.retire();
  }
}

class Rival<T> {
  answer?: { value: T };
  private computation?: Pausing<T>;
  private hasGivenUp = false;
  private credit = 0;
  private spent = 0;
  private readonly budget: Budget;

  constructor(
    private readonly start: (budget: Budget) => Pausing<T>,
    outer: Budget,
  ) {
    this.budget = outer.watched(ticks => {
      this.credit -= ticks;
      this.spent += ticks;
      // One stretch between two pauses can be endless. It is broken off, and gets twice the room when it starts again.
      if (-this.credit > Math.max(LEAST_OVERDRAFT, this.spent / 2)) throw new Overdrawn();
    });
  }

  work(ticks: number): this {
    this.credit = ticks === Infinity ? ticks : this.credit + ticks;
    try {
      const outcome = attempt(() => {
        while (!this.hasGivenUp && !this.answer && this.credit > 0) {
          const { done, value } = (this.computation ??= this.start(this.budget)).next();
          if (done) this.answer = { value };
        }
      });
      if (outcome.kind !== 'result') [this.hasGivenUp, this.computation] = [true, undefined];
    } catch (error) {
      if (!(error instanceof Overdrawn)) throw error;
      this.computation = undefined;
    }
    return this;
  }

  /** Its answer may still have work to do, such as a counterexample. */
  retire(): void {
    this.credit = Infinity;
  }
}
