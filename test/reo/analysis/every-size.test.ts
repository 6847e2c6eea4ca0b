import { describe, expect, test } from 'vitest';
import { applyFix, example, run, withBuiltin } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { decide, formulas, holdsAt } from './every-size-support.js';

const room = example('reading-room.rsl');

describe('verify --for-every', () => {
  test.each([
    ['G count(reader[*].INSIDE) == door.taken', true, 1],
    ['G count(reader[*].AWAY) + count(reader[*].INSIDE) <= n', true, 1],
    ['forall i in 0..n - 1: G (reader[i].INSIDE -> door.taken > 0)', true, 1],
    ['G !(reader[0].INSIDE & reader[1].INSIDE & reader[2].INSIDE)', true, 3],
    ['G !deadlock', true, 1],
    ['G count(reader[*].INSIDE) <= 1', false, 2],
    ['G count(reader[*].WAITING) < 10', false, 10],
    ['G n != 7', false, 7],
    ['G F reader[0].INSIDE', false, 2],
  ])('%s', (text, holds, size) => {
    expect(decide(room, text)).toMatchObject(holds ? { holds, from: size } : { holds, leastFailing: size });
  });

  test('a refutation has the run of the least size', () => {
    const text = 'G count(reader[*].WAITING) <= 4';
    const ordinary = run('verify', room, { formulas: formulas(text), define: { n: 5 } }).fields.properties[0];
    expect(decide(room, text)).toMatchObject({ status: 'faulty', counterexample: ordinary.counterexample });
  });

  test('a semaphore larger than any exact count', () => {
    const options = { define: { seats: 40 }, formulas: formulas('AG count(reader[*].INSIDE) <= seats', 'CTL') };
    expect(decide(room, '', options).holds).toBe(true);
  });

  test.each([
    'ALIAS main = sym_scenario_1<n, FIFO1>;',
    'ALIAS main = sym_scenario_4<n, FIFO1>;',
    `CIRCUIT main { for (i = 0; i < n; i++) { c[i] = new FIFO1;
      for (j = 0; j < c[i].sinks; j++) { at[i * c[i].sinks + j] = join(c[i].sink[j]); new SYNC(at[i * c[i].sinks + j]; sink[j]); } } }`,
    'CIRCUIT main { for (i = 0; i < n; i++) c[i] = new FIFO1(source[i]; sink[i]); }',
  ])('%s', main => {
    const model = `#include "symmetry"\nCONST n = 2;\n${main}`;
    expect(decide(model, 'G count(c[*].FULL) + count(c[*].EMPTY) == n').holds).toBe(true);
    expect(decide(model, 'G count(c[*].FULL) <= 3').leastFailing).toBe(4);
  });

  test('a pool inside another circuit', () => {
    const model =
      '#include "symmetry"\nCONST n = 2;\nCIRCUIT main { p = new sym_scenario_1<n, FIFO1>(source[0]; sink[0]); }';
    expect(decide(model, 'G count(p.c[*].FULL) <= n').holds).toBe(true);
    expect(decide(model, 'G count(p.c[*].FULL) <= 3').leastFailing).toBe(4);
  });

  test('copies that hold several instances', () => {
    const model = withBuiltin(`CONST n = 2; TYPE Data = enum{signal};
      CIRCUIT main { for (i = 0; i < n; i++) for (j = 0; j < 2; j++) c[i][j] = new FIFO1(NULL; NULL); }`);
    expect(decide(model, 'G count(c[*][*].FULL) <= 2 * n').holds).toBe(true);
    expect(decide(model, 'G count(c[*][0].FULL & c[*][1].EMPTY) <= count(c[*][0].FULL)').holds).toBe(true);
    expect(decide(model, 'G count(c[*][*].FULL) <= n + 3').leastFailing).toBe(4);
    expect(decide(model, 'G count(c[*][0].FULL | true) <= 4').leastFailing).toBe(5);
  });

  test('a liveness property is never proved', () => {
    expect(decide(room, 'G F door.taken <= 2')).toMatchObject({ holds: null, status: 'unanswered' });
  });

  test('wrong usage', () => {
    expect(() => decide(room, 'G true', { forEvery: 'seat' })).toThrow(/no such constant.*seats/);
  });
});

