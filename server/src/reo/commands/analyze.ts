import { statesSection, symmetrySection } from '../advice/reports.js';
import { countStates } from '../analysis/symbolic/count.js';
import type { Symmetry } from '../analysis/symmetry/detect.js';
import { countClasses } from '../analysis/reduction/quotient-comparison.js';
import { bindProperty, fairnessDiagnostics, propertiesOf } from '../properties.js';
import { twinHints } from '../twins.js';
import type { CommandRun } from './command-run.js';

export function check(run: CommandRun): void {
  const session = run.open(run.source, true);
  run.add(fairnessDiagnostics(session));
  run.add(propertiesOf(session).flatMap(property => bindProperty(session, property).diagnostics));
  if (run.options.main !== undefined) run.mainOf(session);
  if (!run.options.useSymmetry) return;
  for (const subject of session.circuits) run.symmetryOf(session, subject);
  run.add(session.blocked());
  run.add([...session.nearMisses(), ...twinHints(session, run.budget)]);
}

export function symmetry(run: CommandRun): void {
  if (findSymmetry(run)?.complete === false && run.options.useSymmetry) run.status = 'unanswered';
}

export function analyze(run: CommandRun): void {
  const { useSymmetry, countsClasses, onProgress } = run.options;
  run.sections.set('symmetry', symmetrySection(undefined)).set('states', statesSection(undefined, false));
  const found = findSymmetry(run);
  if (!found) return;
  onProgress?.('Counting states');
  const counts = countStates(found, run.budget);
  run.sections.set('states', statesSection(counts, useSymmetry));
  if (!countsClasses) return;
  onProgress?.('Counting bisimulation classes');
  run.sections.set('states', statesSection(counts, useSymmetry, BigInt(countClasses(found, run.budget))));
}

function findSymmetry(run: CommandRun): Symmetry | undefined {
  run.sections.set('symmetry', symmetrySection(undefined));
  const session = run.open();
  const main = run.mainOf(session);
  const found = main && run.symmetryOf(session, main);
  if (found && run.options.useSymmetry)
    run.sections.set('symmetry', symmetrySection(found, session.model!.globals.dataType()));
  return found;
}
