import type { Advice, Refactoring } from '../core/advice.js';
import { attempt, type Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import { hasPassed, type Advisor, type Progress, type Stage } from '../core/stages.js';
import type { Span } from '../core/text.js';
import { presentationOf, type Findings } from './advice/findings.js';
import { refactorings } from './advice/refactorings.js';
import { elementsBelow } from './analysis/circuit.js';
import { countCutSets, singlePointsOf } from './analysis/cut-set-counts.js';
import { findGateFigures, moduleGates, type GateFigures } from './analysis/gate-figures.js';
import type { Session } from './session.js';

const STAGES_FOR_FIGURES = 2;

export class StaticAdvisor implements Advisor {
  readonly heading: Span;
  readonly stages: readonly Stage[] = [
    { what: 'the top event', run: budget => this.findTop(budget) },
    { what: 'some gates', run: budget => this.findGates(budget) },
    { what: 'symmetry and importance', run: budget => this.findOrbitsAndImportance(budget) },
    { what: 'some hints', run: budget => this.findHints(budget) },
    { what: 'the refactorings', run: budget => this.findRefactorings(budget) },
    { what: 'the MTTF or Fussell-Vesely importance', run: budget => this.findCostlyMeasures(budget) },
  ];
  private readonly findings: Findings;
  private readonly diagnostics: Diagnostic[][] = [];
  private rewrites: readonly Refactoring[] = [];

  constructor(
    private readonly session: Session,
    private readonly text: string,
    private readonly useSymmetry: boolean,
  ) {
    const { tree, top, time } = session;
    const [reached, modules] = [elementsBelow(tree, top), new Set(moduleGates(tree, top))];
    this.findings = { tree, text, time, reached, modules, figures: new Map(), importance: new Map(), gap: '' };
    this.heading = tree.elements[top].nameSpan;
  }

  advice(progress: Progress): Advice {
    const gap = hasPassed(progress, STAGES_FOR_FIGURES) ? 'no figures in the time given' : 'being analysed…';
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
    if (this.useSymmetry) findings.symmetry = session.symmetry(budget);
    return findings.symmetry?.complete !== false;
  }

  private findHints(budget: Budget): void {
    for (const search of this.session.hintSearches(this.text, this.useSymmetry)) this.diagnostics.push(search(budget));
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
