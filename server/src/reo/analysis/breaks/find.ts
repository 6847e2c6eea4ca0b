// Finds the expressions that break a symmetry of ids. Each suspect is neutralised on a copy of the text, which is then
// read, built and searched like any other, and is blamed only if the proved group grows.
import { attempt, type Budget } from '../../../core/budget.js';
import { groupBy, range, unique } from '../../../core/collections.js';
import { encloses, type Edit, type Snapshot, type Span } from '../../../core/text.js';
import { orbitSets } from '../../../groups/group.js';
import { hasPool } from '../../../groups/shape.js';
import { valuePointsOf } from '../ids/coding.js';
import { ownersOf } from '../ids/owners.js';
import { LIMITS } from '../limits.js';
import { valueCountOf } from '../rules/rule.js';
import { idSearchOf, isLargest, type CircuitSymmetry } from '../symmetry/find.js';
import type { Globals } from '../values/globals.js';
import { suspectsIn, type Fault, type Suspect, type SuspectKind } from './suspects.js';

export interface Break {
  readonly fault: Fault;
  /** In reading order. The group grows that much only if all of them go. */
  readonly spans: readonly Span[];
  readonly before: CircuitSymmetry;
  readonly after: CircuitSymmetry;
}

/** The symmetry of the edited text. None if that text has a new error. */
type Rebuild = (edits: readonly Edit[]) => CircuitSymmetry | undefined;

const MOST_CAUSES_TRIED = 6;
/** Each place of a cause is tried on its own, so that none is blamed for nothing. */
const MOST_PLACES_OF_A_CAUSE = 6;
const FAULTS: readonly Fault[] = ['order', 'literal', 'start', 'arithmetic'];

export function findBreaks(
  before: CircuitSymmetry,
  globals: Globals,
  snapshot: Snapshot,
  rebuild: Rebuild,
  budget: Budget,
): Break[] {
  return causesIn(before, globals, snapshot, budget)
    .slice(0, MOST_CAUSES_TRIED)
    .flatMap(cause => blame(cause, before, rebuild) ?? []);
}

/** A cause is all that treats one kind in one way: every `<` on it, or every mention of one id. The likeliest come first. */
function causesIn(symmetry: CircuitSymmetry, globals: Globals, snapshot: Snapshot, budget: Budget): Suspect[][] {
  const { netlist, order, isStateful, idObstacle } = symmetry;
  if (idObstacle !== undefined || isLargest(order, symmetry)) return [];
  const search = idSearchOf(symmetry, globals, budget);
  if (search.kind !== 'result') return [];
  const { circuit } = search.value;
  const orbits = orbitSets(symmetry.group, netlist.instances.length);
  const splitSizes = [
    ...groupBy(
      range(netlist.instances.length).filter(isStateful),
      own => netlist.instances[own].placement?.part.statement,
    ).values(),
    ...groupBy(
      range(netlist.instances.length).filter(isStateful),
      own => netlist.instances[own].component.prototype?.declaration,
    ).values(),
  ].flatMap(copies => (unique(copies.map(copy => orbits.find(copy))).length > 1 ? [copies.length] : []));
  const suspects = splitSizes.length > 0 ? suspectsIn(circuit, globals, snapshot).filter(isPlausible) : [];
  if (suspects.length === 0) return [];
  // Without the whole group, growth might only be the luck of a second search.
  const groups = attempt(() =>
    [true, false].map(keeps =>
      search.value.groupFor({ keepsStart: keeps, keepsFlow: keeps }, budget.withWork(LIMITS.idWork)),
    ),
  );
  if (groups.kind !== 'result' || !groups.value[0].complete) return [];
  const ofSteps = orbitSets(groups.value[1].group, circuit.pointCount);
  // Where the steps take every id to every other, as in a ring, no rule has singled one out.
  const isUniform = ({ home }: SuspectKind): boolean =>
    home !== undefined && unique(valuePointsOf(home.kind).map(point => ofSteps.find(point))).length === 1;
  const causes = groupBy(
    suspects.filter(({ fault, kind }) => fault === 'start' || !isUniform(kind)),
    ({ fault, kind, value }) => `${kind.key} ${value ?? fault}`,
  );
  const misfit = ({ kind }: Suspect): number =>
    Math.min(...splitSizes.map(size => Math.abs(size - valueCountOf(kind))));
  return [...causes.values()]
    .map(cause => cause.filter(own => !cause.some(other => other !== own && overlaps(own, other, cause))))
    .filter(cause => cause.length > 0 && cause.length <= MOST_PLACES_OF_A_CAUSE)
    .sort(([a], [b]) => misfit(a) - misfit(b) || FAULTS.indexOf(a.fault) - FAULTS.indexOf(b.fault));
}

/** Two literals are a pair of tags sooner than the ids of two copies. */
function isPlausible({ kind }: Suspect): boolean {
  return kind.slot?.enumeration === undefined || valueCountOf(kind) > 2;
}

/** Whether the other's edit replaces the text that this one edits. Of two for the same text, the first stays. */
function overlaps(own: Suspect, other: Suspect, cause: readonly Suspect[]): boolean {
  const [inner, outer] = [own, other].map(({ edits }) => edits.at(-1)!.span);
  return encloses(outer, inner) && (!encloses(inner, outer) || cause.indexOf(other) < cause.indexOf(own));
}

function blame(cause: readonly Suspect[], before: CircuitSymmetry, rebuild: Rebuild): Break | undefined {
  const without = (suspects: readonly Suspect[]): CircuitSymmetry | undefined => rebuild(mergedEdits(suspects));
  const after = without(cause);
  if (!after || after.order <= before.order || !renames(after, cause[0].kind)) return undefined;
  let needed = cause;
  for (const suspect of cause) {
    const others = needed.filter(other => other !== suspect);
    if (others.length > 0 && without(others)?.order === after.order) needed = others;
  }
  const rules = needed.filter(({ fault }) => fault !== 'start');
  // A ring has to start somewhere.
  if (rules.length === 0 && !hasPool(after.group, after.isStateful)) return undefined;
  const sorted = [
    ...rules.toSorted((a, b) => a.span.start - b.span.start),
    ...needed.filter(own => !rules.includes(own)),
  ];
  return { fault: sorted[0].fault, spans: sorted.map(({ span }) => span), before, after };
}

/** Two new choices for a transition that had none share one `choose`. */
function mergedEdits(suspects: readonly Suspect[]): Edit[] {
  const edits = groupBy(
    suspects.flatMap(own => own.edits),
    ({ span }) => `${span.uri} ${span.start} ${span.end}`,
  );
  return [...edits.values()].map(own => ({
    span: own[0].span,
    text: own
      .map(({ text }) => text)
      .join('')
      .replaceAll(': choose ', ', '),
  }));
}

/** A counter whose `+ 1` is gone also makes its copies alike, but the larger group then renames none of its values. */
function renames({ ids, isStateful }: CircuitSymmetry, { home }: SuspectKind): boolean {
  return !home || (ids !== undefined && ownersOf(ids, isStateful).has(ids.circuit.kindsOf(home.instance)(home.slot)!));
}
