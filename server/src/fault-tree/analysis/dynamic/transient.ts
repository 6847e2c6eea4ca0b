// The chance that a module has failed, or has survived, as a function of time with a bound on its error.
import type { Budget } from '../../../core/budget.js';
import { finalChance, type Stance, type Survey } from './chain.js';
import type { Interval } from './estimate.js';
import { polynomialAt, PolynomialStep, TERMS } from './polynomial-step.js';

export type Curve = (time: number) => Interval;

interface Piece {
  readonly end: number;
  readonly atEnd: Interval;
  readonly coefficients: Float64Array;
  readonly error: number;
}

/** Options all start equal, and part ways at once. The first step has to be short enough for that not to count. */
const FIRST_STEP_WITH_CHOICES = 1e-6;
const SHORTEST_STEP = 1e-6;

const around = (value: number, error: number): Interval => ({
  low: Math.min(1, Math.max(0, value - error)),
  high: Math.max(0, Math.min(1, value + error)),
});

/**
 * It holds up to the last of the times, which must rise, and is tightest at them. A step is the time so far divided by
 * `fineness`, so rates that differ by a factor cost only its logarithm.
 */
export function curveOf(
  survey: Survey,
  stance: Stance,
  isSurvival: boolean,
  times: readonly number[],
  fineness: number,
  budget: Budget,
): Curve {
  const { chain, fastest, horizon } = survey;
  const step = new PolynomialStep(survey, stance, isSurvival);
  const pieces: Piece[] = [];
  const record = (end: number): void => {
    const { initial } = chain;
    const coefficients = step.coefficients.slice(initial * TERMS, (initial + 1) * TERMS);
    pieces.push({
      end,
      coefficients,
      atEnd: around(step.values[initial], step.errors[initial]),
      error: step.errorsWithin[initial],
    });
  };
  step.advance(0);
  record(0);
  const firstScale =
    Math.min(1 / fastest, times.find(own => own > 0) ?? Infinity) * (chain.hasChoice ? FIRST_STEP_WITH_CHOICES : 1);
  let [time, share] = [0, 1 / fineness];
  const isFinalNeeded = times.at(-1)! > horizon;
  for (const stop of times.map(own => Math.min(own, horizon))) {
    while (time < stop) {
      const end = Math.min(stop, time + share * Math.max(firstScale, time));
      budget.tick(chain.targets.length + TERMS);
      step.advance(end - time);
      if (time > firstScale && share > SHORTEST_STEP && step.kink * share > 1e-3 / fineness ** 4) {
        step.undo();
        share /= 4;
        continue;
      }
      record((time = end));
      share = Math.min(2 * share, 1 / fineness);
    }
  }
  const final = isFinalNeeded ? finalChance(survey, stance, isSurvival) : undefined;
  return wanted => (wanted > time ? { low: final!.low, high: Math.min(1, final!.high) } : valueIn(pieces, wanted));
}

function valueIn(pieces: readonly Piece[], time: number): Interval {
  let [first, last] = [0, pieces.length - 1];
  while (first < last) {
    const middle = (first + last) >> 1;
    if (pieces[middle].end < time) first = middle + 1;
    else last = middle;
  }
  const { end, atEnd, coefficients, error } = pieces[first];
  if (time === end) return atEnd;
  const start = pieces[first - 1].end;
  return around(polynomialAt(coefficients, (2 * (time - start)) / (end - start) - 1), error);
}
