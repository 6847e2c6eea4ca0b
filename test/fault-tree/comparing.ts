import { Budget } from '../../server/src/core/budget.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { times } from '../support/random.js';
import { sourceOf } from './random-trees.js';

export const SEEDS = times(Number(process.env.SYMLENS_SEEDS ?? 60));

export const run = (command, text, { budget = new Budget(), ...options } = {}) =>
  faultTree.run(command, sourceOf(text), { useSymmetry: true, definitions: new Map(), ...options }, budget);

export const rowOf = names => names.reduce((row, name) => row | (1 << Number(name.slice(1))), 0);

/** The row with each bit moved to its image. */
export const moved = (row, images) => images.reduce((sofar, image, bit) => sofar | (((row >> bit) & 1) << image), 0);

export const declared = count => times(count, at => `e${at} prob=0.1;`).join('\n');

/** An OR of ANDs, over e0, e1 and so on. */
export const treeOfSets = (sets, count) =>
  `toplevel T; T or ${sets.map((_, at) => `s${at}`).join(' ')};
  ${sets.map((set, at) => `s${at} and ${set.map(own => `e${own}`).join(' ')};`).join('\n')} ${declared(count)}`;

export const ring = (size, first = 0) => times(size, at => [first + at, first + ((at + 1) % size)]);
