// Variables and constraints by orbit, folded and cut until they can be read.
import { groupBy, range, unique } from '../../core/collections.js';
import { MOST_MARKS, type Link } from '../../core/picture.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import type { Specification } from '../model.js';
import { frameOf, shapeOf, shortNames } from './bundle-shapes.js';
import { foldingsOf, idsByVariable, isOdd, tiesOf, type Bundle, type Folding } from './bundles.js';
import type { Drawn } from './drawn.js';
import { membersOf, type Findings, type Member } from './members.js';

interface Size {
  readonly shapes: number;
  readonly ties: number;
}

/** Beyond the first a diagram is folded unasked, and beyond the second it is folded further. */
const PLAIN: Size = { shapes: 12, ties: 12 };
const EASY: Size = { shapes: 24, ties: 36 };
const READABLE: Size = { shapes: 80, ties: 60 };
/** For a user who wants it unfolded. The rest of the marks is for frames. */
const POSSIBLE: Size = { shapes: MOST_MARKS / 3, ties: (2 * MOST_MARKS) / 3 - 4 };

export function drawOrbits(specification: Specification, findings: Findings, wantsFolded?: boolean): Drawn {
  const members = membersOf(specification, findings);
  const singles = members.map(member => [member]);
  const isFolded = wantsFolded || !fits(singles, wantsFolded === undefined ? PLAIN : POSSIBLE);
  const { bundles: all, note }: Folding = isFolded ? easiestFolding(members) : { bundles: singles };
  const most = isFolded ? READABLE : POSSIBLE;
  const kept = new Set(all.toSorted((a, b) => urgencyOf(b) - urgencyOf(a)).slice(0, most.shapes));
  const bundles = all.filter(bundle => kept.has(bundle));
  const ties = tiesOf(bundles);
  const links = firstTies(bundles, ties, most.ties);

  const orbits = groupBy(members, ({ orbit }) => orbit);
  const drawnOrbits = unique(bundles.flatMap(([{ orbit }]) => orbit ?? []));
  const shapes = bundles.map(bundle => {
    const [{ orbit }] = bundle;
    if (orbit === undefined) return shapeOf(specification, bundle);
    return shapeOf(specification, bundle, { number: drawnOrbits.indexOf(orbit), size: orbits.get(orbit)!.length });
  });
  const frames = unique(bundles.map(([{ family }]) => family)).map(frameOf);
  const legend = drawnOrbits.map(orbit => listed(shortNames(orbits.get(orbit)!), 3));

  const plainCount = specification.constraints.length - members.filter(own => own.variable === undefined).length;
  const tieCount = ties.flat().length;
  const unmarked = findings.nearMisses.filter(({ message }) => !members.some(({ nearMiss }) => nearMiss === message));
  const notes = [
    ...unmarked.map(({ message }) => `Near miss: ${message}`),
    wantsFolded === false && isFolded && 'Folded, since it is too large to draw in full.',
    bundles.some(bundle => bundle.length > 1 && bundle[0].orbit === undefined) && note!,
    plainCount > 0 && `Not drawn: ${counted(plainCount, 'constraint that is', 'constraints that are')} plainly true.`,
    bundles.length < all.length && `Cut: only ${bundles.length} of ${formatCount(all.length)} shapes are drawn.`,
    links.length < tieCount &&
      `Cut: only ${links.length} of ${formatCount(tieCount)} ties are drawn. A constraint has all its ties or none.`,
  ].filter(own => own !== false);

  const variableIds = idsByVariable(bundles);
  const changed = (values: readonly number[], before: readonly number[] = values): string[] =>
    unique(values.flatMap((value, own) => (value === before[own] ? [] : (variableIds.get(own) ?? []))));
  return {
    figure: { kind: 'diagram', flow: 'right', shapes, links, frames, orbits: legend },
    notes,
    isFolded,
    litBy: states => [[], ...states.map((values, at) => changed(values, states[at - 1]))],
  };
}

function fits(bundles: readonly Bundle[], most: Size): boolean {
  return bundles.length <= most.shapes && tiesOf(bundles).flat().length <= most.ties;
}

function easiestFolding(members: readonly Member[]): Folding {
  const foldings = foldingsOf(members);
  return foldings.find(({ bundles }) => fits(bundles, EASY)) ?? foldings.at(-1)!;
}

/** What is odd is cut last, and before that the variables, and the orbits. */
function urgencyOf(bundle: Bundle): number {
  const [{ variable, orbit }] = bundle;
  return isOdd(bundle) ? 3 : variable !== undefined ? 2 : Number(orbit !== undefined);
}

function firstTies(bundles: readonly Bundle[], ties: readonly Link[][], most: number): Link[] {
  const order = range(bundles.length).sort(
    (a, b) => urgencyOf(bundles[b]) - urgencyOf(bundles[a]) || ties[a].length - ties[b].length,
  );
  let room = most;
  const kept = new Set<number>();
  for (const at of order) {
    if (ties[at].length > room) continue;
    room -= ties[at].length;
    kept.add(at);
  }
  return ties.filter((_, at) => kept.has(at)).flat();
}
