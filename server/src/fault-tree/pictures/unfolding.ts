// Which parts of a tree a picture shows. A shared gate is drawn once, and elsewhere as a transfer.
import { groupBy } from '../../core/collections.js';
import { MOST_MARKS, type PictureRequest } from '../../core/picture.js';
import { roleOf } from '../analysis/symmetry/structure.js';
import type { FaultTree } from '../model.js';

export interface Spot {
  readonly id: string;
  readonly parent?: Spot;
  /** The element that is drawn, and then the mirror images that it stands for. */
  readonly members: readonly number[];
  readonly state: 'leaf' | 'open' | 'closed' | 'repeated' | 'left-out';
}

export interface Unfolding {
  /** Each after its parent, and siblings in the order of the text. */
  readonly spots: readonly Spot[];
  /** Whether a gate stays closed although it was asked for. */
  readonly isCut: boolean;
}

export interface Wishes extends Pick<PictureRequest, 'opened' | 'opensAll'> {
  /** Inputs of one gate that share a value are drawn as one. */
  readonly twinKeyOf: (element: number) => unknown;
  /** Gates that must be open, unless the user has closed them. */
  readonly needed: ReadonlySet<number>;
}

/** A tree is as wide as its leaves, and a page holds about this many. */
export const LEAVES_ON_A_PAGE = 16;
const MOST_INPUTS = 40;

export function unfold({ elements }: FaultTree, roots: readonly number[], wishes: Wishes): Unfolding {
  const { opened = {}, opensAll, twinKeyOf, needed } = wishes;
  const inputsOf = (element: number): number[][] => {
    const own = elements[element];
    if (own.kind !== 'gate') return [];
    const places = groupBy(own.inputs.keys(), at => `${roleOf(own, at)} ${String(twinKeyOf(own.inputs[at]))}`);
    return [...places.values()].map(twins => twins.map(at => own.inputs[at]));
  };
  const pending: Omit<Spot, 'state' | 'id'>[] = [];
  const spots: Spot[] = [];
  const [drawn, ids] = [new Set<number>(), new Set<string>()];
  const enqueue = (groups: readonly number[][], parent?: Spot): void => {
    for (const members of groups.slice(0, MOST_INPUTS)) pending.push({ parent, members });
    if (groups.length > MOST_INPUTS)
      leftOut.add(pending.push({ parent, members: groups.slice(MOST_INPUTS).flat() }) - 1);
  };
  const leftOut = new Set<number>();
  enqueue([...groupBy(roots, twinKeyOf).values()]);
  let [leaves, isCut] = [pending.length, false];
  for (const [at, { parent, members }] of pending.entries()) {
    const { name, kind } = elements[members[0]];
    let id = `:${name}`;
    while (ids.has(id)) id = `${id}:${parent?.id}`;
    ids.add(id);
    const inputs = leftOut.has(at) || drawn.has(members[0]) ? [] : inputsOf(members[0]);
    const gain = Math.min(inputs.length, MOST_INPUTS + 1) - 1;
    const choice = Object.hasOwn(opened, name) ? opened[name] : undefined;
    // What the user opens leaves the rest as it was.
    const isUsual = !parent || needed.has(members[0]) || leaves + gain <= LEAVES_ON_A_PAGE;
    const isWanted = inputs.length > 0 && (choice ?? (opensAll || isUsual));
    const fits = 2 * (pending.length + gain + 1) <= MOST_MARKS;
    const gateState = drawn.has(members[0]) ? 'repeated' : isWanted && fits ? 'open' : 'closed';
    const spot: Spot = {
      id,
      parent,
      members,
      state: leftOut.has(at) ? 'left-out' : kind === 'gate' ? gateState : 'leaf',
    };
    spots.push(spot);
    isCut ||= isWanted && !fits;
    if (!leftOut.has(at)) drawn.add(members[0]);
    if (inputs.length > 0 && isUsual) leaves += gain;
    if (spot.state === 'open') enqueue(inputs, spot);
  }
  return { spots, isCut };
}
