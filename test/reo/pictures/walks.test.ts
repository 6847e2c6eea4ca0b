import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { CommandRun } from '../../../server/src/reo/commands/command-run.js';
import { walkOf, walksOf } from '../../../server/src/reo/pictures/walks.js';
import { circuit, endlessClock, example, pool } from '../../support/models.js';
import { labelsFrom, opened, randomSystems, stateFrom } from './automaton-support.js';

const MARKS = { ofInstance: at => [`i${at}`], ofNode: at => [`n${at}`], ofPort: (at, port) => [`p${at}.${port}`] };
const walk = (model, id, choices = []) => walkOf(...model, { id, choices }, MARKS);
const stateAt = (circuit, { values }) =>
  stateFrom(
    circuit,
    values.map(({ name, value }) => [name, value]),
  );

function expectRealRun(circuit, moments, { initial, edges, where }) {
  const states = moments.map(moment => stateAt(circuit, moment));
  expect(initial, where).toContain(states[0]);
  moments.slice(1).forEach(({ label, values }, at) => {
    for (const flow of labelsFrom(circuit, label))
      expect([...edges.get(states[at])], where).toContain(`${flow}>${states[at + 1]}`);
    expect(
      values.some(({ isChanged }) => isChanged),
      where,
    ).toBe(states[at] !== states[at + 1]);
  });
  return states;
}

test('simulations of random circuits take real steps, and end only in deadlocks', () => {
  const seen = { dead: 0, starts: 0, listedInFull: 0, reduced: 0 };
  for (const { circuit, random, ...system } of randomSystems()) {
    const { initial, edges, where } = system;
    const model = opened(circuit.text);
    const keys = [];
    let last = walk(model, 'simulate');
    for (; keys.length < 6 && last.choices.length > 0; last = walk(model, 'simulate', keys))
      keys.push(random.pick(last.choices).id);
    expect(last.chosen, where).toEqual(keys);
    expect(last.moments, where).toHaveLength(keys.length + 1);
    const state = expectRealRun(circuit, last.moments.slice(initial.length > 1 ? 1 : 0), system).at(-1);
    expect(last.ending !== undefined, where).toBe(edges.get(state).size === 0);
    if (last.prompt === 'Choose a step.') {
      const offered = last.choices.flatMap(({ id }) => {
        const moment = walk(model, 'simulate', [...keys, id]).moments.at(-1);
        return labelsFrom(circuit, moment.label).map(flow => `${flow}>${stateAt(circuit, moment)}`);
      });
      expect(new Set(offered), where).toEqual(edges.get(state));
      seen.listedInFull++;
    }
    seen.dead += last.ending !== undefined;
    seen.starts += initial.length > 1;
    seen.reduced += /symmetry/.test(last.prompt);
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 3_000_000);

test('counterexamples of random circuits are real runs, which loop or end in a deadlock', () => {
  const seen = { dead: 0, loops: 0 };
  for (const { circuit, ...system } of randomSystems()) {
    const { moments, loopsTo, ending } = walk(opened(`${circuit.text}\nLTL never: F false;`), 'property:never');
    const states = expectRealRun(circuit, loopsTo === undefined ? moments : [...moments, moments[loopsTo]], system);
    if (loopsTo === undefined)
      expect([ending, system.edges.get(states.at(-1)).size], system.where).toEqual([
        'Deadlock: no step is possible.',
        0,
      ]);
    seen[loopsTo === undefined ? 'dead' : 'loops']++;
  }
  for (const count of Object.values(seen)) expect(count, JSON.stringify(seen)).toBeGreaterThan(0);
}, 3_000_000);

test('a step lights what takes part, and 2,000 copies stay short', () => {
  const model = opened(pool(2000));
  const { choices, prompt } = walk(model, 'simulate');
  expect(choices.map(({ label }) => label)).toEqual([
    '{source[0]=0} · slot[0]: full(0)',
    '{source[0]=1} · slot[0]: full(1)',
  ]);
  expect(prompt).toContain('up to symmetry');
  expect(walk(model, 'simulate', [choices[1].id]).moments[1]).toMatchObject({
    lit: ['i0', 'p0.0', 'n0'],
    values: [
      { name: 'slot[0]', value: 'buffer = full, value = 1', isChanged: true },
      { name: 'slot[1..1999]', value: 'buffer = empty, value = 0', isChanged: false },
    ],
  });
});

test('keys survive an edit for as long as they apply', () => {
  const small = opened(pool(3));
  const first = walk(small, 'simulate').choices.find(({ label }) => label.includes('slot[1]')).id;
  const second = walk(small, 'simulate', [first]).choices.find(({ label }) => label.includes('slot[2]')).id;
  expect(walk(opened(pool(50)), 'simulate', [first, second]).chosen).toEqual([first, second]);
  expect(walk(opened(pool(2)), 'simulate', [first, second, first]).chosen).toEqual([first]);
});

test('a search that is cut claims no deadlock', () => {
  const copies = 'for (i = 0; i < 40; i++) new LOSSYSYNC(source[0]; way[i]);';
  const text = `MODULE Never { in: A; }\n${circuit(`${copies} new Never(source[0];);`)}`;
  const { ending, prompt } = walk(opened(text), 'simulate');
  expect([ending, prompt]).toEqual([undefined, expect.stringContaining('There may be one')]);
});

test('a property without a run says why', () => {
  const workers = opened(example('workers.rsl'));
  expect(walksOf(...workers.slice(1)).map(({ id }) => id)).toEqual([
    'simulate',
    'property:can_finish',
    'property:worker_0_works',
  ]);
  expect(walk(workers, 'property:can_finish')).toMatchObject({
    moments: [],
    ending: 'can_finish holds, so there is no counterexample.',
  });
  expect(walk(workers, 'property:other')).toBeUndefined();

  const [run, ...rest] = opened(`${endlessClock}LTL runs: G !deadlock;`);
  const poor = new CommandRun(run.source, run.options, new Budget().withWork(50_000));
  expect(walk([poor, ...rest], 'property:runs')).toMatchObject({
    moments: [],
    ending: 'There is no verdict on runs, because the limit on work was reached.',
  });
});
