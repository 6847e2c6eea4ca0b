import { OutOfBudget, type Budget } from '../../core/budget.js';

const TOLERANCE = 1e-10;
/** Times run from e^-LOG_RANGE to e^LOG_RANGE. */
const LOG_RANGE = 700;
const MOST_HALVINGS = 40;

/**
 * The integral of a chance of survival that never rises. Taken over the logarithm of time, where parts with very
 * different rates are equally easy, and cut off where the rest is negligible.
 */
export function meanLifetime(survivalAt: (time: number) => number, budget: Budget): number {
  if (survivalAt(Infinity) > 0) return Infinity;
  if (survivalAt(0) === 0) return 0;
  const height = (logTime: number): number => {
    budget.check();
    return survivalAt(Math.exp(logTime)) * Math.exp(logTime);
  };
  const heights = new Map<number, number>();
  let peak = 0;
  const sample = (logTime: number): number => {
    if (Math.abs(logTime) > LOG_RANGE) throw new OutOfBudget('the lifetime lies beyond the range of numbers');
    heights.set(logTime, height(logTime));
    peak = Math.max(peak, heights.get(logTime)!);
    return heights.get(logTime)!;
  };
  // A rare mode can outlive the others by any factor, so the walk goes on until nothing at all survives.
  let [first, last] = [0, 0];
  while (sample(last) > 0 && last < LOG_RANGE) last++;
  if (heights.get(last)! > TOLERANCE * peak) sample(last + 1);
  while (Math.exp(first) > TOLERANCE * peak) sample(--first);
  let total = Math.exp(first) * survivalAt(Math.exp(first));
  for (let start = first; start < last; start++) {
    const [a, b] = [heights.get(start)!, heights.get(start + 1)!];
    if (Math.E * a > TOLERANCE * peak * 1e-3)
      total += simpson(height, start, 1, [a, height(start + 0.5), b], TOLERANCE * peak, MOST_HALVINGS);
  }
  return total;
}

/** Adaptive, from the heights at both ends and in the middle. */
function simpson(
  height: (at: number) => number,
  start: number,
  width: number,
  [a, middle, b]: readonly number[],
  tolerance: number,
  halvings: number,
  expected: number = Infinity,
): number {
  const [left, right] = [height(start + width / 4), height(start + (3 * width) / 4)];
  const coarse = (width * (a + 4 * middle + b)) / 6;
  const fine = (width * (a + 4 * left + 2 * middle + 4 * right + b)) / 12;
  // The two can agree by accident, so the gap one halving ago, which should be 32 times as wide, counts too.
  const gap = Math.abs(fine - coarse);
  if (Math.max(gap, Math.min(expected, fine)) <= 15 * tolerance || halvings === 0) return fine + (fine - coarse) / 15;
  return (
    simpson(height, start, width / 2, [a, left, middle], tolerance, halvings - 1, gap / 32) +
    simpson(height, start + width / 2, width / 2, [middle, right, b], tolerance, halvings - 1, gap / 32)
  );
}
