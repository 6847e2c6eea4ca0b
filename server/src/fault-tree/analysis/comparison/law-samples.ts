// The two formats write one law in different ways, so laws are compared by their values.
import { range } from '../../../core/collections.js';
import { chanceAt } from '../../laws.js';
import type { Law } from '../../model.js';

const TIMES = range(13).map(at => 10 ** (at - 4));
const TOLERANCE = 1e-9;

/** Whether they give different probabilities at a mission time or a power of ten, or only one gives any. */
export function lawsDiffer(first: Law, second: Law, missionTimes: readonly number[]): boolean {
  return [...missionTimes, ...TIMES].some(time => {
    const [a, b] = [first, second].map(law => chanceAt(law, time).failed);
    return Number.isNaN(a) !== Number.isNaN(b) || Math.abs(a - b) > TOLERANCE * Math.max(a, b);
  });
}

export function colourOfLaw(law: Law): string {
  return chanceAt(law, 1).failed.toPrecision(6);
}
