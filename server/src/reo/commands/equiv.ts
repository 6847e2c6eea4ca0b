import { counted } from '../../core/wording.js';
import { relativePath } from '../../syntax/includes.js';
import { comparisonSection } from '../advice/comparison.js';
import { compare } from '../analysis/equivalence/compare.js';
import { quotientSide } from '../analysis/reduction/quotient-comparison.js';
import { DIRECTIONS } from '../model.js';
import type { CommandRun } from './command-run.js';

export function equiv(run: CommandRun): void {
  const { source, options, budget } = run;
  const other = options.other!;
  run.sections.set('verdict', { fields: { equivalent: null }, summary: [] });
  const sessions = [run.open(), run.open(other)];
  // The second model need not have the circuit that --main names: a reduction has only its main.
  const hasNamesake = sessions[1].model?.subjects.some(({ label }) => label === options.main);
  const [first, second] = [
    run.mainOf(sessions[0]),
    run.mainOf(sessions[1], hasNamesake ? options.main : sessions[1].model?.defaultMain()?.label),
  ];
  if (!first || !second) return;
  const names = [source.uri, other.uri].map(uri => relativePath(uri, source.uri));
  const interfaces = [first, second].map(({ definition }) =>
    DIRECTIONS.map(side => counted(definition.ends.filter(end => end.direction === side).length, side)).join(' and '),
  );
  if (interfaces[0] !== interfaces[1]) {
    run.sections.set('verdict', {
      fields: { equivalent: false, distinguishingRun: null },
      summary: [['equivalent', `no: ${names[0]} exports ${interfaces[0]}, and ${names[1]} ${interfaces[1]}`]],
    });
    run.status = 'faulty';
    return;
  }
  const sides = [first, second].map((subject, side) =>
    quotientSide(run.symmetryOf(sessions[side], subject), sessions[side].model!.globals.dataType(), budget),
  );
  options.onProgress?.('Comparing');
  const comparison = compare(sides, budget);
  const section = comparisonSection(
    comparison,
    names,
    sides.map(({ dataType }) => dataType),
  );
  run.sections.set('verdict', section);
  run.result.details = section.details;
  if (!comparison.areEquivalent) run.status = 'faulty';
}
