import type { Budget } from '../../core/budget.js';
import type { Json } from '../../core/formalism.js';
import type { Row } from '../../core/sections.js';
import { classifyFunction, type Classification } from '../../functions/classification.js';
import { describeClassification, type Description } from '../../functions/report.js';
import { foldingsOf } from '../advice/refactorings.js';
import { gateFunction, highestModules, highestSharedGates } from '../analysis/gate-views.js';
import { Outline } from '../analysis/rewrites/outline.js';
import { isOpenPsa } from '../formats.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

/** The rest is kept for the gates below, whose diagrams are smaller. */
const SHARE_FOR_EVENTS = 0.7;

interface View extends Description {
  readonly kind: Classification['kind'];
  readonly isVote: boolean;
}

export function classify(run: CommandRun): void {
  const session = run.analysable();
  run.sections.set('function', { fields: { function: null, overGates: null }, summary: [] });
  if (!session) return;
  const budget = run.budget.withShareOfTheTime(SHARE_FOR_EVENTS);
  const overEvents = run.step('the function of the basic events', () => viewOf(session, 'event', new Set(), budget));
  const isSettled = overEvents?.kind === 'total' || overEvents?.kind === 'constant';
  const overGates = isSettled
    ? undefined
    : run.step(
        'the function of the gates below',
        () => viewOverGates(session, run.budget),
        overEvents?.kind !== 'rotation',
      );
  const views = [overEvents, overGates].filter(view => view !== undefined);
  const fieldsOf = (view: View | undefined): Json => view?.fields ?? null;
  run.sections.set('function', {
    fields: { function: fieldsOf(overEvents), overGates: fieldsOf(overGates) },
    summary: views.flatMap(({ summary }) => summary),
  });
  // The gates' table is the shorter. Where they are totally symmetric, words say more than the events' table would.
  run.result = { details: views.at(-1)?.details };
  if (run.status === 'fine' && views.every(({ kind }) => kind === 'neither')) run.status = 'faulty';
  if (views.some(({ isVote }) => isVote) && !isOpenPsa(run.source.uri)) offerVote(run, session);
}

function viewOf({ tree, top }: Session, noun: string, free: ReadonlySet<number>, budget: Budget): View {
  const found = classifyFunction(gateFunction(tree, top, free, budget));
  const description = describeClassification(found, noun, (result, counts) =>
    result === 'fails' ? `fails when ${counts} have failed` : undefined,
  );
  const { kind, byCount } = found;
  return {
    ...description,
    fields: { over: `${noun}s`, ...description.fields },
    kind,
    isVote: byCount !== undefined && byCount.lastIndexOf('works') < byCount.indexOf('fails'),
  };
}

/** The first choice of gates in which there is symmetry. */
function viewOverGates(session: Session, budget: Budget): View | undefined {
  const outline = new Outline(session.tree, session.top);
  const [modules, shared] = [highestModules(outline), highestSharedGates(outline)];
  const choices = new Map([['module', modules]]);
  if ([...shared].some(gate => !modules.has(gate))) choices.set('input', shared);
  for (const [noun, free] of choices) {
    const view = free.size > 0 ? viewOf(session, noun, free, budget) : undefined;
    if (view && view.kind !== 'neither') return view;
  }
  return undefined;
}

function offerVote(run: CommandRun, { tree, top }: Session): void {
  const isGate = tree.elements[top].kind === 'gate';
  const fixes =
    run.step('a rewrite', () => (isGate ? foldingsOf(tree, top, run.source.text, run.budget) : []), false) ?? [];
  if (fixes.length === 0) return;
  run.result = { ...run.result, fixes };
  run.sections.set('rewrite', { fields: {}, summary: fixes.map(({ title }): Row => ['rewrite', title]) });
}
