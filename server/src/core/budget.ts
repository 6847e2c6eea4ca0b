/** A computation met a limit. It has no result, which is never the same as a negative one. */
export class OutOfBudget extends Error {}

export class Cancelled extends Error {}

export interface Limits {
  readonly seconds?: number;
  readonly isCancelled?: () => boolean;
  readonly isMemoryShort?: () => boolean;
  /** Called some ten times a second while work goes on. */
  readonly onPulse?: () => void;
  /** Called each time that a fixed amount of work has been done, so it does not depend on the machine. */
  readonly onWork?: (ticks: number) => void;
}

const WORK_IS_SPENT = 'the limit on work was reached';
const TICKS_PER_CHECK = 2048;
const MEMORY_CHECK_INTERVAL_MS = 100;

/** Long computations report their work here, and are stopped by an exception. */
export class Budget {
  private readonly deadlineMs: number;
  private nextMemoryCheckMs = Date.now() + MEMORY_CHECK_INTERVAL_MS;
  private ticksLeft = TICKS_PER_CHECK;

  constructor(
    private readonly limits: Limits = {},
    private readonly parent?: Budget,
    private workLeft: number = Infinity,
  ) {
    this.deadlineMs = Date.now() + (limits.seconds ?? Infinity) * 1000;
  }

  /** A share counted in ticks, so that what fits in it does not depend on the machine. */
  withWork(ticks: number): Budget {
    return new Budget({}, this, ticks);
  }

  watched(onWork: (ticks: number) => void): Budget {
    return new Budget({ onWork }, this);
  }

  withSeconds(seconds: number): Budget {
    return new Budget({ seconds }, this);
  }

  /** Leaves time for something else, should this not finish. */
  withShareOfTheTime(share: number): Budget {
    return this.withSeconds(Math.round(share * this.msLeft()) / 1000);
  }

  private msLeft(): number {
    return Math.min(this.deadlineMs - Date.now(), this.parent?.msLeft() ?? Infinity);
  }

  tick(work: number = 1): void {
    if ((this.workLeft -= work) < 0) throw new OutOfBudget(WORK_IS_SPENT);
    if ((this.ticksLeft -= work) > 0) return;
    const done = TICKS_PER_CHECK - this.ticksLeft;
    this.ticksLeft = TICKS_PER_CHECK;
    for (let outer = this.parent; outer; outer = outer.parent) outer.workLeft -= done;
    this.report(done);
    this.check();
  }

  /** Tells those who watch of work that no limit on work counts, such as tidying up. */
  report(work: number): void {
    this.limits.onWork?.(work);
    this.parent?.report(work);
  }

  check(): void {
    if (this.workLeft < 0) throw new OutOfBudget(WORK_IS_SPENT);
    this.checkCancelled();
    this.parent?.check();
    const nowMs = Date.now();
    if (nowMs > this.deadlineMs) throw new OutOfBudget(`the time limit of ${this.limits.seconds} s was reached`);
    if (nowMs < this.nextMemoryCheckMs) return;
    this.nextMemoryCheckMs = nowMs + MEMORY_CHECK_INTERVAL_MS;
    this.limits.onPulse?.();
    if (this.limits.isMemoryShort?.()) throw new OutOfBudget('the memory limit was reached');
  }

  checkCancelled(): void {
    if (this.limits.isCancelled?.()) throw new Cancelled();
    this.parent?.checkCancelled();
  }
}

export type Outcome<T> =
  { readonly kind: 'result'; readonly value: T } | { readonly kind: 'out-of-budget'; readonly reason: string };

/** Cancellation passes through: nobody waits for that answer. */
export function attempt<T>(compute: () => T): Outcome<T> {
  try {
    return { kind: 'result', value: compute() };
  } catch (error) {
    if (error instanceof OutOfBudget) return { kind: 'out-of-budget', reason: error.message };
    if (isStackOverflow(error)) return { kind: 'out-of-budget', reason: 'the limit on recursion was reached' };
    throw error;
  }
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/i.test(error.message);
}

/** Results by name. What ran out of budget once is not tried again. */
export class Results {
  private readonly known = new Map<string, Outcome<unknown>>();

  once<T>(name: string, compute: () => T): T {
    const outcome = this.known.get(name) ?? attempt(compute);
    this.known.set(name, outcome);
    if (outcome.kind === 'out-of-budget') throw new OutOfBudget(outcome.reason);
    return outcome.value as T;
  }
}
