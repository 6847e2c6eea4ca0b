import type { Budget } from '../../core/budget.js';
import type { Diagnostic } from '../../core/diagnostic.js';
import { spareWarnings } from '../advice/dynamic-refusals.js';
import { dynamicHintSearches } from '../dynamic-extras.js';
import { DynamicSession } from '../dynamic-session.js';
import { isOpenPsa } from '../formats.js';
import { isDynamic } from '../model.js';
import { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

/** Hints are not worth a long wait. */
const SHARE_FOR_A_HINT = 0.15;

export function check(run: CommandRun): void {
  const { session, source, options } = run;
  if (!session) return;
  const { tree, time, obstacles } = session;
  if (isDynamic(tree)) return checkDynamic(run, new DynamicSession(tree, session.top, time, options.useSymmetry));
  if (obstacles.length > 0) return run.add(obstacles);
  for (const top of options.main === undefined ? tree.tops : [session.top]) {
    const own = top === session.top ? session : new Session(tree, top, time);
    addHints(run, own.hintSearches(isOpenPsa(source.uri) ? undefined : source.text, options.useSymmetry));
  }
}

function checkDynamic(run: CommandRun, session: DynamicSession): void {
  run.add(run.step('the checks of the tree', () => session.obstacles(run.budget)));
  run.add(spareWarnings(session.tree));
  if (run.options.useSymmetry) addHints(run, dynamicHintSearches(session, run.source.text));
}

function addHints(run: CommandRun, searches: readonly ((budget: Budget) => Diagnostic[])[]): void {
  for (const search of searches)
    run.add(run.step('some hints', () => search(run.budget.withShareOfTheTime(SHARE_FOR_A_HINT)), false));
}