describe('what fails only at a large size is not proved', () => {
  const lamp = 'MODULE Lamp<k> { var: Bool on := false; k >= 20 & !on -[epsilon]-> on := true; }';
  const each = body => `for (i = 0; i < n; i++) { ${body} }`;
  test.each([
    [each('if (i == 20) c[i] = new Lamp<20>; else c[i] = new Lamp<0>;')],
    [each('if (n > 20) c[i] = new Lamp<20>; else c[i] = new Lamp<0>;')],
    [each('c[i] = new Lamp<i>;')],
    [each('c[i] = new Lamp<n>;')],
    [each('c[i] = new Lamp<half>;'), 'CONST half = n - 1;'],
    [each('c[i] = new Lamp<f(0)>;'), 'FUNCTION f(x) = x + n;'],
    [each('c[i] = new Big;'), 'ALIAS Big = Lamp<n>;'],
    [`k = 0; ${each('c[i] = new Lamp<k>; k = k + 1;')}`],
    [`k[1] = 0; ${each('c[i] = new Lamp<k[1]>; k[1] = k[1] + 1;')}`],
    [`k[0] = 0; ${each('c[i] = new Lamp<k[i]>; k[i + 1] = k[i] + 1;')}`],
    [`k = {${times(21).join()}}; ${each('c[i] = new Lamp<k[i]>;')}`],
    [`${each('c[i] = new Lamp<0>;')} c[0] = new Lamp<i>;`],
    [`k = n; ${each('c[i] = new Lamp<k>;')}`],
  ])('%s', (body, more = '') => {
    const model = `CONST n = 2;\n${lamp}\n${more}\nCIRCUIT main { ${body} }`;
    const text = 'G count(c[*].on) == 0';
    expect(holdsAt(model, text, 21)).toBe(false);
    expect(decide(model, text)).toMatchObject({ holds: null, status: 'unanswered', checkedSizes: { from: 1, to: 12 } });
  });

  test('a count of the nodes that the copies own', () => {
    const model = `CONST n = 2;\n${lamp}\nCIRCUIT main { ${each('c[i] = new Lamp<0>; at[i] = NODE;')} }`;
    expect(decide(model, 'G count(!at[*]) <= 5').leastFailing).toBe(6);
  });

  test('a ring', () => {
    const ring = withBuiltin(`CONST n = 2;\nCIRCUIT main { ${each('c[i] = new FIFO1(at[i]; at[(i + 1) % n]);')} }`);
    expect(decide(ring, 'G count(c[*].FULL) == 0').reason).toMatch(/element of at .*main.rsl:3/);
  });

  test('a threshold beyond the sizes that are checked', () => {
    const model = `CONST n = 2;\n${lamp}\nCIRCUIT main { ${each('c[i] = new Lamp<20>;')} }`;
    expect(decide(model, 'G count(c[*].on) < 500').holds).toBe(null);
  });
});

function randomPool(random) {
  const datum = firing => (random.chance(0.3) ? ` & #${random.pick(firing)} == ${random.int(0, 1)}` : '');
  const moves = (ports, states, count) =>
    times(count, at => {
      const firing = ports.filter(() => random.chance(0.35));
      const flow = firing.length > 0 ? `{${firing.join()}}${datum(firing)}` : 'epsilon';
      return `s == ${at % states} -[${flow}]-> s := ${random.int(0, states - 1)};`;
    }).join('\n');
  const node = () => random.pick(['NODE', 'ROUTE_NODE']);
  return `CONST n = 2;
    MODULE Copy { in: A, B; out: C; var: int(0,2) s := 0; ${moves(['A', 'B', 'C'], 3, random.int(3, 6))} }
    MODULE Hub { in: C; out: A, B; var: int(0,3) s := 0; ${moves(['A', 'B', 'C'], 4, random.int(4, 8))} }
    CIRCUIT main {
      a = ${node()}; b = ${node()}; back = ${node()};
      hub = new Hub(back; a, b);
      for (i = 0; i < n; i++) c[i] = new Copy(a, b; ${random.pick(['back', 'back', 'b', 'NULL'])});
    }`;
}

