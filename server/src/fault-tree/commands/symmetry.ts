import { attempt } from '../../core/budget.js';
import { UNKNOWN_SYMMETRY } from '../../core/sections.js';
import { pairsSection, symmetrySection } from '../advice/reports.js';
import { pairwiseSymmetry } from '../analysis/pairs/pairwise.js';
import type { TreeSymmetry } from '../analysis/symmetry/detect.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';
import { dynamicSymmetry } from './dynamic.js';

/** The rest is kept for simulation, should no diagram fit. */
export const SHARE_FOR_DIAGRAMS = 0.9;

export function symmetry(run: CommandRun): void {
  run.sections.set('symmetry', UNKNOWN_SYMMETRY);
  const session = run.analysable(dynamicSymmetry);
  if (!session || !run.options.useSymmetry) return;
  run.step('the top event', () => session.solution(run.budget.withShareOfTheTime(SHARE_FOR_DIAGRAMS)));
  if (!reportSymmetry(run, session)?.complete) run.status = 'unanswered';
}

export function reportSymmetry(run: CommandRun, session: Session): TreeSymmetry | undefined {
  const { tree, logic } = session;
  const { budget, options } = run;
  const found = options.skipsCutSets ? undefined : run.step('the symmetry', () => session.symmetry(budget), false);
  if (found) run.sections.set('symmetry', symmetrySection(tree, found));
  if (found?.complete === false)
    run.say('limit/budget', 'The search for symmetry was cut short. What was found is proved, but there may be more.');
  const solved = attempt(() => session.solution(budget));
  const solution = solved.kind === 'result' ? solved.value : undefined;
  if (solution && !options.wantsPairs) return found;
  const pairs = run.step('the pairs', () => pairwiseSymmetry(logic, tree.elements.length, solution, budget));
  if (pairs) run.sections.set('pairs', pairsSection(tree, pairs));
  return found;
}
