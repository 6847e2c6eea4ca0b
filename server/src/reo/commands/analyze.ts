import { statesSection, symmetrySection } from '../advice/reports.js';
import { countCircuit, countOrbitsOfSteps } from '../analysis/planner/counting.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import type { Globals } from '../analysis/values/globals.js';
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
  run.add([...session.nearMisses(), ...session.brokenSymmetries(), ...twinHints(session, run.budget)]);
}

export function symmetry(run: CommandRun): void {
  if (findSymmetry(run)?.symmetry.complete === false && run.options.useSymmetry) run.status = 'unanswered';
}

export function analyze(run: CommandRun): void {
  const { budget, options } = run;
  const { useSymmetry, countsClasses, onProgress } = options;
  run.sections.set('symmetry', symmetrySection(undefined)).set('states', statesSection({}));
  const { symmetry: found, globals } = findSymmetry(run) ?? {};
  if (!found || !globals) return;
  onProgress?.('Counting states');
  const counts = countCircuit(found, budget);
  const all = useSymmetry
    ? { ...counts, orbitsOfSteps: countOrbitsOfSteps(found, counts, globals, budget.withShareOfTheTime(0.3)) }
    : { ...counts, orbits: undefined };
  run.sections.set('states', statesSection(all));
  if (!countsClasses) return;
  onProgress?.('Counting bisimulation classes');
  run.sections.set(
    'states',
    statesSection({ ...all, bisimulationClasses: BigInt(countClasses(found, globals.dataType(), budget)) }),
  );
}

function findSymmetry(run: CommandRun): { symmetry: CircuitSymmetry; globals: Globals } | undefined {
  run.sections.set('symmetry', symmetrySection(undefined));
  const session = run.open();
  const main = run.mainOf(session);
  if (!main) return undefined;
  const [found, { globals }] = [run.symmetryOf(session, main), session.model!];
  if (run.options.useSymmetry)
    run.sections.set('symmetry', symmetrySection(found, globals.dataType(), session.symmetryOfSteps(main)));
  return { symmetry: found, globals };
}
