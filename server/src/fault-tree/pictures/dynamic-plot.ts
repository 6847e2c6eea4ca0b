// The unreliability of a dynamic tree: one curve, or two where the order of failures or the budget leaves a gap.
import type { Plot } from '../../core/picture.js';
import { formatNumber } from '../../core/wording.js';
import { isSettled, leavesAChoice, middleOf, type Estimate } from '../analysis/dynamic/estimate.js';
import type { DynamicSession } from '../dynamic-session.js';
import { placeOfMissionTime, timesToPlot } from './charts.js';
import { estimateLabel, type Facts } from './facts.js';

type Reading = readonly [label: string, valueOf: (estimate: Estimate) => number];

export function dynamicPlot(facts: Facts, session: DynamicSession): Plot | undefined {
  if (facts.isRefused) return undefined;
  const { tree, top, time } = session;
  const times = timesToPlot(time);
  const estimates = facts.find('the curve', budget => session.curve(times, budget));
  if (!estimates) return undefined;
  const readings = readingsOf(estimates, facts.notes);
  const marked = estimates[placeOfMissionTime(time)];
  return {
    kind: 'plot',
    xAxis: 'Time',
    yAxis: `Probability of ${tree.elements[top].name}`,
    curves: readings.map(([label, valueOf]) => ({
      label,
      points: times.map((own, at) => [own, valueOf(estimates[at])] as const),
    })),
    marker: { x: time, y: readings[0][1](marked), label: `At ${formatNumber(time, 15)}: ${estimateLabel(marked)}` },
  };
}

/** The upper one first. */
function readingsOf(estimates: readonly Estimate[], notes: string[]): Reading[] {
  if (!estimates.every(estimate => isSettled(estimate))) {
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
