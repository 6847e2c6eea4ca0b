// Groups and cut sets in the user's own words.
import pluralize from 'pluralize';
import { counted, formatCount, listed } from '../../core/wording.js';
import { binomial, product } from '../../groups/group.js';
import { formatOrder, shapesOf } from '../../groups/shape.js';
import type { CutSetOrbit } from '../analysis/symmetry/cut-set-orbits.js';
import type { TreeSymmetry } from '../analysis/symmetry/detect.js';
import type { FaultTree } from '../model.js';

export function namesOf({ elements }: FaultTree, members: readonly number[]): string[] {
  return members.map(member => elements[member].name);
}

export function orderInWords({ group, blocks, complete, order }: TreeSymmetry): string {
  const isFormulaShort = group.length <= 4;
  const words = isFormulaShort ? formatOrder(shapesOf(group, point => blocks[point]?.kind === 'event')) : undefined;
  return `${complete ? '' : 'at least '}${words && words.length <= 40 ? words : formatCount(order)}`;
}

/** `any 2 of these 6 pumps (Pump1, Pump2 and 4 more): 15 sets`. */
export function orbitInWords(tree: FaultTree, orbit: CutSetOrbit): string {
  return `${choicesInWords(tree, orbit)}: ${counted(orbit.size, 'set')}`;
}

export function choicesInWords(tree: FaultTree, { choices, size }: CutSetOrbit): string {
  const isChoice = ({ count, among }: CutSetOrbit['choices'][number]): boolean => count < among.length;
  const parts = [
    ...choices.filter(choice => !isChoice(choice)).flatMap(({ among }) => namesOf(tree, among)),
    ...choices.filter(isChoice).map(({ count, among }) => {
      const names = namesOf(tree, among);
      return `any ${count} of these ${formatCount(names.length)} ${nounFor(names)} (${listed(names, 4)})`;
    }),
  ];
  const images = size / product(choices.map(({ count, among }) => binomial(among.length, count))) - 1n;
  const mirrored =
    images > 0n ? `, or ${images === 1n ? 'its mirror image' : `one of its ${formatCount(images)} mirror images`}` : '';
  return `${listed(parts, 12)}${mirrored}`;
}

function nounFor(names: readonly string[]): string {
  const stems = new Set(names.map(name => /^([A-Za-z][a-z]{2,})[ _-]?(\d+|[A-Z])$/.exec(name)?.[1].toLowerCase()));
  const [stem] = stems;
  return stems.size === 1 && stem ? pluralize(stem) : 'events';
}
