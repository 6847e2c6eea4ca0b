import { NO_ADVICE, type Advice, type Lens, type Refactoring } from '../core/advice.js';
import { attempt, type Budget } from '../core/budget.js';
import { getOrAdd, groupBy } from '../core/collections.js';
import { diagnostic } from '../core/diagnostic.js';
import type { AdviceOptions, Source } from '../core/formalism.js';
import { encloses, type Span } from '../core/text.js';
import { listed } from '../core/wording.js';
import { lensOf } from './advice/lenses.js';
import { OrbitAdvice, type Counting } from './advice/orbits.js';
import type { Subject } from './analysis/built-model.js';
import type { Definition } from './analysis/circuit/layout.js';
import { exploreQuotient } from './analysis/states/explore.js';
import { areIsomorphic } from './analysis/symmetry/detect.js';
import { circuitHeadings } from './language/outline.js';
import { loopProposals } from './language/roll-loops.js';
import { Session } from './session.js';

const MOST_LOOPS_CHECKED = 8;

export function* advise(source: Source, options: AdviceOptions, budget: Budget): Generator<Partial<Advice>> {
  const session = new Session(source, budget);
  const own = (): Subject[] =>
    options.useSymmetry ? session.circuits.filter(({ declaration }) => declaration.span.uri === source.uri) : [];
  if (options.depth === 'deep') {
    yield* withStateCounts(session, own(), source.uri, options, budget);
    return;
  }
  const hints = attempt(() => quickAdvice(session, own(), source.uri, options));
  if (hints.kind === 'out-of-budget') {
    yield {
      ...NO_ADVICE,
      diagnostics: [
        diagnostic(
          'limit/budget',
          { uri: source.uri, start: 0, end: 0 },
          `This model was not analysed, because ${hints.reason}.`,
        ),
      ],
    };
    return;
  }
  const nearMisses = attempt(() => (options.useSymmetry && options.findNearMisses ? session.nearMisses() : []));
  const more =
    nearMisses.kind === 'result'
      ? nearMisses.value
      : [
          diagnostic(
            'limit/budget',
            { uri: source.uri, start: 0, end: 0 },
            `Near misses were not looked for, because ${nearMisses.reason}.`,
          ),
        ];
  yield { ...hints.value, diagnostics: [...hints.value.diagnostics, ...more] };
  const refactorings = attempt(() => provedLoops(session, budget));
  if (refactorings.kind === 'result') yield { refactorings: refactorings.value };
}

function quickAdvice(session: Session, subjects: readonly Subject[], uri: string, options: AdviceOptions): Advice {
  const orbits = subjects.map(subject =>
    new OrbitAdvice(subject, session.symmetryOf(subject), uri).advice(options.deepSeconds > 0 ? 'pending' : 'off'),
  );
  const inlays = groupBy(
    orbits.flatMap(own => own.inlays),
    ({ span }) => span.end,
  );
  return {
    diagnostics: [...session.buildDiagnostics(), ...(options.useSymmetry ? session.blocked() : [])],
    lenses: options.useSymmetry
      ? [...subjects.map(subject => lensOf(subject, session.symmetryOf(subject))), ...placeholders(session, subjects)]
      : [],
    // A circuit that is used with several lists of arguments has several sizes at one place.
    inlays: [...inlays.values()].map(all => ({
      ...all[0],
      label: listed([...new Set(all.map(({ label }) => label))], 3),
    })),
    hovers: orbits.flatMap(own => own.hovers),
    highlights: orbits.flatMap(own => own.highlights),
    refactorings: [],
  };
}

/** Every circuit keeps a lens, so that the text does not jump while it is being typed. */
function placeholders(session: Session, subjects: readonly Subject[]): Lens[] {
  const isSound = session.reading.diagnostics.length === 0 && session.model?.errors.length === 0;
  const hasLens = (span: Span): boolean =>
    subjects.some(({ declaration }) => declaration.name.span.start === span.start);
  return circuitHeadings(session.reading)
    .filter(({ span, isAlias }) => !hasLens(span) && !(isAlias && isSound))
    .map(({ span }) => ({
      span,
      title: isSound
        ? 'Symmetry depends on the arguments: use this circuit, or give it some in an ALIAS'
        : 'Symmetry unknown until the errors are fixed',
    }));
}

function* withStateCounts(
  session: Session,
  subjects: readonly Subject[],
  uri: string,
  { deepSeconds }: AdviceOptions,
  budget: Budget,
): Generator<Partial<Advice>> {
  const orbits = subjects.map(subject => new OrbitAdvice(subject, session.symmetryOf(subject), uri));
  const counts = new Map<Definition, Counting>();
  for (const subject of subjects.toSorted(
    (a, b) => session.symmetryOf(a).netlist.instances.length - session.symmetryOf(b).netlist.instances.length,
  )) {
    getOrAdd(counts, subject.definition, () =>
      attempt(() => exploreQuotient(session.symmetryOf(subject), budget.withSeconds(deepSeconds))),
    );
    yield { hovers: orbits.flatMap((own, at) => own.hovers(counts.get(subjects[at].definition) ?? 'pending')) };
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
