import { expect, test } from 'vitest';
import { bestOrder, guaranteedFactor } from '../../server/src/bdd/best-order.js';
import { Manager } from '../../server/src/bdd/manager.js';
import { Budget } from '../../server/src/core/budget.js';
import { faultTree } from '../../server/src/fault-tree/index.js';
import { example } from '../support/models.js';
import { permutations, randomSource, times } from '../support/random.js';
import { randomTree, sourceOf } from './random-trees.js';

const run = (text, { budget = new Budget(), ...options } = {}) =>
  faultTree.run('order', sourceOf(text), { useSymmetry: true, definitions: new Map(), ...options }, budget);

/** From the truth table: the distinct functions, up to negation, that read the variable of their level. */
function sizeIn(table, order) {
  const bit = (row, at) => ((row >> (order.length - 1 - at)) & 1) << order[at];
  let rests = [times(2 ** order.length, row => +table[order.reduce((all, _, at) => all | bit(row, at), 0)]).join('')];
  let size = 0;
  while (rests[0].length > 1) {
    const halves = rests.map(rest => [rest.slice(0, rest.length / 2), rest.slice(rest.length / 2)]);
    size += halves.filter(([low, high]) => low !== high).length;
    rests = [...new Set(halves.flat().map(half => (half[0] === '0' ? half : half.replace(/./g, own => 1 - own))))];
  }
  return size;
}

const leastSize = (table, count) => Math.min(...[...permutations(times(count))].map(order => sizeIn(table, order)));

test('at epsilon 0 the order of a random tree is the best of all, with symmetry and without', () => {
  for (const seed of times(60)) {
    const { text, table, events } = randomTree(seed, { mostEvents: 5 });
    const { order } = run(text, { useSymmetry: seed % 4 > 0 }).fields;
    expect(order.size, text).toBe(leastSize(table, events.length));
    expect(
      sizeIn(
        table,
        order.events.map(name => events.indexOf(name)),
      ),
      text,
    ).toBe(order.size);
  }
});

test('without a good order to start from, the search keeps its guarantee on random functions', () => {
  let relaxed = 0;
  for (const seed of times(40)) {
    const random = randomSource(seed);
    const table = times(32, () => random.chance(0.3));
    const manager = new Manager(new Budget());
    const variables = manager.addVariables(5);
    const bdd = manager.any(
      times(32)
        .filter(row => table[row])
        .map(row =>
          manager.cube(
            variables,
            variables.map(at => (row >> at) % 2 === 1),
          ),
        ),
    );
    const known = { variables: bdd.support(), size: Infinity };
    const least = leastSize(table, 5);
    for (const epsilon of [0, 0.1, 1]) {
      const { size, variables: order } = bestOrder(bdd, { epsilon, known, keyOf: set => set.toSorted().join() });
      expect(sizeIn(table, order), `${seed}`).toBe(size);
      expect(size, `${seed}`).toBeLessThanOrEqual(least * guaranteedFactor(epsilon, 5));
      relaxed += size > least;
    }
  }
  expect(relaxed).toBeGreaterThan(0);
  expect([0.05, 0.1, 0.4].map(epsilon => +guaranteedFactor(epsilon, 25).toPrecision(2))).toEqual([1.8, 3.1, 57]);
});

test('symmetry prunes the search, and a search that is cut short claims no guarantee', () => {
  const text = example('signal-pairs.dft');
  const [pruned, whole] = [true, false].map(useSymmetry => run(text, { useSymmetry }).fields.order);
  expect(pruned).toMatchObject({ size: whole.size, leastPossible: whole.size, factor: 1 });
  expect(pruned.size).toBeLessThan(pruned.sizeBefore / 3);
  expect(pruned.expanded).toBeLessThan(whole.expanded / 5);
  const cut = run(text, { useSymmetry: false, budget: new Budget().withWork(4000) });
  expect(cut).toMatchObject({ status: 'unanswered', fields: { order: { factor: null, leastPossible: 10 } } });
});
