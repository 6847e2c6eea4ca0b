import { listed } from '../../core/wording.js';
import { groupInWords } from '../advice/group-words.js';
import { symmetrySection } from '../advice/reports.js';
import { NotPlain } from '../analysis/reduction/plain-module.js';
import { planFor, writeReduction } from '../analysis/reduction/reduce.js';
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
  const { plan, symmetry } = planFor(found.anonymous, budget);
  const isPlain = options.isPlain ?? false;
  const unreduced = groupInWords(symmetry, plan.unreduced);
  if (!plan.savesStates && unreduced) {
    const reason =
      "That has no counter form: counting forgets which copy is next to which. 'symlens analyze' uses it all the same.";
    return run.giveUp('reduce/no-counter-form', `${main.label} has the symmetry of ${unreduced}. ${reason}`);
  }
  const heading = headingOf(
    { uri: source.uri, main: main.label, definitions: [...options.definitions] },
    options.outputUri ?? source.uri,
  );
  try {
    const reduction = writeReduction(plan, symmetry, globals, session.reading.snapshot, { heading, isPlain }, budget);
    const properties = withProperties(reduction, session, main, isPlain, budget);
    const { text, carried, dropped } = properties;
    run.sections.set('properties', { fields: { carriedProperties: carried, droppedProperties: dropped }, summary: [] });
    const remarks = [...reduction.notes, ...droppedInWords(properties)];
    const fairness = fairnessAbout(session, main).map(({ name }) => name.text);
    if (fairness.length > 0)
      remarks.push(`The reduced model does not assume the fairness of ${listed(fairness, Infinity)}.`);
    if (unreduced)
      remarks.push(`Only the pools are reduced. The rest of the symmetry of ${unreduced} has no counter form.`);
    else if (!plan.savesStates)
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
