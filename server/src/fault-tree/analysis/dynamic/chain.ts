// A Markov model without cycles, and the figures that one pass over its states gives.
import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { dependencyOrder } from '../../dependency-order.js';
import { exactly, type Interval } from './estimate.js';

export const HAS_FAILED = 0;
export const NEVER_FAILS = 1;

export interface Chain {
  readonly size: number;
  readonly initial: number;
  /** Only the first states are explored. Such a state is left at once, or else after a delay. */
  readonly isSudden: readonly boolean[];
  /** The branches of a state run from its start to the next. Those of a sudden one are pairs, and each pair is an option. */
  readonly starts: readonly number[];
  readonly targets: readonly number[];
  readonly weights: readonly number[];
  readonly hasChoice: boolean;
  readonly isWhole: boolean;
}

/** What is made of the chain's choices, and of the states that were not explored. */
export interface Stance {
  readonly choosesFailure: boolean;
  readonly doesUnknownFail: boolean;
}

export interface Survey {
  readonly chain: Chain;
  /** The explored states that are not final, each after its successors. */
  readonly order: readonly number[];
  readonly exitRates: Float64Array;
  readonly fastest: number;
  /** By this time, all but a share of less than 1e-300 of the runs have ended. */
  readonly horizon: number;
  /** The relative error that rounding can cause in one pass. */
  readonly rounding: number;
}

export function survey(chain: Chain, budget: Budget): Survey {
  const { size, starts, targets, weights, isSudden } = chain;
  budget.tick(targets.length);
  const successors = range(size).map(state =>
    state < isSudden.length ? targets.slice(starts[state], starts[state + 1]) : [],
  );
  const order = dependencyOrder(size, [chain.initial], state => successors[state]).filter(
    state => successors[state].length > 0,
  );
  const [exitRates, depths] = [new Float64Array(size), new Int32Array(size)];
  let [fastest, slowest, widest] = [0, Infinity, 0];
  for (const state of order) {
    for (const next of successors[state]) depths[state] = Math.max(depths[state], depths[next] + 1);
    widest = Math.max(widest, successors[state].length);
    if (isSudden[state]) continue;
    for (let at = starts[state]; at < starts[state + 1]; at++) exitRates[state] += weights[at];
    [fastest, slowest] = [Math.max(fastest, exitRates[state]), Math.min(slowest, exitRates[state])];
  }
  const depth = depths[chain.initial];
  return {
    chain,
    order,
    exitRates,
    fastest,
    horizon: (2 * depth + 1400) / slowest,
    rounding: depth * (widest + 4) * Number.EPSILON,
  };
}

/** By state, whether it counts as failed. */
export function failedStates({ size, isSudden }: Chain, { doesUnknownFail }: Stance): Float64Array {
  const failed = new Float64Array(size).fill(Number(doesUnknownFail), isSudden.length);
  failed[HAS_FAILED] = 1;
  return failed;
}

/** The chance of failing in the end, or of never doing so. */
export function finalChance(surveyed: Survey, stance: Stance, isSurvival: boolean): Interval {
  const values = failedStates(surveyed.chain, stance).map(failed => (isSurvival ? 1 - failed : failed));
  return backwards(surveyed, values, stance.choosesFailure !== isSurvival, 0);
}

export function meanTime(surveyed: Survey, stance: Stance): Interval {
  const values = failedStates(surveyed.chain, stance).map(failed => (failed ? 0 : Infinity));
  return backwards(surveyed, values, !stance.choosesFailure, 1);
}

/** Only sums of positive terms, so the relative error is small whatever the rates are. */
function backwards(
  { chain, order, exitRates, rounding }: Survey,
  values: Float64Array,
  isGreatest: boolean,
  costOfTime: number,
): Interval {
  const { starts, targets, weights, isSudden } = chain;
  const term = (at: number): number => (weights[at] > 0 ? weights[at] * values[targets[at]] : 0);
  const best = isGreatest ? Math.max : Math.min;
  for (const state of order) {
    const [start, end] = [starts[state], starts[state + 1]];
    let value = isSudden[state] ? term(start) + term(start + 1) : costOfTime;
    if (isSudden[state]) for (let at = start + 2; at < end; at += 2) value = best(value, term(at) + term(at + 1));
    else for (let at = start; at < end; at++) value += term(at);
    values[state] = isSudden[state] ? value : value / exitRates[state];
  }
  const value = values[chain.initial];
  return value === Infinity ? exactly(value) : { low: value * (1 - rounding), high: value * (1 + rounding) };
}
