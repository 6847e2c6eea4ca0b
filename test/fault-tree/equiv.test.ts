import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { openAll } from '../../server/src/cli/inputs.js';
import { mappingOfCutSets } from '../../server/src/fault-tree/analysis/comparison/candidates.js';
import { isProved } from '../../server/src/fault-tree/analysis/comparison/difference.js';
import { example } from '../support/models.js';
import { permutations, randomSource, times } from '../support/random.js';
import { analysed } from './analysis/support.js';
import { declared, moved, ring, rowOf, run, SEEDS, treeOfSets } from './comparing.js';
import { randomTree, sourceOf } from './random-trees.js';

const equiv = (first, second, options = {}, uri = 'file:///models/other.dft') =>
  run('equiv', first, { other: { ...sourceOf(second), uri }, ...options });
const renamed = (first, second, options) => equiv(first, second, { upToRenaming: true, ...options });
const SIZE = 5;
const ROWS = times(2 ** SIZE);
const ORDERS = [...permutations(times(SIZE))];
const weight = row => row.toString(2).replaceAll('0', '').length;

/** With no gate in common with the tree that the table came from. */
function treeOfTable(table) {
  const failing = ROWS.filter(row => table[row]);
  const inputs = row => times(SIZE, bit => `${(row >> bit) & 1 ? 'e' : 'n'}${bit}`).join(' ');
  return `toplevel T; T or never ${failing.map(row => `r${row}`).join(' ')}; never and e0 n0;
    ${failing.map(row => `r${row} and ${inputs(row)};`).join('\n')}
    ${times(SIZE, bit => `n${bit} not e${bit};`).join('\n')} ${declared(SIZE)}`;
}

/** A tree, and a renamed copy of its function in which two rows of one weight may have changed places. */
function randomPair(seed) {
  const random = randomSource(seed);
  const tree = randomTree(seed, { mostEvents: SIZE, isCoherent: seed % 2 === 0 });
  const first = ROWS.map(row => (seed % 5 === 0 ? random.chance(0.5) : tree.table[row % tree.table.length]));
  const images = random.chance(0.2) ? times(SIZE) : random.pick(ORDERS);
  const second = ROWS.map(row => first[moved(row, images)]);
  for (let left = random.pick([0, 0, 1, 3]); left > 0; left--) {
    const a = random.pick(ROWS);
    const b = random.pick(ROWS.filter(row => weight(row) === weight(a)));
    [second[a], second[b]] = [second[b], second[a]];
  }
  return { first, second, texts: [seed % 5 === 0 ? treeOfTable(first) : tree.text, treeOfTable(second)] };
}

test('by names, the verdict and a smallest difference agree with truth tables', () => {
  for (const seed of SEEDS) {
    const { first, second, texts } = randomPair(seed);
    const differing = ROWS.filter(row => first[row] !== second[row]);
    const { fields, status } = equiv(...texts);
    expect([fields.equivalent, status], `seed ${seed}`).toEqual(differing.length ? [false, 'faulty'] : [true, 'fine']);
    if (fields.equivalent) continue;
    const { failed, fails } = fields.distinguishingFailure;
    expect(differing).toContain(rowOf(failed));
    expect(failed.length).toBe(Math.min(...differing.map(weight)));
    expect(fails).toBe(first[rowOf(failed)] ? 'first' : 'second');
  }
});

test('up to renaming, the verdict agrees with trying every permutation, and the mapping holds', () => {
  const kinds = new Set();
  for (const seed of SEEDS) {
    const { first, second, texts } = randomPair(seed);
    const holding = ORDERS.filter(images => ROWS.every(row => first[row] === second[moved(row, images)]));
    const { equivalent, mapping, reason } = renamed(...texts).fields;
    expect(equivalent, `seed ${seed}`).toBe(holding.length > 0);
    kinds.add(reason?.kind);
    if (!equivalent) continue;
    const extended = ORDERS.filter(images =>
      Object.entries(mapping).every(([from, to]) => `e${images[from.slice(1)]}` === to),
    );
    expect(extended.length).toBeGreaterThan(0);
    expect(holding, `seed ${seed}`).toEqual(expect.arrayContaining(extended));
  }
  expect([...kinds]).toEqual(expect.arrayContaining([undefined, 'events', 'cut-sets', 'search']));
});

test('each count that is given as a reason is the true one', () => {
  const reason = (a, b) => renamed(...[a, b].map(own => `toplevel T; ${own} ${declared(3)}`)).fields.reason;
  expect(reason('T or e0 e1;', 'T or e0 e1 e2;')).toMatchObject({ kind: 'events', counts: ['2', '3'] });
  expect(reason('T 2of3 e0 e1 e2;', 'T and e0 e1 e2;')).toMatchObject({ order: 2, counts: ['3', '0'] });
  expect(reason('T xor e0 e1;', 'T or e0 e1;').text).toBe('only the second function is monotone');
  expect(reason('T not G; G and e0 e1 e2;', 'T not G; G or e0 e1 e2;').counts).toEqual(['7', '1']);
});

test('cut sets that are equally many can still lie differently', () => {
  // A ring of 4 and a triangle with a tail have 4 cut sets and 9 failing states each.
  const tailed = treeOfSets([...ring(3), [2, 3]], 4);
  expect(renamed(treeOfSets(ring(4), 4), tailed).fields.reason.kind).toBe('cut-set-structure');
});

test('the blocks alone match shuffled rings, and tell one ring from two', () => {
  const images = randomSource(1).shuffled(times(12));
  const [one, shuffled, two] = [ring(12), ring(12).map(set => set.map(at => images[at])), [...ring(6), ...ring(6, 6)]]
    .map(sets => analysed(treeOfSets(sets, 12)))
    .map(({ logic, tree }) => ({ ...logic, elementCount: tree.elements.length }));
  const budget = new Budget();
  expect(isProved([one, shuffled], mappingOfCutSets([one, shuffled], budget), budget)).toBe(true);
  expect(mappingOfCutSets([one, two], budget)).toBe('none');
});

test('the examples have one function, in either format, and one law that differs', () => {
  const [brake, supplier] = [example('brake.dft'), example('brake-supplier.dft')];
  expect(renamed(brake, supplier).fields).toMatchObject({
    mapping: { ParkingBrake: 'P40', Pedal: 'P10' },
    differentLaws: ['Pedal'],
  });
  const station = example('pumping-station.dft');
  const { fields } = equiv(station, run('convert', station).output, {}, 'file:///models/other.xml');
  expect(fields).toMatchObject({ equivalent: true, differentLaws: [] });
});

test('a dynamic tree, an error or a spent budget gives no verdict', () => {
  const plain = treeOfSets(ring(5), 5);
  for (const [report, status] of [
    [equiv(plain, `toplevel T; T pand a b; a lambda=1; b lambda=1;`), 'unanswered'],
    [equiv(plain, 'toplevel T; T or a b;'), 'faulty'],
    [renamed(plain, treeOfSets(ring(6), 6), { budget: new Budget().withWork(5) }), 'unanswered'],
  ])
    expect(report).toMatchObject({ status, fields: { equivalent: null } });
});

test('two Open-PSA files are two models, and two languages are wrong usage', () => {
  const files = { read: () => '' };
  expect(openAll(['a.xml', 'b.xml'], 'equiv', {}, files)).toHaveLength(2);
  expect(() => openAll(['a.dft', 'b.rsl'], 'equiv', {}, files)).toThrow('different kinds of model');
});
