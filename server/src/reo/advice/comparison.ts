import type { Json } from '../../core/formalism.js';
import type { Row, Section } from '../../core/sections.js';
import { counted, listed } from '../../core/wording.js';
import type { Comparison } from '../analysis/equivalence/compare.js';
import { flowText, namedRun, runText } from './runs.js';

export type Method = 'as written' | 'quotients';

/** How a reduction and its original compare, as written, with smaller values of some constants. Or why that was not tried. */
export type SmallerSize =
  { readonly sizes: ReadonlyMap<string, number>; readonly areEquivalent: boolean } | { readonly reason: string };

const METHODS: Record<Method, string> = {
  'as written': 'as written, instance by instance',
  quotients: 'up to symmetry, since as written they are too large; this relies on the rules that also write reductions',
};

export function comparisonSection(
  { bisimilarity, dataTypes, areEquivalent, classCount, distinction }: Comparison,
  method: Method,
  names: readonly string[],
): Section & { details?: string } {
  const isWeak = bisimilarity === 'weak';
  const yes = `yes: they are ${isWeak ? 'weakly ' : ''}bisimilar, with ${counted(classCount, 'class', 'classes')} of states`;
  const summary: Row[] = [
    ['equivalent', areEquivalent ? yes : 'no'],
    ['compared', METHODS[method]],
  ];
  const fields = { equivalent: areEquivalent, method };
  if (distinction?.kind !== 'result') {
    return {
      fields: { ...fields, distinguishingRun: null },
      summary,
      details: distinction && `There is no run to show, because ${distinction.reason}.`,
    };
  }
  const { builders, longer } = distinction.value;
  const runs = distinction.value.runs.map((run, side) => namedRun(run, builders[side], dataTypes[side]));
  const lastFlow = flowText(runs[longer].steps.at(-1)!.flow) || 'no flow at an exported node';
  const followed = runs[1 - longer].steps.filter(({ flow }) => !isWeak || flowText(flow) !== '').length;
  const details = [
    `After ${counted(followed, isWeak ? 'visible step' : 'step')} with the same flow, ${names[longer]} can make a step with ${lastFlow}, and ${names[1 - longer]} cannot${isWeak ? ', even after hidden steps' : ''}. No other way of following leads to equivalent states.`,
    ...[longer, 1 - longer].map(side => `${names[side]}:\n${runText(runs[side])}`),
  ].join('\n\n');
  return { fields: { ...fields, distinguishingRun: { longer, runs } }, summary, details };
}

export function undecidedSection(why: string): Section {
  return {
    fields: { equivalent: null, method: null, distinguishingRun: null },
    summary: [['equivalent', `not decided at this size: ${why}`]],
  };
}

export function smallerSizeSection(check: SmallerSize): Section {
  const section = (smallerSize: Json, words: string): Section => ({
    fields: { smallerSize },
    summary: [['smaller size', words]],
  });
  if ('reason' in check) return section(null, `not checked, because ${check.reason}`);
  const { sizes, areEquivalent } = check;
  const values = listed([...sizes].map(([name, size]) => `${name} = ${size}`));
  return section(
    { constants: Object.fromEntries(sizes), equivalent: areEquivalent },
    `with ${values} the reduction has the same text but for the size, and as written it is ${areEquivalent ? '' : 'not '}equivalent to the original`,
  );
}
