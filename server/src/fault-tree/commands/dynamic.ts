// `analyze` and `symmetry` on a tree with dynamic gates.
import { formatNumber } from '../../core/wording.js';
import { spareWarnings } from '../advice/dynamic-refusals.js';
import { estimateSection, sizeSection, structureSection } from '../advice/dynamic-reports.js';
import { isSettled, type Estimate } from '../analysis/dynamic/estimate.js';
import { DynamicSession } from '../dynamic-session.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

export function analyzeDynamic(run: CommandRun, { tree, top, time }: Session): void {
  const { options, budget, sections } = run;
  const session = new DynamicSession(tree, top, time, options.useSymmetry);
  sections.set('time', { fields: { time }, summary: [] });
  run.add(spareWarnings(tree));
  const obstacles = run.step('the modules', () => session.obstacles(budget));
  if (!obstacles) return;
  if (options.useSymmetry) reportStructure(run, session);
  if (obstacles.length > 0) return run.refuse(obstacles);
  const share = options.wantsMttf ? budget.withShareOfTheTime(0.5) : budget;
  const probability = run.step('the probability', () => session.unreliability(share));
  if (!probability) return;
  report(run, 'probability', `probability at ${formatNumber(time, 15)}`, probability);
  const mttf = options.wantsMttf ? run.step('the MTTF', () => session.mttf(budget) ?? 'none') : undefined;
  if (mttf === 'none')
    run.giveUp(
      'tree/not-analysed',
      `There is no MTTF, because a further failure may end that of '${tree.elements[top].name}'.`,
    );
  else if (mttf) report(run, 'mttf', 'mean time to failure', mttf);
  sections.set('markov', sizeSection(session.size(budget)));
  if (
    options.wantsImportance ||
    options.wantsPairs ||
    options.likeliest !== undefined ||
    options.cutSetOrbits !== undefined
  )
    run.giveUp(
      'tree/not-analysed',
      'A dynamic tree has no cut sets, pairs or importance, because the order of failures matters in it.',
    );
}

export function dynamicSymmetry(run: CommandRun, { tree, top, time }: Session): void {
  if (!run.options.useSymmetry) return;
  if (!reportStructure(run, new DynamicSession(tree, top, time, true))) run.status = 'unanswered';
  if (run.options.wantsPairs)
    run.giveUp('tree/not-analysed', 'A dynamic tree has no pairs, because the order of failures matters in it.');
}

/** Whether the whole group was found. */
function reportStructure(run: CommandRun, session: DynamicSession): boolean {
  const found = run.step('the symmetry', () => session.symmetry(run.budget.withShareOfTheTime(0.2)), false);
  if (found) run.sections.set('symmetry', structureSection(session.tree, found));
  return found?.complete ?? false;
}

function report(run: CommandRun, field: string, label: string, estimate: Estimate): void {
  run.sections.set(field, estimateSection(field, label, estimate));
  if (isSettled(estimate)) return;
  run.giveUp('limit/budget', `Only bounds are known for the ${label}. They are proved, but a value is out of reach.`);
}