test('on random pools, each verdict agrees with the ordinary checker up to size 6', () => {
  const seen = { true: 0, false: 0, null: 0 };
  for (let seed = 0; seed < Number(process.env.SYMLENS_SEEDS ?? 8); seed++) {
    const random = randomSource(seed);
    const model = randomPool(random);
    const count = () => `count(c[*].s == ${random.int(0, 2)})`;
    const texts = [
      `G ${count()} <= ${random.int(1, 4)}`,
      `G (hub.s == ${random.int(0, 3)} -> ${count()} != ${random.int(3, 5)})`,
      `G ${count()} - ${count()} <= ${random.int(0, 4)}`,
      `G ${count()} >= n - ${random.int(1, 4)}`,
      'G (n < 4 | !deadlock)',
    ];
    const options = { formulas: texts.map((text, at) => ({ logic: 'LTL', name: `p${at}`, text })) };
    const sizes = times(6, below => run('verify', model, { ...options, define: { n: below + 1 } }).fields.properties);
    run('verify', model, { ...options, forEvery: 'n' }).fields.properties.forEach(({ holds, leastFailing }, at) => {
      const least = sizes.findIndex(own => !own[at].holds) + 1;
      expect(leastFailing <= 6 ? leastFailing : null, `${seed}: ${texts[at]}`).toBe(least || null);
      seen[holds]++;
    });
  }
  expect(Math.min(seen.true, seen.false)).toBeGreaterThan(5 * seen.null + 5);
}, 600_000);

describe('invariants', () => {
  test('the proved ones are inserted as properties that verify', () => {
    const text = room.replace(/^LTL.*$/gm, '').replaceAll('\n', '\r\n') + '// no line ending';
    const { fields, fixes } = run('invariants', text);
    expect(fields.invariants.map(({ formula, holds }) => [formula, holds])).toEqual([
      ['G (count(reader[*].AWAY) + count(reader[*].WAITING) + count(reader[*].INSIDE) == n)', true],
      ['G (count(reader[*].INSIDE) == door.taken)', true],
      ['G (count(reader[*].INSIDE) <= 2)', true],
    ]);
    const fixed = applyFix(text, fixes[0]);
    expect(fixed).not.toMatch(/[^\r]\n/);
    expect(run('verify', fixed, { forEvery: 'n' }).fields.properties.map(({ holds }) => holds)).toEqual([
      true,
      true,
      true,
    ]);
    expect(run('invariants', fixed).fixes).toEqual([]);
  });

  test('a guess that only small sizes meet is refuted, and not offered', () => {
    const model = `CONST n = 2;
      MODULE Once { out: A; var: Bool done := false; !done -[{A}]-> done := true; }
      MODULE Fuse { in: A; var: int(0,8) load := 0; ap: BLOWN <=> load == 8; load < 8 -[{A}]-> load := load + 1; }
      CIRCUIT main { fuse = new Fuse(line); for (i = 0; i < n; i++) c[i] = new Once(; line); }`;
    const { fields, fixes } = run('invariants', model);
    expect(fields.invariants.find(({ formula }) => formula === 'G (fuse.BLOWN == 0)').leastFailing).toBe(8);
    expect(fixes.filter(({ edits }) => edits[0].text.includes('BLOWN'))).toEqual([]);
  });
});
