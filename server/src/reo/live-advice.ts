import { NO_ADVICE, type Advice, type Check, type Hover, type Lens, type Refactoring } from '../core/advice.js';
import { attempt, type Budget } from '../core/budget.js';
import { groupBy, unique } from '../core/collections.js';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import type { AdviceOptions, Source } from '../core/formalism.js';
import { encloses, type Span } from '../core/text.js';
import { listed } from '../core/wording.js';
import { idHovers } from './advice/ids.js';
import { lensOf, withoutRepeats } from './advice/lenses.js';
import { OrbitAdvice, type Counting } from './advice/orbits.js';
import { openCheck } from './advice/verdicts.js';
import type { Subject } from './analysis/built-model.js';
import { areIsomorphic } from './analysis/symmetry/detect.js';
import type { CircuitSymmetry } from './analysis/symmetry/find.js';
import { circuitHeadings, propertyHeadings } from './language/outline.js';
import { loopProposals } from './language/roll-loops.js';
import { originOf } from './origin.js';
import { bindProperty, checkProperty, fairnessDiagnostics, propertiesOf, type BoundProperty } from './properties.js';
import { Session } from './session.js';
import { twinHints } from './twins.js';

const MOST_LOOPS_CHECKED = 8;
/** What certifying behaviour may cost before the first hints go out without it. */
const FIRST_CERTIFICATION_WORK = 40_000;
/** The same for the symmetry of the steps alone, where the lens would otherwise say that none was found. */
const FIRST_WORK_ON_STEPS = 200_000;

export function* advise(source: Source, options: AdviceOptions, budget: Budget): Generator<Partial<Advice>, void> {
  const { useSymmetry } = options;
  if (options.depth === 'deep')
    return yield* new Advisor(new Session(source, budget, { useSymmetry }), options).deepAdvice(budget);
  const first = new Advisor(new Session(source, budget, { certificationWork: FIRST_CERTIFICATION_WORK }), options);
  yield* first.hints(budget);
  const refactorings = attempt(() => provedLoops(first.session, budget));
  if (refactorings.kind === 'result') yield { refactorings: refactorings.value };
  if (first.session.isUncertified) yield* new Advisor(new Session(source, budget), options).hints(budget);
}

class Advisor {
  private readonly uri: string;
  private readonly steps = new Map<Subject['definition'], CircuitSymmetry | undefined>();
  private bound?: BoundProperty[];

  constructor(
    readonly session: Session,
    private readonly options: AdviceOptions,
  ) {
    this.uri = session.source.uri;
  }

  /** The lens goes out first, since the marks rest on trial edits, each of which costs as much again. */
  *hints(budget: Budget): Generator<Partial<Advice>, void> {
    const { session, options } = this;
    const first = attempt(() => {
      for (const subject of this.subjects().filter(own => session.symmetryOf(own).order === 1n))
        this.steps.set(subject.definition, session.symmetryOfSteps(subject, FIRST_WORK_ON_STEPS));
      return this.annotations();
    });
    if (first.kind === 'out-of-budget') {
      yield { ...NO_ADVICE, diagnostics: [this.unanswered('This model was not analysed', first.reason)] };
      return;
    }
    yield first.value;
    const { useSymmetry, findNearMisses, findBrokenSymmetry } = options;
    const marks = (what: string, isWanted: boolean, find: () => Diagnostic[]): Diagnostic[] => {
      const outcome = attempt(() => (isWanted ? find() : []));
      return outcome.kind === 'result' ? outcome.value : [this.unanswered(what, outcome.reason)];
    };
    yield {
      diagnostics: [
        ...marks('This model was not checked', true, () => this.findings()),
        ...marks('Near misses were not looked for', useSymmetry && findNearMisses, () => [
          ...session.nearMisses(),
          ...twinHints(session, budget),
        ]),
        ...marks('Expressions that break a symmetry were not looked for', useSymmetry && findBrokenSymmetry, () =>
          session.brokenSymmetries(),
        ),
      ],
    };
    const later = attempt(() => (this.findSteps() ? this.annotations() : undefined));
    if (later.kind === 'result' && later.value) yield later.value;
  }

  *deepAdvice(budget: Budget): Generator<Partial<Advice>, void> {
    const { session, options } = this;
    const subjects = this.subjects();
    this.findSteps();
    const [orbits, ids] = [subjects.map(subject => this.orbitsOf(subject)), this.idHovers()];
    const counts = new Map<Subject, Counting>();
    const sizeOf = (subject: Subject): number => session.symmetryOf(subject).netlist.instances.length;
    for (const subject of subjects.toSorted((a, b) => sizeOf(a) - sizeOf(b))) {
      counts.set(subject, session.countsOf(subject, budget.withSeconds(options.deepSeconds)));
      yield { hovers: [...orbits.flatMap((own, at) => own.hovers(counts.get(subjects[at]) ?? 'pending')), ...ids] };
    }
    const properties = this.properties();
    const checks = this.openChecks(properties);
    for (const own of properties) {
      const { check } = checkProperty(session, own, options.useSymmetry, budget.withSeconds(options.deepSeconds));
      checks[checks.findIndex(({ span }) => span.start === check.span.start)] = check;
      yield { checks: [...checks] };
    }
  }

