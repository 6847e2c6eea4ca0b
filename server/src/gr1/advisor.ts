import { NO_ADVICE, type Advice, type Hover, type Lens } from '../core/advice.js';
import type { Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import type { AdviceOptions } from '../core/formalism.js';
import { hasPassed, type Advisor, type Progress, type Stage } from '../core/stages.js';
import type { Span } from '../core/text.js';
import { counted, markdownBlock } from '../core/wording.js';
import { coreDiagnostics } from './advice/cores.js';
import { groupInWords, orderInWords, verdictInWords } from './advice/group-words.js';
import { orbitAdvice } from './advice/orbits.js';
import type { Core } from './analysis/diagnosis/core.js';
import type { Symmetry } from './analysis/symmetry/detect.js';
import type { Session } from './session.js';
import { writeCounterStrategy } from './writing/counter-strategy.js';

const STAGES_FOR_A_VERDICT = 2;

export class SpecificationAdvisor implements Advisor {
  readonly heading: Span;
  readonly stages: readonly Stage[] = [
    { what: 'the symmetry', run: budget => this.findSymmetry(budget) },
    { what: 'the verdict', run: budget => void (this.isRealizable = this.session.solution(budget).isRealizable) },
    { what: 'the core', run: budget => this.findCore(budget) },
    { what: 'the orbits and their hints', run: budget => this.findSymmetryHints(budget) },
    { what: 'the warnings', run: budget => this.keepIfWhole(this.session.warnings(budget)) },
    { what: 'the counter-strategy', run: budget => this.findCounterStrategy(budget) },
  ];
  private readonly diagnostics: Diagnostic[] = [];
  private symmetry?: Symmetry;
  private constraintOrbits: readonly (readonly number[])[] = [];
  private isRealizable?: boolean;
  private core?: Core;
  private story?: Hover;

  constructor(
    private readonly session: Session,
    private readonly options: AdviceOptions,
  ) {
    this.heading = session.specification.nameSpan;
  }

  advice(progress: Progress): Advice {
    const { specification } = this.session;
    const { symmetry, core, story } = this;
    const orbits = symmetry ? orbitAdvice(specification, symmetry, this.constraintOrbits) : NO_ADVICE;
    const isCoreKnown = core && (core.isMinimal || progress.done > STAGES_FOR_A_VERDICT);
    return {
      ...NO_ADVICE,
      ...orbits,
      hovers: [...orbits.hovers, ...(story ? [story] : [])],
      lenses: this.lenses(progress),
      diagnostics: [...(isCoreKnown ? coreDiagnostics(specification, core) : []), ...this.diagnostics],
    };
  }

  private lenses(progress: Progress): Lens[] {
    const { specification } = this.session;
    const { heading: span, symmetry, isRealizable } = this;
    const lenses: Lens[] = [{ span, title: this.verdictTitle(progress), reportsOn: specification.name }];
    if (symmetry && symmetry.order > 1n)
      lenses.push({
        span,
        title: `${groupInWords(specification, symmetry)} · group order ${orderInWords(specification, symmetry)}`,
      });
    return isRealizable ? [...lenses, { span, title: 'Synthesize', synthesizes: true }] : lenses;
  }

  private verdictTitle(progress: Progress): string {
    const { isRealizable, core } = this;
    if (isRealizable === undefined)
      return hasPassed(progress, STAGES_FOR_A_VERDICT) ? 'No verdict in the time given · Solve' : 'Being solved…';
    const words = verdictInWords(this.session.specification, isRealizable);
    const verdict = `${words[0].toUpperCase()}${words.slice(1)}`;
    const isVacuous = this.diagnostics.some(({ code }) => code === 'spec/unsatisfiable-assumptions');
    if (isRealizable) return isVacuous ? `⚠ ${verdict}, but the assumptions cannot hold` : `✓ ${verdict}`;
    const size =
      core?.isMinimal && core.guarantees.length > 0 ? ` · core of ${counted(core.guarantees.length, 'guarantee')}` : '';
    return `✗ ${verdict}${size} · Show why`;
  }

  private findSymmetry(budget: Budget): boolean {
    this.symmetry = this.session.symmetry(budget);
    return this.symmetry.complete || !this.options.useSymmetry;
  }

  private findCore(budget: Budget): boolean {
    if (this.isRealizable === false) this.core = this.session.core(budget);
    return this.core?.isMinimal !== false;
  }

  private findSymmetryHints(budget: Budget): boolean {
    const { session, options } = this;
    const isWhole = this.keepIfWhole(session.falseAnnotations(budget));
    this.constraintOrbits = session.constraintOrbits(budget);
    if (options.useSymmetry && options.findNearMisses) this.diagnostics.push(...session.nearMisses(budget));
    budget.check();
    return isWhole;
  }

  /** While the user types, a search that was cut short is left to the longer run, and not reported. */
  private keepIfWhole(found: readonly Diagnostic[]): boolean {
    const isCut = (own: Diagnostic): boolean => own.code === 'limit/budget';
    const isLastTry = this.options.depth === 'deep' || this.options.deepSeconds === 0;
    this.diagnostics.push(...found.filter(own => isLastTry || !isCut(own)));
    return !found.some(isCut);
  }

  private findCounterStrategy(budget: Budget): void {
    if (!this.core) return;
    const text = writeCounterStrategy(this.session.counterStrategy(budget), 'text');
    this.story = { spans: [this.heading], markdown: markdownBlock(text, 'text'), followsNames: true };
  }
}
