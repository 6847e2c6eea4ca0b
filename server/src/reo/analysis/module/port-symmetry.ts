// Which permutations of its ports a module cannot tell apart (the thesis's Definition 7.4).
import type { Budget } from '../../../core/budget.js';
import { Numbering, range, unique } from '../../../core/collections.js';
import { findAutomorphisms } from '../../../groups/automorphisms.js';
import { GraphBuilder } from '../../../groups/graph.js';
import { generatorsOf } from '../../../groups/group.js';
import type { Direction } from '../../model.js';
import { SILENT } from '../automaton.js';

interface Row {
  readonly state: number;
  readonly next: number;
  readonly flow: readonly number[];
}

const MOST_COLOURINGS = 120;
const SEARCH_WORK = 2_000_000;

/**
 * The first colouring gives one colour to ports that can be swapped on their own. Any others are its images under
 * symmetries that move several ports at once, such as the exchange of two lanes.
 */
export function portColourings(
  directions: readonly Direction[],
  rows: readonly Row[],
  budget: Budget,
): { colourings: number[][]; isExact: boolean } {
  const profiles = new Numbering<string>();
  const profile = directions.map((direction, port) =>
    profiles.of(
      direction +
        rows
          .flatMap(({ state, next, flow }) => (flow[port] === SILENT ? [] : [`${state}>${next}:${flow[port]}`]))
          .sort()
          .join(),
    ),
  );
  const rowKey = ({ state, next }: Row, flow: readonly number[]): string => `${state}>${next}:${flow.join()}`;
  const rowKeys = new Set(rows.map(row => rowKey(row, row.flow)));
  const canSwap = (a: number, b: number): boolean =>
    profile[a] === profile[b] &&
    rows.every(
      row =>
        row.flow[a] === row.flow[b] || rowKeys.has(rowKey(row, row.flow.with(a, row.flow[b]).with(b, row.flow[a]))),
    );
  const leaders: number[] = [];
  const swappable = directions.map((_, port) => {
    budget.checkCancelled();
    return leaders.find(leader => canSwap(leader, port)) ?? leaders[leaders.push(port) - 1];
  });
  if (unique(profile).length === leaders.length) return { colourings: [swappable], isExact: true };

  const { generators, complete } = portPermutations(profile, rows, budget);
  const colourings = new Map([[swappable.join(), swappable]]);
  for (const colouring of colourings.values()) {
    for (const generator of generators) {
      const image = generator.map(port => colouring[port]);
      colourings.set(image.join(), image);
    }
    if (colourings.size > MOST_COLOURINGS) return { colourings: [swappable], isExact: false };
  }
  return { colourings: [...colourings.values()], isExact: complete };
}

function portPermutations(
  profile: readonly number[],
  rows: readonly Row[],
  budget: Budget,
): { generators: number[][]; complete: boolean } {
  const portCount = profile.length;
  const builder = new GraphBuilder(portCount + rows.length);
  const [steps, data] = [new Numbering<string>(), new Numbering<number>()];
  rows.forEach(({ flow }, row) =>
    flow.forEach((value, port) => value !== SILENT && builder.addEdge(port, portCount + row, data.of(value))),
  );
  const colours = Int32Array.from([
    ...profile,
    ...rows.map(({ state, next }) => portCount + steps.of(`${state}>${next}`)),
  ]);
  const { group, complete } = findAutomorphisms({ graph: builder.build(), colours }, budget.withWork(SEARCH_WORK));
  budget.check();
  const generators = [...generatorsOf(group)].map(({ from, to }) => {
    const images = range(portCount);
    for (let at = 0; at < from.length; at++) if (from[at] < portCount) images[from[at]] = to[at];
    return images;
  });
  return { generators, complete };
}
