// The unreliability up to twice the mission time.
import { range } from '../../core/collections.js';
import type { Plot } from '../../core/picture.js';
import { formatNumber } from '../../core/wording.js';
import { errorOf, isSettled, leavesAChoice, middleOf, type Estimate } from '../analysis/dynamic/estimate.js';
import type { DynamicSession } from '../dynamic-session.js';
import { estimateLabel, type Facts } from './facts.js';

const SAMPLES = 80;
/** An error below this share of the height cannot be seen. */
const VISIBLE_SHARE = 1e-4;

type Curves = Pick<Plot, 'curves' | 'marker'>;
type Reading = readonly [label: string, valueOf: (estimate: Estimate) => number];

export function unreliabilityPlot(facts: Facts): Plot | undefined {
  const { time, tree, top } = facts.session;
  const times = range(SAMPLES + 1).map(at => (2 * (time || 1) * at) / SAMPLES);
  const marked = time === 0 ? 0 : SAMPLES / 2;
  const drawn = facts.dynamic ? dynamicCurves(facts, facts.dynamic, times, marked) : staticCurve(facts, times, marked);
  return drawn && { kind: 'plot', xAxis: 'Time', yAxis: `Probability of ${tree.elements[top].name}`, ...drawn };
}

function staticCurve(facts: Facts, times: readonly number[], marked: number): Curves | undefined {
  const { session, notes } = facts;
  if (!facts.hasProbability()) return undefined;
  const values = facts.find('the curve', budget => times.map(own => session.probabilityAt(own, budget)));
  if (!values) return undefined;
  const points = times.map((own, at) => [own, values[at]] as const).filter(([, value]) => !Number.isNaN(value));
  if (points.length < times.length) notes.push('Times at which some event has no probability are left out.');
  if (values.every(value => value === values[0])) notes.push('The probability is the same at every time drawn.');
  const [x, y] = [session.time, values[marked]];
  return {
    curves: [{ label: 'unreliability', points }],
    marker: { x, y, label: `${formatNumber(y)} at ${formatNumber(x, 15)}` },
  };
}

/** One, or two where the order of failures or the budget leaves a gap. */
function dynamicCurves(
  facts: Facts,
  session: DynamicSession,
  times: readonly number[],
  marked: number,
): Curves | undefined {
  if (facts.isRefused) return undefined;
  const estimates = facts.find('the curve', budget => session.curve(times, budget));
  if (!estimates) return undefined;
  const isSharp = looksSharp(estimates);
  const readings = readingsOf(estimates, isSharp, facts.notes);
  // The curve is solved for its last time, which may leave a far smaller value at the mission time without digits.
  const closer =
    isSharp && !isSettled(estimates[marked])
      ? facts.find('the top event', budget => session.unreliability(budget))
      : undefined;
  const [x, estimate] = [session.time, closer ?? estimates[marked]];
  return {
    curves: readings.map(([label, valueOf]) => ({
      label,
      points: times.map((own, at) => [own, valueOf(estimates[at])] as const),
    })),
    marker: { x, y: readings[0][1](estimate), label: `At ${formatNumber(x, 15)}: ${estimateLabel(estimate)}` },
  };
}

/** The axis is linear, so the tiny values at the start need not have any digit right. */
function looksSharp(estimates: readonly Estimate[]): boolean {
  const visible = VISIBLE_SHARE * Math.max(...estimates.map(({ greatest }) => greatest.low));
  return estimates.every(own => isSettled(own) || Math.max(errorOf(own.least), errorOf(own.greatest)) <= visible);
}

/** The upper one first. */
function readingsOf(estimates: readonly Estimate[], isSharp: boolean, notes: string[]): Reading[] {
  if (!isSharp) {
    notes.push('Only bounds were found in the time given. The probability lies between the curves.');
    return [
      ['upper bound', ({ greatest }) => greatest.high],
      ['lower bound', ({ least }) => least.low],
    ];
  }
  if (!estimates.some(leavesAChoice)) return [['unreliability', ({ least }) => middleOf(least)]];
  notes.push('The probability depends on the order of simultaneous failures.');
  return [
    ['greatest', ({ greatest }) => middleOf(greatest)],
    ['least', ({ least }) => middleOf(least)],
  ];
}
