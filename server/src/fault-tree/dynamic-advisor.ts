import type { Advice } from '../core/advice.js';
import type { Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import type { Advisor, Progress, Stage } from '../core/stages.js';
import type { Span } from '../core/text.js';
import { dynamicPresentationOf, type DynamicFindings } from './advice/dynamic-findings.js';
import { spareWarnings } from './advice/dynamic-refusals.js';
import { gatesWithLenses, NOT_ANALYSED } from './advice/findings.js';
import { isSettled } from './analysis/dynamic/estimate.js';
import { cheapEstimate, dynamicHintSearches } from './dynamic-extras.js';
import type { DynamicSession } from './dynamic-session.js';

/** What needs no Markov model comes first, so that a large one does not hold it up. */
export class DynamicAdvisor implements Advisor {
  readonly heading: Span;
  readonly stages: readonly Stage[] = [
    { what: 'the checks of the tree', run: budget => this.findObstacles(budget) },
    { what: 'the symmetry', run: budget => this.findSymmetry(budget) },
    { what: 'some hints', run: budget => this.findHints(budget) },
    { what: 'the top event', run: budget => this.findTop(budget) },
    { what: 'the MTTF', run: budget => this.findMttf(budget) },
    { what: 'some gates', run: budget => this.findGates(budget) },
  ];
  private readonly findings: DynamicFindings;
  private readonly diagnostics: Diagnostic[][] = [];
  private isRefused = false;

  constructor(
    private readonly session: DynamicSession,
    text: string,
    private readonly useSymmetry: boolean,
  ) {
    const { tree, top, time } = session;
    this.findings = { tree, text, top, time, estimates: new Map() };
    this.heading = tree.elements[top].nameSpan;
  }

  advice({ isFinal }: Progress): Advice {
    const shown = dynamicPresentationOf(this.findings, gate => this.gapOf(gate, isFinal));
    return { ...shown, diagnostics: this.diagnostics.flat(), refactorings: [], checks: [] };
  }

  private gapOf(gate: number, isFinal: boolean): string {
    const isTop = gate === this.session.top;
    if (this.isRefused) return isTop ? NOT_ANALYSED : 'No figures';
    if (!isFinal) return 'being analysed…';
    return isTop ? 'no figures in the time given' : 'Analyse this gate';
  }

  private findObstacles(budget: Budget): void {
    const obstacles = this.session.obstacles(budget);
    this.isRefused = obstacles.length > 0;
    this.diagnostics.push(obstacles, spareWarnings(this.session.tree));
  }

  private findSymmetry(budget: Budget): boolean {
    if (this.useSymmetry) this.findings.symmetry = this.session.symmetry(budget);
    return this.findings.symmetry?.complete !== false;
  }

  private findHints(budget: Budget): void {
    if (!this.useSymmetry) return;
    for (const search of dynamicHintSearches(this.session, this.findings.text)) this.diagnostics.push(search(budget));
  }

  private findTop(budget: Budget): boolean {
    const { session, findings } = this;
    if (session.obstacles(budget).length > 0) return true;
    const estimate = session.unreliability(budget);
    findings.estimates.set(session.top, estimate);
    findings.size = session.size(budget);
    return isSettled(estimate);
  }

  private findMttf(budget: Budget): boolean {
    const { session, findings } = this;
    if (!findings.estimates.has(session.top)) return true;
    findings.mttf = session.mttf(budget);
    return !findings.mttf || isSettled(findings.mttf);
  }

  private findGates(budget: Budget): void {
    const { session, findings } = this;
    if (this.isRefused) return;
    for (const gate of gatesWithLenses(session.tree, session.top).slice(1)) {
      const estimate = cheapEstimate(session, gate, this.useSymmetry, budget);
      if (estimate) findings.estimates.set(gate, estimate);
    }
  }
}
