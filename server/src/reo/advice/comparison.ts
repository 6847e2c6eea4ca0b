import type { Section } from '../../core/sections.js';
import { counted } from '../../core/wording.js';
import type { Comparison } from '../analysis/equivalence/compare.js';
import type { Type } from '../analysis/values/types.js';
import { flowText, namedRun, runText } from './runs.js';

export function comparisonSection(
  { areEquivalent, classCount, distinction }: Comparison,
  names: readonly string[],
  dataTypes: readonly Type[],
): Section & { details?: string } {
  const summary = [
    [
      'equivalent',
      areEquivalent ? `yes: they are bisimilar, with ${counted(classCount, 'class', 'classes')} of states` : 'no',
    ],
  ] as const;
  if (distinction?.kind !== 'result') {
    return {
      fields: { equivalent: areEquivalent, distinguishingRun: null },
      summary,
      details: distinction && `There is no run to show, because ${distinction.reason}.`,
    };
  }
  const runs = distinction.value.runs.map((run, side) =>
    namedRun(run, distinction.value.builders[side], dataTypes[side]),
  );
  const side = runs[0].steps.length > runs[1].steps.length ? 0 : 1;
  const lastFlow = flowText(runs[side].steps.at(-1)!.flow) || 'no flow at an exported node';
  const details = [
    `After ${counted(runs[1 - side].steps.length, 'step')} with the same flow, ${names[side]} can make a step with ${lastFlow}, and ${names[1 - side]} cannot. No other way of following leads to equivalent states.`,
    ...[side, 1 - side].map(own => `${names[own]}:\n${runText(runs[own])}`),
  ].join('\n\n');
  return { fields: { equivalent: false, distinguishingRun: { longer: side, runs } }, summary, details };
}
