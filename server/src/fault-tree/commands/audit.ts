import { take } from '../../core/collections.js';
import { auditSection, failingStatesInWords, UNKNOWN_AUDIT } from '../advice/audit-words.js';
import { namesOf } from '../advice/cut-set-words.js';
import { auditOf } from '../analysis/audit/audit.js';
import type { CommandRun } from './command-run.js';

export function audit(run: CommandRun): void {
  const { budget, options } = run;
  const session = run.analysable();
  run.sections.set('audit', UNKNOWN_AUDIT);
  if (!session) return;
  const { tree, logic, events } = session;
  const found = run.step('the audit', () => auditOf(logic, events, () => session.solution(budget), budget));
  if (!found) return;
  run.sections.set('audit', auditSection(tree, found));
  const wanted = options.failingStates;
  if (wanted === undefined) return;
  // One more than is shown tells whether the list is whole.
  const states: number[][] = [];
  const isDone = run.step('the failing states', () => take(found.failingStates(), wanted + 1, states)) !== undefined;
  const failingStates = states.slice(0, wanted).map(state => namesOf(tree, state));
  const allFailingStates = isDone ? states.length <= wanted : null;
  run.sections.set('states', { fields: { failingStates, allFailingStates }, summary: [] });
  if (failingStates.length > 0)
    run.result = { details: failingStatesInWords(failingStates, allFailingStates === true) };
}
