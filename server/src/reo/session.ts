// The path from text to result that the editor and the command line share.
import { attempt, type Budget, type Outcome } from '../core/budget.js';
import { getOrAdd } from '../core/collections.js';
import { distinct, type Diagnostic, type Fix } from '../core/diagnostic.js';
import { filesOfSnapshot } from '../core/files.js';
import type { Source } from '../core/formalism.js';
import { applyEdits, textAt, type Edit } from '../core/text.js';
import { hasPool } from '../groups/shape.js';
import {
  blockedDiagnostics,
  brokenDiagnostic,
  nearMissDiagnostic,
  witnessDiagnostics,
} from './advice/symmetry-diagnostics.js';
import { findBreaks, type Break } from './analysis/breaks/find.js';
import { BuiltModel, type Subject } from './analysis/built-model.js';
import { MixedExport, reversal } from './analysis/circuit/exports.js';
import type { Definition, Layout } from './analysis/circuit/layout.js';
import { LIMITS } from './analysis/limits.js';
import { findNearMisses, type NearMiss } from './analysis/near-miss/find.js';
import { countCircuit, type CircuitCounts } from './analysis/planner/counting.js';
import { findSymmetry, findSymmetryOfSteps, type CircuitSymmetry } from './analysis/symmetry/find.js';
import { AlignedModel } from './analysis/twins/align.js';
import type { Type } from './analysis/values/types.js';
import { overridesOf } from './language/overrides.js';
import { readModel, type Reading } from './language/read.js';
import type { Property } from './model.js';
import { bindProperty, propertiesOf, subjectOfProperty, type BoundProperty } from './properties.js';

const MOST_ARGUMENT_LISTS = 4;
const MOST_JOINS_TRIED = 4;

/** One version of one model. Each result is worked out when it is first asked for. */
export class Session {
  readonly reading: Reading;
  private built?: { model?: BuiltModel };
  private readonly counts = new Map<Definition, Outcome<CircuitCounts>>();
  private readonly symmetries = new Map<Definition, CircuitSymmetry>();
  private readonly misses = new Map<Definition, NearMiss[]>();
  private readonly breaks = new Map<Definition, Break[]>();

  constructor(
    readonly source: Source,
    private readonly budget: Budget,
    private readonly options: {
      definitions?: ReadonlyMap<string, string>;
      certificationWork?: number;
      useSymmetry?: boolean;
    } = {},
  ) {
    this.reading = readModel(source.uri, source.text, source.files, source.appendix);
  }

  /** None if the text cannot be read whole. */
  get model(): BuiltModel | undefined {
    if (!this.built) {
      const declarations = this.reading.lower();
      const program = declarations && {
        uri: this.source.uri,
        declarations,
        overrides: overridesOf(this.options.definitions ?? new Map(), declarations, this.reading.names),
      };
      // With symmetry off, no answer may rest on the proof that two modules are twins.
      const Model = this.options.useSymmetry === false ? BuiltModel : AlignedModel;
      this.built = { model: program && new Model(program, this.budget) };
    }
    return this.built.model;
  }

  /** The circuits of the model, a recursive one with only the outermost of its many argument lists. */
  get circuits(): Subject[] {
    const all = this.model?.subjects.filter(({ definition }) => definition.kind === 'layout') ?? [];
    return all.filter(
      (subject, at) =>
        all.slice(at + 1).filter(other => other.declaration === subject.declaration).length < MOST_ARGUMENT_LISTS,
    );
  }

  /** Whether behaviour might show more symmetry, given more work. */
  get isUncertified(): boolean {
    return [...this.symmetries.values()].some(symmetry => symmetry.isUncertified);
  }

  symmetryOf({ definition }: Subject): CircuitSymmetry {
    return getOrAdd(this.symmetries, definition, () => this.detect(this.model!, definition));
  }

  /** None if the steps alone have no more symmetry, or if that work does not show it. */
  symmetryOfSteps(subject: Subject, work: number = LIMITS.idWork): CircuitSymmetry | undefined {
    const budget = this.budget.withShareOfTheTime(0.25).withWork(work);
    const outcome = attempt(() => findSymmetryOfSteps(this.symmetryOf(subject), this.model!.globals, budget));
    return outcome.kind === 'result' ? outcome.value : undefined;
  }

  countsOf(subject: Subject, budget: Budget): Outcome<CircuitCounts> {
    return getOrAdd(this.counts, subject.definition, () =>
      attempt(() => countCircuit(this.symmetryOf(subject), budget)),
    );
  }

  propertiesAbout({ definition }: Subject): Property[] {
    return propertiesOf(this).filter(property => subjectOfProperty(this, property)?.definition === definition);
  }

  bind(property: Property): BoundProperty {
    return bindProperty(this, property);
  }

  /** What evaluation finds, beyond what reading found. */
  buildDiagnostics(): Diagnostic[] {
    const { model } = this;
    if (!model) return [];
    const errors = model.errors.flatMap(error => {
      const diagnostics = model.errorDiagnostics(error);
      const fixes = error instanceof MixedExport ? this.reversals(error) : undefined;
      return fixes ? diagnostics.map(item => ({ ...item, fixes })) : diagnostics;
    });
    return distinct([...errors, ...model.warnings()]);
  }

