// Circuits that sort: output i is true when more than i inputs are.
import { range } from '../../../core/collections.js';
import { NEVER, type Netlist, type Wire } from './netlist.js';

export type Sorter = (netlist: Netlist, wires: readonly Wire[]) => Wire[];

/** Beyond this, the third stage of Schnieber, Froehlich and Drechsler does not sort. See docs/votes.md. */
export const LARGEST_MODULE = 16;

/** Sorts halves until they fit the given sorter, and merges them. Each merge adds a logarithmic depth. */
export function inBlocks(most: number, sortBlock: Sorter): Sorter {
  const sort: Sorter = (netlist, wires) => {
    if (wires.length <= most) return sortBlock(netlist, wires);
    const middle = Math.ceil(wires.length / 2);
    return merge(netlist, sort(netlist, wires.slice(0, middle)), sort(netlist, wires.slice(middle)));
  };
  return sort;
}

/** Batcher's odd-even merge, of lists of any lengths. */
function merge(netlist: Netlist, first: readonly Wire[], second: readonly Wire[]): Wire[] {
  if (first.length === 0 || second.length === 0) return [...first, ...second];
  if (first.length === 1 && second.length === 1) return netlist.compare(first[0], second[0]);
  const [[greatest, ...evens], odds] = [0, 1].map(parity => {
    const isTaken = (_: Wire, at: number): boolean => at % 2 === parity;
    return merge(netlist, first.filter(isTaken), second.filter(isTaken));
  });
  const pairs = Math.min(evens.length, odds.length);
  const compared = range(pairs).flatMap(at => netlist.compare(odds[at], evens[at]));
  return [greatest, ...compared, ...odds.slice(pairs), ...evens.slice(pairs)];
}

/** The paper's Module(n): that of the next power of two, with false for the inputs that are missing. */
export function threeStageModule(netlist: Netlist, inputs: readonly Wire[]): Wire[] {
  if (inputs.length < 2) return [...inputs];
  const bits = Math.ceil(Math.log2(inputs.length));
  const places = range(2 ** bits);
  const wires = places.map(place => inputs[place] ?? NEVER);
  for (let bit = 1; bit < wires.length; bit *= 2)
    for (const place of places)
      if (!(place & bit)) [wires[place], wires[place | bit]] = netlist.compare(wires[place], wires[place | bit]);
  const parts = range(bits + 1).map(ones =>
    threeStageModule(
      netlist,
      wires.filter((_, place) => onesIn(place) === ones),
    ),
  );
  return (bits < 3 ? parts.flat() : thirdStage(netlist, parts)).slice(0, inputs.length);
}

/** `parts` are sorted each. The first three and the last three of their wires are final already. */
function thirdStage(netlist: Netlist, parts: readonly Wire[][]): Wire[] {
  const all = parts.flat();
  const half = (all.length - 6) / 2;
  const taken = parts.map((_, part): number => (part === 1 ? 2 : 0));
  const interleaved = range(2 * half).map(at => {
    const part = onesIn(at < half ? 2 * at + 4 : 2 * (at - half) + 3);
    return parts[part][taken[part]++];
  });
  const allBefore = (end: number): Wire => netlist.tree('and', interleaved.slice(0, end));
  const anyFrom = (start: number): Wire => netlist.tree('or', interleaved.slice(start));
  const middle = range(2 * half).map(at => {
    if (at < half - 1) return netlist.or(allBefore(at + 1), interleaved[at + 1]);
    if (at > half) return netlist.and(interleaved[at - 1], anyFrom(at));
    return netlist[at < half ? 'or' : 'and'](allBefore(half), anyFrom(half));
  });
  return [...all.slice(0, 3), ...middle, ...all.slice(-3)];
}

export function onesIn(bits: number): number {
  let count = 0;
  for (let rest = bits; rest !== 0; rest &= rest - 1) count++;
  return count;
}
