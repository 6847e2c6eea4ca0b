import { expect, test } from 'vitest';
import { analyze, run } from '../../support/models.js';
import { times } from '../../support/random.js';

/** Copies go round their states, and only one at a time is past the second. */
function cycle(states, copies, flowInside) {
  const flowFrom = state => (state === 1 ? '{enter}' : state === states - 1 ? '{leave}' : flowInside);
  return `TYPE Data = enum{signal};
    MODULE Worker { out: enter, leave, tick; var: int(0, ${states - 1}) pc := 0;
      ${times(states, state => `pc == ${state} -[${flowFrom(state)}]-> pc := ${(state + 1) % states};`).join('\n')} }
    MODULE Lock { in: enter, leave, tick; var: Bool held := false;
      !held -[{enter}]-> held := true; held -[{leave}]-> held := false; -[{tick}]-> held := held; }
    CIRCUIT main { lock = new Lock(a, b, c); for (i = 0; i < ${copies}; i++) w[i] = new Worker(; a, b, c); }`;
}

const verdict = (model, text) =>
  run('verify', model, { formulas: [{ logic: 'LTL', name: 'p', text }] }).fields.properties[0];

test.each([
  [9, 20],
  [12, 200],
  [20, 200],
])(
  'a block of %i states is counted in a pool of %i',
  (states, copies) => {
    const model = cycle(states, copies, '{tick}');
    expect(verdict(model, 'G (w[0].pc == 2 -> F lock.held)').holds).toBe(true);
    expect(verdict(model, 'GF count(w[*].pc >= 2) <= 1')).toMatchObject({ holds: true, method: 'counters' });
    const [n, inside] = [BigInt(copies), BigInt(states - 2)];
    expect(analyze(model).reachable).toBe(`${2n ** n + n * inside * 2n ** (n - 1n)}`);
  },
  60_000,
);

test('a block with many silent moves is not counted, however few its states', () => {
  const { holds, method } = verdict(cycle(8, 20, 'epsilon'), 'GF count(w[*].pc >= 2) <= 1');
  expect(holds).toBe(true);
  expect(method).not.toBe('counters');
}, 60_000);
