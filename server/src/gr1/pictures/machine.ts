// A strategy as a diagram, with states that behave alike merged, and cut where it would be unreadable.
import type { Budget } from '../../core/budget.js';
import { compareSequences, groupBy, unique } from '../../core/collections.js';
import type { Link, Shape } from '../../core/picture.js';
import { counted, formatCount } from '../../core/wording.js';
import type { Specification } from '../model.js';
import { valuesInBrief } from '../writing/values.js';
import { coverOf } from './conditions.js';
import { firstLines, type Drawn } from './drawn.js';
import { isWhole, type ListedNode, type Listing } from './listing.js';
import { merge, type Merging } from './merging.js';

const MOST_STATES = 20;
const MOST_LINKS = 40;
/** Labels lie along the flow, so a longer machine grows too wide. */
const MOST_STATES_IN_A_ROW = 4;
const MOST_LINES_IN_A_STATE = 6;
const MOST_LINES_ON_A_LINK = 4;
const LONGEST_LINE = 32;
const MOST_CONDITIONS_DESCRIBED = 32;
const CUT = 'cut';

export function drawMachine(specification: Specification, listing: Listing, budget: Budget): Drawn {
  const { variables, picker, nodes } = listing;
  const merging = merge(listing, budget);
  const { blocks, merged } = merging;
  const drawn = firstBlocks(merged, blocks);
  const idOf = (block: number): string => (drawn.has(block) ? `state ${block}` : CUT);
  const spansByName = new Map(specification.constraints.map(({ name, span }) => [name, span]));

  const shapes = [...drawn].map((block): Shape => {
    const { kind, label, description, blamed } = merged[block];
    const spans = unique(blamed.map(name => spansByName.get(name)!));
    return { kind, id: idOf(block), label: firstLines(label, MOST_LINES_IN_A_STATE), description, spans };
  });
  const links = [...drawn].flatMap(block => {
    const { successors, isPartial } = merged[block];
    const targets = groupBy(successors, next => idOf(blocks[next]));
    if (isPartial) targets.set(CUT, []);
    return [...targets].map(([to, own]) =>
      to === CUT
        ? step(idOf(block), to, [], `Where the other ${picker}s lead is not drawn.`)
        : conditionalStep(idOf(block), to, listing, own, budget),
    );
  });
  if (nodes[0].kind !== 'start') {
    shapes.unshift({ kind: 'start', id: 'start', label: [], description: 'Start', spans: [] });
    links.unshift(step('start', idOf(0), [], 'The first move.'));
  }
  if (links.some(({ to }) => to === CUT))
    shapes.push({ kind: 'cut', id: CUT, label: ['not drawn'], description: 'The rest of the machine.', spans: [] });

  const notes = notesOn(
    listing,
    merging,
    [...drawn].map(block => merged[block]),
    links,
  );

  const places = new Map(specification.variables.map(({ name }, at) => [name, at]));
  const litBy: Drawn['litBy'] = states => {
    const ids = new Set([...shapes, ...links].map(({ id }) => id));
    const lit = [[idOf(0)]];
    let node: number | undefined = 0;
    for (const state of states) {
      const values = variables.map(({ name }) => state[places.get(name)!]);
      node =
        node === undefined
          ? node
          : nodes[node].successors.find(next => compareSequences(nodes[next].values, values) === 0);
      const to = node === undefined ? CUT : idOf(blocks[node]);
      lit.push([to, linkId(lit.at(-1)![0], to)]);
    }
    return lit.map(own => own.filter(id => ids.has(id)));
  };
  return {
    figure: {
      kind: 'diagram',
      flow: shapes.length > MOST_STATES_IN_A_ROW ? 'down' : 'right',
      shapes,
      links,
      frames: [],
      orbits: [],
    },
    notes,
    litBy,
  };
}

function notesOn(
  listing: Listing,
  { merged, isOverlaid }: Merging,
  drawn: readonly ListedNode[],
  links: readonly Link[],
): string[] {
  const [all, distinct, shown] = [listing.nodes, merged, drawn].map(
    own => own.filter(({ kind }) => kind.endsWith('state')).length,
  );
  const [inStates, onLinks] =
    listing.picker === 'input' ? ['outputs', 'inputs'] : ['inputs that the environment plays', 'answers of the system'];
  const extent = isWhole(listing)
    ? `${shown} of ${counted(distinct, 'state')}`
    : `${counted(shown, 'state')} and some links`;
  return [
    `A state shows the ${inStates}, without the Booleans that are false. A link shows the ${onLinks}.`,
    links.some(({ label }) => label.some(line => /![^&]*\.\./.test(line))) &&
      'A ! before a range makes each of its variables false.',
    isWhole(listing) &&
      distinct < all &&
      `States that behave alike are merged: ${formatCount(all)} into ${formatCount(distinct)}.`,
    isOverlaid && 'A link holds only where its inputs keep the assumptions, which may depend on the step before.',
    links.some(({ to }) => to === CUT) && `Cut: only the beginning is drawn, with ${extent}.`,
  ].filter(note => note !== false);
}

/** Breadth first, for as long as the states and the links among them are few enough. */
function firstBlocks(merged: readonly ListedNode[], blocks: readonly number[]): Set<number> {
  const targets = merged.map(({ successors }) => unique(successors.map(next => blocks[next])));
  const drawn = new Set<number>();
  const met = new Set([0]);
  for (const block of met) {
    if (merged[block].kind === 'cut') continue;
    drawn.add(block);
    const linkCount = [...drawn].flatMap(from => unique(targets[from].map(to => (drawn.has(to) ? to : -1)))).length;
    if (drawn.size > MOST_STATES || linkCount > MOST_LINKS) {
      drawn.delete(block);
      break;
    }
    for (const next of targets[block]) met.add(next);
  }
  return drawn;
}

function conditionalStep(from: string, to: string, listing: Listing, targets: readonly number[], budget: Budget): Link {
  const { variables, picker, nodes } = listing;
  const rows = targets.map(next =>
    nodes[next].values.map((value, at) => (variables[at].role === picker ? value : null)),
  );
  const alternatives = coverOf(variables, rows, budget).map(own => valuesInBrief(variables, own, picker));
  const lines = alternatives.flatMap((own, at) => wrapped(own, at > 0 ? '| ' : ''));
  const described = firstLines(
    alternatives.map(own => own.join(' & ') || 'any'),
    MOST_CONDITIONS_DESCRIBED,
  );
  return step(from, to, firstLines(lines, MOST_LINES_ON_A_LINK), `On the ${picker}s: ${described.join(' | ')}`);
}

function wrapped([first = 'any', ...others]: readonly string[], opening: string): string[] {
  const lines = [opening + first];
  for (const conjunct of others) {
    const longer = `${lines.at(-1)} & ${conjunct}`;
    if (longer.length <= LONGEST_LINE) lines[lines.length - 1] = longer;
    else lines.push(`& ${conjunct}`);
  }
  return lines;
}

function step(from: string, to: string, label: readonly string[], description: string): Link {
  return { kind: 'step', id: linkId(from, to), from, to, label, description, spans: [] };
}

function linkId(from: string, to: string): string {
  return `${from} to ${to}`;
}
