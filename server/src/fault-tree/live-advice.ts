import { NO_ADVICE, type Advice, type Refactoring } from '../core/advice.js';
import { attempt, type Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import type { AdviceOptions, Source } from '../core/formalism.js';
import { adviseInStages, type Advisor, type Stage } from '../core/stages.js';
import type { Span } from '../core/text.js';
import { MOST_LENSES, NOT_ANALYSED, presentationOf, type Findings } from './advice/findings.js';
import { refactorings } from './advice/refactorings.js';
import { elementsBelow } from './analysis/circuit.js';
import { countCutSets, singlePointsOf } from './analysis/cut-set-counts.js';
import { findGateFigures, moduleGates, type GateFigures } from './analysis/gate-figures.js';
import { dataLens } from './data-origin.js';
import { DynamicAdvisor } from './dynamic-advisor.js';
import { DynamicSession } from './dynamic-session.js';
import { openModel } from './language/open-model.js';
import { readGalileo } from './language/read.js';
import { isDynamic } from './model.js';
import { Session } from './session.js';

/** A tree up to this size gets all its advice while it is typed, unless a stage needs more work than this. */
const MOST_ELEMENTS_WHILE_TYPING = 2000;
const STAGES_FOR_FIGURES = 2;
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
  const create = (): Advisor => new TreeAdvisor(new Session(tree, top, time), source.text, options);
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
    ? [
        {
          span: session.tree.elements[session.top].nameSpan,
          title: NOT_ANALYSED,
        },
      ]
    : gates
        .slice(0, MOST_LENSES)
        .map(({ nameSpan }) => ({ span: nameSpan, title: 'No figures until the errors are fixed' }));
  return { ...NO_ADVICE, lenses, diagnostics: session?.obstacles ?? [] };
}

class TreeAdvisor implements Advisor {
  readonly heading: Span;
  readonly stages: readonly Stage[] = [
    { what: 'the top event', run: budget => this.findTop(budget) },
    { what: 'some gates', run: budget => this.findGates(budget) },
    { what: 'symmetry and importance', run: budget => this.findOrbitsAndImportance(budget) },
    { what: 'some hints', run: budget => this.findHints(budget) },
    { what: 'the refactorings', run: budget => this.findRefactorings(budget) },
    { what: 'the MTTF or Fussell-Vesely importance', run: budget => this.findCostlyMeasures(budget) },
  ];
  progress = { done: 0, isFinal: false };
  private readonly findings: Findings;
  private readonly diagnostics: Diagnostic[][] = [];
  private rewrites: readonly Refactoring[] = [];

  constructor(
    private readonly session: Session,
    private readonly text: string,
    private readonly options: AdviceOptions,
  ) {
    const { tree, top, time } = session;
    const [reached, modules] = [elementsBelow(tree, top), new Set(moduleGates(tree, top))];
    this.findings = { tree, text, time, reached, modules, figures: new Map(), importance: new Map(), gap: '' };
    this.heading = tree.elements[top].nameSpan;
  }

  advice(): Advice {
    const { done, isFinal } = this.progress;
    const gap = isFinal || done >= STAGES_FOR_FIGURES ? 'no figures in the time given' : 'being analysed…';
    const shown = presentationOf({ ...this.findings, gap });
    return { ...shown, diagnostics: this.diagnostics.flat(), refactorings: this.rewrites, checks: [] };
  }

  private findTop(budget: Budget): void {
    const { session, findings } = this;
    const probability = session.probability(budget);
    findings.figures.set(session.top, { probability });
    const cutSets = session.cutSets(budget);
    findings.figures.set(session.top, { probability, cutSets: countCutSets(cutSets, budget) });
    findings.singlePoints = new Set(singlePointsOf(cutSets));
  }

  private findGates(budget: Budget): void {
    const { logic, tree, chanceOf } = this.session;
    const figures = new Map<number, GateFigures>();
    try {
      findGateFigures(logic, tree.elements.length, chanceOf, figures, budget);
    } finally {
      for (const [element, literal] of logic.literals)
        if (figures.has(literal)) this.findings.figures.set(element, figures.get(literal)!);
    }
  }

  private findOrbitsAndImportance(budget: Budget): boolean {
    const { session, findings } = this;
    if (session.probability(budget) !== undefined)
      session.importance(budget).forEach((own, at) => findings.importance.set(session.events[at], { ...own }));
    if (this.options.useSymmetry) findings.symmetry = session.symmetry(budget);
    return findings.symmetry?.complete !== false;
  }

  private findHints(budget: Budget): void {
    for (const search of this.session.hintSearches(this.text, this.options.useSymmetry))
      this.diagnostics.push(search(budget));
  }

  private findRefactorings(budget: Budget): void {
    this.rewrites = refactorings(this.session.tree, this.session.top, this.text, budget);
  }

  private findCostlyMeasures(budget: Budget): void {
    const { session, findings } = this;
    if (session.probability(budget) === undefined) return;
    const changesWithTime = (event: number): boolean => {
      const own = session.tree.elements[event];
      return own.kind === 'event' && own.law.kind !== 'constant';
    };
    const mttf = session.events.some(changesWithTime) ? attempt(() => session.mttf(budget)) : undefined;
    if (mttf?.kind === 'result' && typeof mttf.value === 'number') findings.mttf = mttf.value;
    session
      .fussellVesely(budget)
      .forEach((share, at) => (findings.importance.get(session.events[at])!.fussellVesely = share));
  }
}
