import { listed } from '../../core/wording.js';
import { groupInWords } from '../advice/group-words.js';
import { symmetrySection } from '../advice/reports.js';
import { chooseReduction, type Obstacles } from '../analysis/reduction/choose.js';
import { NotPlain } from '../analysis/reduction/plain-module.js';
import { headingOf } from '../origin.js';
import { fairnessAbout } from '../properties.js';
import type { CommandRun } from './command-run.js';
import { droppedInWords, withProperties } from './reduced-properties.js';

export function reduce(run: CommandRun): void {
  const { source, options, budget } = run;
  const session = run.open();
  const main = run.mainOf(session);
  if (!main) return;
  const { globals } = session.model!;
  const found = run.symmetryOf(session, main);
  if (options.useSymmetry) run.sections.set('symmetry', symmetrySection(found, globals.dataType()));
  const isPlain = options.isPlain ?? false;
  const heading = headingOf(
    { uri: source.uri, main: main.label, definitions: [...options.definitions] },
    options.outputUri ?? source.uri,
  );
  const { snapshot } = session.reading;
  try {
    const usesSymmetry = options.useSymmetry;
    const chosen = chooseReduction(found, { globals, snapshot, heading, isPlain, usesSymmetry }, budget);
    if (chosen.form === 'none') {
      const advice = "Reduce a smaller size. 'symlens analyze' and 'symlens verify' use the symmetry all the same.";
      const message = `${main.label} has the symmetry of ${groupInWords(found)}. That ${inWords(chosen.obstacles)} ${advice}`;
      return run.giveUp('reduce/no-counter-form', message);
    }
    const { form, reduction, obstacles } = chosen;
    const properties = withProperties(reduction, session, main, isPlain, budget);
    const { text, carried, dropped } = properties;
    const fields = { reducedForm: form, carriedProperties: carried, droppedProperties: dropped };
    run.sections.set('properties', { fields, summary: [] });
    const remarks = [...reduction.notes, ...droppedInWords(properties)];
    const fairness = fairnessAbout(session, main).map(({ name }) => name.text);
    if (fairness.length > 0)
      remarks.push(`The reduced model does not assume the fairness of ${listed(fairness, Infinity)}.`);
    if (obstacles)
      remarks.push(
        `Only the pools are reduced. The rest of the symmetry of ${groupInWords(found)} ${inWords(obstacles)}`,
      );
    if (form === 'copy')
      remarks.push(
        `${main.label} has no interchangeable parts with states, so the result has as many states as the original.`,
      );
    if (remarks.length > 0) run.say('reduce/note', remarks.join(' '));
    run.result.output = text;
  } catch (error) {
    if (!(error instanceof NotPlain)) throw error;
    run.giveUp(
      'reduce/not-plain',
      `${error.message} The plain dialect has none. Give every variable an initial value, or reduce without --plain.`,
    );
  }
}

function inWords({ toCounters, toQuotient }: Obstacles): string {
  return `has no counter form, because ${toCounters}. Nor can it be written state by state, because ${toQuotient}.`;
}
