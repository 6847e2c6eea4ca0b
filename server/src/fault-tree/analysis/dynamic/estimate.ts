/** The true value lies between the two, both included. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** Over all ways to order simultaneous failures. Where the order does not matter, the two are equal. */
export interface Estimate {
  readonly least: Interval;
  readonly greatest: Interval;
}

/** What the solver works towards, relative to the value. */
export const WANTED_ERROR = 1e-8;
/** An interval within this is shown as a number. */
const ACCEPTED_ERROR = 1e-5;
/** Below this, rounding is not relative any more. */
const SMALLEST = 1e-290;

export const exactly = (value: number): Interval => ({ low: value, high: value });

export function middleOf({ low, high }: Interval): number {
  return low === high ? low : (low + high) / 2;
}

/** The most by which the middle is off. */
export function errorOf({ low, high }: Interval): number {
  return low === high ? 0 : (high - low) / 2;
}

export function isWithin(interval: Interval, share: number): boolean {
  return errorOf(interval) <= share * interval.low + SMALLEST;
}

/** If not, only bounds are known, and they are no verdict. */
export function isSettled({ least, greatest }: Estimate, share: number = ACCEPTED_ERROR): boolean {
  return isWithin(least, share) && isWithin(greatest, share);
}

/** Whether the order of simultaneous failures is proved to change the value. */
export function leavesAChoice({ least, greatest }: Estimate): boolean {
  return least.high < greatest.low;
}

/** How large the Markov models were. */
export interface ModelSize {
  /** Those in which time passes, summed over the modules that were solved. */
  readonly states: number;
  /** The states that these stand for, in all modules: a least figure for a run without symmetry. */
  readonly statesWithoutSymmetry: bigint;
  readonly modules: number;
  /** Equal modules count once. */
  readonly solvedModules: number;
  /** False if some states were not needed for the precision, or did not fit. */
  readonly isWhole: boolean;
}
