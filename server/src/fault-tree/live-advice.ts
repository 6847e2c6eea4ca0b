import { NO_ADVICE, type Advice } from '../core/advice.js';
import type { Budget } from '../core/budget.js';
import type { AdviceOptions, Source } from '../core/formalism.js';
import { adviseInStages, type Advisor } from '../core/stages.js';
import { MOST_LENSES, NOT_ANALYSED } from './advice/findings.js';
import { dataLens } from './data-origin.js';
import { DynamicAdvisor } from './dynamic-advisor.js';
import { DynamicSession } from './dynamic-session.js';
import { openModel } from './language/open-model.js';
import { readGalileo } from './language/read.js';
import { isDynamic } from './model.js';
import { Session } from './session.js';
import { StaticAdvisor } from './static-advisor.js';

/** A tree up to this size gets all its advice while it is typed, unless a stage needs more work than this. */
const MOST_ELEMENTS_WHILE_TYPING = 2000;
const QUICK_WORK = 1_500_000;

export function* advise(
  source: Source,
  options: AdviceOptions,
  budget: Budget,
): Generator<Partial<Advice>, void, void> {
  const { tree } = readGalileo(source);
  const session = tree && new Session(tree, tree.tops[0], options.missionTime ?? tree.defaultTime);
  if (!session || (session.obstacles.length > 0 && !isDynamic(tree))) {
    if (options.depth === 'quick') yield withoutFigures(source, session);
    return;
  }
  const { top, time } = session;
  const { useSymmetry } = options;
  const quickWork = tree.elements.length <= MOST_ELEMENTS_WHILE_TYPING ? QUICK_WORK : 0;
  if (isDynamic(tree)) {
    const create = (): Advisor =>
      new DynamicAdvisor(new DynamicSession(tree, top, time, useSymmetry), source.text, useSymmetry);
    return yield* adviseInStages(create, quickWork, options, budget);
  }
  const create = (): Advisor => new StaticAdvisor(new Session(tree, top, time), source.text, useSymmetry);
  const check = dataLens(source, tree.elements[top].nameSpan);
  for (const advice of adviseInStages(create, quickWork, options, budget))
    yield { ...advice, lenses: [...advice.lenses, check] };
}

/** Every gate keeps a lens, so that the text does not jump while it is being typed. */
function withoutFigures(source: Source, session: Session | undefined): Advice {
  const gates = openModel(source)
    .outline()
    .filter(({ kind }) => kind === 'gate');
  const lenses = session
    ? [{ span: session.tree.elements[session.top].nameSpan, title: NOT_ANALYSED }]
    : gates
        .slice(0, MOST_LENSES)
        .map(({ nameSpan }) => ({ span: nameSpan, title: 'No figures until the errors are fixed' }));
  return { ...NO_ADVICE, lenses, diagnostics: session?.obstacles ?? [] };
}