  /** Tells whether it found a symmetry of the steps that was not known. */
  private findSteps(): boolean {
    const open = this.subjects().filter(({ definition }) => !this.steps.get(definition));
    for (const subject of open) this.steps.set(subject.definition, this.session.symmetryOfSteps(subject));
    return open.some(({ definition }) => this.steps.get(definition));
  }

  private orbitsOf(subject: Subject): OrbitAdvice {
    return new OrbitAdvice(subject, this.session.symmetryOf(subject), this.uri, this.steps.get(subject.definition));
  }

  private idHovers(): Hover[] {
    const { session, steps, uri } = this;
    const symmetries = this.subjects().map(own => steps.get(own.definition) ?? session.symmetryOf(own));
    return session.model ? idHovers(symmetries, session.model.program, uri) : [];
  }

  private unanswered(what: string, reason: string): Diagnostic {
    return diagnostic('limit/budget', { uri: this.uri, start: 0, end: 0 }, `${what}, because ${reason}.`);
  }

  private subjects(): Subject[] {
    return this.options.useSymmetry
      ? this.session.circuits.filter(({ declaration }) => declaration.span.uri === this.uri)
      : [];
  }

  private properties(): BoundProperty[] {
    this.bound ??= propertiesOf(this.session)
      .filter(({ span }) => span.uri === this.uri)
      .map(property => bindProperty(this.session, property));
    return this.bound;
  }

  private openChecks(properties: readonly BoundProperty[]): Check[] {
    return propertyHeadings(this.session.reading).map(({ name, span }) => {
      const isSound = properties.some(({ property, bound }) => bound && property.name.span.start === span.start);
      if (!isSound) return openCheck({ text: name, span }, 'unanswered', 'not checked until the errors are fixed');
      return this.options.deepSeconds > 0
        ? openCheck({ text: name, span }, 'pending', 'being checked…')
        : openCheck({ text: name, span }, 'unanswered', 'not checked');
    });
  }

  private findings(): Diagnostic[] {
    const { session, options } = this;
    return [
      ...session.buildDiagnostics(),
      ...fairnessDiagnostics(session),
      ...this.properties().flatMap(({ diagnostics }) => diagnostics),
      ...(options.useSymmetry ? session.blocked() : []),
    ];
  }

  private annotations(): Omit<Advice, 'refactorings' | 'diagnostics'> {
    const { session, options } = this;
    const subjects = this.subjects();
    const orbits = subjects.map(subject => this.orbitsOf(subject).advice(options.deepSeconds > 0 ? 'pending' : 'off'));
    const inlays = groupBy(
      orbits.flatMap(own => own.inlays),
      ({ span }) => span.end,
    );
    const labelled = subjects.map(subject => ({
      label: subject.label,
      lens: lensOf(subject, session.symmetryOf(subject), this.steps.get(subject.definition)),
    }));
    const lenses = options.useSymmetry ? [...withoutRepeats(labelled), ...this.placeholders(subjects)] : [];
    return {
      lenses: [...this.originLens(), ...lenses],
      // A circuit that is used with several lists of arguments has several sizes at one place.
      inlays: [...inlays.values()].map(all => ({ ...all[0], label: listed(unique(all.map(({ label }) => label)), 3) })),
      hovers: [...orbits.flatMap(own => own.hovers), ...this.idHovers()],
      highlights: orbits.flatMap(own => own.highlights),
      checks: this.openChecks(this.properties()),
    };
  }

  private originLens(): Lens[] {
    const origin = originOf(this.uri, this.session.source.text);
    return origin
      ? [{ span: { uri: this.uri, start: 0, end: 0 }, title: 'Check this reduction', comparesWith: origin }]
      : [];
  }

  /** Every circuit keeps a lens, so that the text does not jump while it is being typed. */
  private placeholders(subjects: readonly Subject[]): Lens[] {
    const { reading, model } = this.session;
    const isSound = reading.diagnostics.length === 0 && model?.errors.length === 0;
    const hasLens = (span: Span): boolean =>
      subjects.some(({ declaration }) => declaration.name.span.start === span.start);
    const title = isSound
      ? 'Symmetry depends on the arguments: use this circuit, or give it some in an ALIAS'
      : 'Symmetry unknown until the errors are fixed';
    return circuitHeadings(reading)
      .filter(({ span, isAlias }) => !hasLens(span) && !(isAlias && isSound))
      .map(({ span }) => ({ span, title }));
  }
}

/** A loop is offered only if every layout of its circuit stays the same circuit. */
function provedLoops(session: Session, budget: Budget): Refactoring[] {
  const { model } = session;
  if (!model) return [];
  return loopProposals(session.reading)
    .slice(0, MOST_LOOPS_CHECKED)
    .filter(({ span, edits }) => {
      const layouts = model.layouts.filter(({ circuit }) => encloses(circuit.span, span));
      const rolled = layouts.length > 0 ? session.rebuild(edits) : undefined;
      return (
        rolled &&
        layouts.every(layout => {
          const counterpart = rolled.counterpartOf(layout);
          return counterpart && areIsomorphic(model.netlistOf(layout), rolled.netlistOf(counterpart), budget);
        })
      );
    });
}
