import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { randomSource, times } from '../support/random.js';
import { declared, rowOf, run, SEEDS, treeOfSets } from './comparing.js';
import { minimalRows, randomTree } from './random-trees.js';

function randomParity(seed) {
  const random = randomSource(seed);
  const events = times(4, at => `e${at}`);
  const [a, b] = times(2, () => random.shuffled(events).slice(0, random.int(2, 4)));
  const isNegated = random.chance(0.5);
  const text = `toplevel T; T ${isNegated ? 'not' : 'or'} G; G xor A B; A xor ${a.join(' ')}; B xor ${b.join(' ')};
    ${declared(4)}`;
  const table = times(16, row => ([...a, ...b].filter(name => row & rowOf([name])).length % 2 === 1) !== isNegated);
  return { text, events, table };
}

test('every finding agrees with the truth table, by each method', () => {
  const methods = new Set();
  for (const seed of SEEDS.flatMap(own => [2 * own, 2 * own + 1])) {
    const { text, events, table } =
      seed % 8 === 1 ? randomParity(seed) : randomTree(seed, { isCoherent: seed % 4 === 0 });
    const { fields } = run('audit', text, { failingStates: 200 });
    const rows = times(table.length);
    const failing = rows.filter(row => table[row]);
    const frozen = isFailed =>
      events.filter(name => failing.length > 0 && failing.every(row => (row & rowOf([name])) > 0 === isFailed));
    const minimal = minimalRows(table);
    expect(fields, `seed ${seed}`).toMatchObject({
      canFail: failing.length > 0,
      frozen: { failed: frozen(true), working: frozen(false) },
      uniqueCutSet: minimal.length === 1 ? events.filter(name => minimal[0] & rowOf([name])) : null,
      monotone: failing.every(row => events.every((_, bit) => table[row | (1 << bit)])),
      affine: rows.every(row =>
        events.every((_, bit) => (table[row] ^ table[row ^ (1 << bit)]) === (table[0] ^ table[1 << bit])),
      ),
      allFailingStates: true,
    });
    // Events that the top does not reach are in no state.
    const reached = rowOf(fields.failingStates.flat()) | rowOf(fields.frozen.working);
    const key = row => events.map((_, bit) => (row >> bit) & 1).join('');
    const states = fields.failingStates.map(rowOf);
    expect(states.map(key), `seed ${seed}`).toEqual([...new Set(failing.map(row => key(row & reached)))].sort());
    methods.add(fields.method);
  }
  expect([...methods].sort()).toEqual(['affine', 'bdd', 'monotone']);
});

test('a coherent tree is audited on a budget in which no BDD fits', () => {
  const random = randomSource(1);
  const sets = times(400, () => random.shuffled(times(150)).slice(0, 3));
  const budget = () => new Budget().withWork(100_000);
  expect(run('analyze', treeOfSets(sets, 150), { budget: budget() }).status).toBe('unanswered');
  const { fields, status } = run('audit', treeOfSets(sets, 150), { failingStates: 20, budget: budget() });
  expect([status, fields.failingStates.length, fields.allFailingStates]).toEqual(['fine', 20, false]);
  for (const state of fields.failingStates)
    expect(sets.some(set => set.every(at => state.includes(`e${at}`)))).toBe(true);
});