  blocked(): Diagnostic[] {
    const used = new Set(
      this.circuits.flatMap(({ definition }) =>
        definition.kind === 'layout' ? definition.parts.map(part => part.definition) : [],
      ),
    );
    // What a circuit exports to another circuit is not the model's interface, and one layout is one cause.
    const outermost = new Map(
      this.circuits
        .toReversed()
        .filter(({ definition }) => !used.has(definition))
        .map(subject => [subject.definition, subject]),
    );
    return [...outermost.values()].flatMap(subject => blockedDiagnostics(subject, this.symmetryOf(subject)));
  }

  /** Where no repair and no expression is to blame, a witness at least says how a copy differs. */
  nearMisses(): Diagnostic[] {
    const subjects = this.circuits.filter(({ declaration }) => declaration.kind === 'circuit');
    const nearMisses = subjects.flatMap(subject => this.nearMissesOf(subject)).map(nearMissDiagnostic);
    if (nearMisses.length > 0) return distinct(nearMisses);
    const dataType = (): Type => this.model!.globals.dataType();
    return distinct(
      subjects
        .filter(subject => this.symmetryOf(subject).witnesses.length > 0 && this.breaksOf(subject).length === 0)
        .flatMap(subject => witnessDiagnostics(this.symmetryOf(subject), dataType())),
    );
  }

  nearMissesOf(subject: Subject): NearMiss[] {
    const { definition } = subject;
    if (definition.kind !== 'layout') return [];
    return getOrAdd(this.misses, definition, () =>
      findNearMisses(
        definition,
        this.symmetryOf(subject),
        this.reading.snapshot,
        edits => this.symmetryAfter(definition, edits),
        this.budget,
      ).filter(nearMiss => !this.removesToken(subject, nearMiss)),
    );
  }

  brokenSymmetries(): Diagnostic[] {
    // An outer circuit comes later, and its figures are those of the whole model.
    const breaks = this.circuits.toReversed().flatMap(subject => this.breaksOf(subject));
    return distinct(breaks.map(own => brokenDiagnostic(own, this.reading.snapshot)));
  }

  /** What the repair of a near miss would win back as well is left to that hint. */
  private breaksOf(subject: Subject): Break[] {
    const { definition, declaration } = subject;
    if (definition.kind !== 'layout') return [];
    return getOrAdd(this.breaks, definition, () =>
      findBreaks(
        this.symmetryOf(subject),
        this.model!.globals,
        this.reading.snapshot,
        edits => this.symmetryAfter(definition, edits)?.[1],
        this.budget,
      ).filter(
        ({ after }) =>
          declaration.kind !== 'circuit' || this.nearMissesOf(subject).every(miss => miss.after.order < after.order),
      ),
    );
  }

  /** A ring whose stations differ only in their initial states holds a token, and would be dead without it. */
  private removesToken(subject: Subject, { after }: NearMiss): boolean {
    const steps = this.symmetryOfSteps(subject);
    return steps !== undefined && !hasPool(steps.group, steps.isStateful) && steps.order >= after.orderWithInterface;
  }

  private symmetryAfter(layout: Layout, edits: readonly Edit[]): [Layout, CircuitSymmetry] | undefined {
    const model = this.rebuild(edits);
    const edited = model?.counterpartOf(layout);
    return edited && [edited, this.detect(model!, edited)];
  }

  /** The model that the edited text would be, unless the edits bring a new error. */
  rebuild(edits: readonly Edit[]): BuiltModel | undefined {
    const { uri, files } = this.source;
    const snapshot = applyEdits(this.reading.snapshot, edits);
    const edited = new Session(
      { uri, text: snapshot.get(uri)!, files: filesOfSnapshot(snapshot, files.libraryFolder) },
      this.budget,
      this.options,
    );
    const isWorse =
      edited.reading.diagnostics.length > this.reading.diagnostics.length ||
      (edited.model?.errors.length ?? Infinity) > this.model!.errors.length;
    return isWorse ? undefined : edited.model;
  }

  private detect(model: BuiltModel, definition: Definition): CircuitSymmetry {
    const budget = this.budget.withShareOfTheTime(0.5);
    return findSymmetry(model.netlistOf(definition), model.globals, budget, this.options.certificationWork);
  }

  private reversals({ suspects }: MixedExport): Fix[] {
    const text = (span: Edit['span']): string => textAt(this.reading.snapshot, span);
    const each = suspects.flatMap(join => {
      const edits = reversal(join, text);
      return edits ? [{ title: `Reverse ${text(join.span)}`, edits }] : [];
    });
    const together =
      each.length > 1 ? [{ title: `Reverse these ${each.length} joins`, edits: each.flatMap(fix => fix.edits) }] : [];
    return [...each.slice(0, MOST_JOINS_TRIED), ...together].filter(({ edits }) => {
      const outcome = attempt(() => this.rebuild(edits));
      return (
        outcome.kind === 'result' &&
        outcome.value !== undefined &&
        outcome.value.errors.length < this.model!.errors.length
      );
    });
  }
}
