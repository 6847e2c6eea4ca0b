import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { analyze, check, endlessClock, example, pool, run, sourceOf, withBuiltin } from '../../support/models.js';

const verdicts = (text, options) => run('verify', text, options).fields.properties;
const equiv = (a, b) => run('equiv', a, { other: { ...sourceOf(b), uri: 'file:///models/other.rsl' } }).fields;

describe('properties', () => {
  test.each([
    ['LTL', 'G count(slot[*].FULL) <= 30', true, 30],
    ['LTL', 'G count(slot[*].buffer == full & slot[*].value == 1) < 30', false, 30],
    ['LTL', 'G forall i in 0..29: slot[i].FULL <=> !slot[i].EMPTY', true, 30],
    ['LTL', 'G F exists i in 0..29: slot[i].FULL', true, 30],
    ['LTL', 'GF slot[0].FULL', false, 29],
    ['LTL', 'forall i in 0..29: G (slot[i].FULL -> slot[i].FULL W sink[0])', true, 29],
    [
      'LTL',
      'G forall i in 0..29: forall j in 0..29: i != j -> (slot[i].EMPTY & slot[j].EMPTY -> X !(slot[i].FULL & slot[j].FULL))',
      true,
      28,
    ],
    ['LTL', 'source[0] R !sink[0]', true, 30],
    ['LTL', '#source[0] == 1 -> X count(slot[*].value == 1) == 1', true, 30],
    ['CTL', 'AG EF slot[7].FULL', true, 29],
    ['CTL', 'E[slot[0].EMPTY U count(slot[*].FULL) == 29]', true, 29],
    ['CTL', 'A(slot[0].EMPTY U slot[1].FULL)', false, 28],
  ])('%s %s', (logic, formula, holds, interchangeable) => {
    const order = Array.from({ length: interchangeable }, (_, at) => BigInt(at + 1)).reduce((a, b) => a * b);
    expect(verdicts(`${pool(30)}${logic} p: ${formula};`)).toMatchObject([
      { holds, method: 'counters', subgroupOrder: `${order}` },
    ]);
  });

  test('temporal letters stay usable as names', () => {
    const text =
      'MODULE M { var: Bool X := 0, U := 1; ap: G(n) <=> X == n; -[epsilon]-> X := !X; } CIRCUIT main { F = new M; E[1] = new M; } LTL p: G (F.U U X F.X == 0 | E[1].G(1) | E[1].G(0));';
    expect(verdicts(text)).toMatchObject([{ holds: true }]);
  });

  test('a proposition of an instance with one state keeps its value in a quotient', () => {
    const text = withBuiltin(
      'MODULE Tag { in: A; ap: ON <=> true; -[{A}]->; } CIRCUIT main { for (i = 0; i < 4; i++) { new FIFO1(source[0]; n[i]); tag[i] = new Tag(n[i]); } } LTL p: G count(tag[*].ON) == 4;',
    );
    expect(verdicts(text)).toMatchObject([{ holds: true, method: 'counters' }]);
  });

  test('stars reach into nested circuits, and a property may name its circuit', () => {
    const text = `${example('print-shop.rsl')}ALIAS one = Room<3>; CTL all: EF count(room[*].printer[*].PRINTING) == 15; CTL few of one: EF count(printer[*].PRINTING) == 4;`;
    expect(verdicts(text)).toMatchObject([{ holds: true }, { holds: false }]);
  });

  test.each([
    ['LTL p: AG true;', 'property/logic'],
    ['CTL p: G slot[0].FULL;', 'property/logic'],
    ['LTL p: G slot[3].FULL;', 'name/unknown'],
    ['LTL p: G slot[0].FUL;', 'name/unknown'],
    ['LTL p: G slot[*].FULL;', 'type/mismatch'],
    ['LTL p: G count(F slot[*].FULL) > 0;', 'type/mismatch'],
  ])('%s is an error', (property, code) => {
    expect(check(pool(3) + property)).toMatchObject([{ code }]);
  });

  test('out of budget is no verdict', () => {
    const report = run('verify', `${endlessClock}CTL p: AG clock.high < 999999;`, {
      budget: new Budget({ seconds: 1 }),
    });
    expect(report).toMatchObject({ status: 'unanswered', fields: { holds: null } });
  });
});

test('the critical section of the partial-symmetry paper is fair, ordered, and not first come first served', () => {
  const text = example('critical-section.rsl');
  const found = verdicts(text);
  expect(found.map(({ name, holds, method }) => [name, holds, method])).toEqual([
    ['exclusion', true, 'partial symmetry'],
    ['served', true, 'partial symmetry'],
    ['by_priority', true, 'partial symmetry'],
    ['first_come', false, 'unreduced'],
  ]);
  const { order, reachable } = analyze(text);
  expect(order).toBe('1');
  for (const { checkedStates } of found.slice(0, 3)) expect(3 * checkedStates).toBeLessThan(Number(reachable));
});

test('a loop of the quotient is gone round until the real copies are back', () => {
  const text = `MODULE Cell { in: A; out: B; var: Bool token; !token -[{A}]-> token := true; token -[{B}]-> token := false; }
    CIRCUIT main { for (i = 0; i < 4; i++) c[i] = new Cell(n[i]; n[(i + 1) % 4]); }
    LTL p: count(c[*].token) == 1 -> F deadlock;`;
  const [{ method, counterexample }] = verdicts(text);
  expect([method, counterexample.steps.length - counterexample.loopsTo + 1]).toEqual(['orbits', 4]);
});

describe('symmetry of behaviour', () => {
  test('a chain of mergers has the full group, and a counter form', () => {
    const text = example('mergers.rsl');
    const { output } = run('reduce', text);
    expect(analyze(text)).toMatchObject({ order: '479001600', orbits: '91' });
    expect(output).toContain('desk_counters<12>');
    expect(equiv(text, output).equivalent).toBe(true);
  });

  test('a chain that treats one copy differently gets a witness', () => {
    const text = example('mergers.rsl')
      .replace('new Merger(', 'new Merger<i == 5>(')
      .replace('MODULE Merger', 'MODULE Merger<picky>')
      .replace('#merged == #right]', '#merged == #right & (picky -> #right == 0)]');
    const message =
      'The wiring tells desk[5] from desk[0]: it allows a step with just sink[0] = 1 and desk[0].B = 1, but none with just sink[0] = 1 and desk[5].B = 1.';
    expect(analyze(text)).toMatchObject({ order: '39916800', witnesses: [message] });
    expect(check(text)).toMatchObject([{ code: 'symmetry/witness', message: expect.stringContaining(message) }]);
  });

  test('a channel that changes nothing is no near miss', () => {
    const text = pool(3).replace(/}\n$/, 'new FIFO1(source[0]; x); new SYNC(x; sink[0]); }');
    expect([analyze(text).order, check(text)]).toEqual(['24', []]);
  });
});

describe('equivalence', () => {
  test('sees branching that traces hide', () => {
    const machine = moves =>
      `MODULE M { in: A, B, C; var: int(0,3) s := 0; ${moves.map(([from, port, to]) => `s == ${from} -[{${port}}]-> s := ${to};`).join(' ')} }`;
    const { equivalent, distinguishingRun } = equiv(
      machine([
        [0, 'A', 1],
        [1, 'B', 3],
        [1, 'C', 3],
      ]),
      machine([
        [0, 'A', 1],
        [0, 'A', 2],
        [1, 'B', 3],
        [2, 'C', 3],
      ]),
    );
    expect([equivalent, distinguishingRun.runs.map(({ steps }) => steps.length)]).toEqual([false, [2, 1]]);
  });

  test('matches data by value across types, and needs like interfaces', () => {
    const giver = type => `TYPE Data = ${type}; MODULE M { out: A; -[{A} & #A == 2]->; }`;
    expect(equiv(giver('int(0,3)'), giver('int(2,9)')).equivalent).toBe(true);
    expect(equiv(giver('int(0,3)'), giver('int(2,9)').replace('== 2', '== 4')).equivalent).toBe(false);
    expect(equiv(pool(1), giver('int(0,3)')).equivalent).toBe(false);
  });
});

test('the plain dialect writes choices out, and says what it cannot express', () => {
  const text = example('workers.rsl');
  const { output } = run('reduce', text, { isPlain: true, define: { workers: 4 } });
  expect(output).toMatch(
    /ap: BUSY_cnt_4 <=> busy == 4;[^]*busy >= 3 -\[epsilon\]->[^]*join\(source\[0\], worker\.source\[0\]\);/,
  );
  expect(equiv(text.replace('workers = 100', 'workers = 4'), output).equivalent).toBe(true);
  expect(run('reduce', example('ballot.rsl'), { isPlain: true })).toMatchObject({
    status: 'unanswered',
    diagnostics: [{ code: 'reduce/not-plain' }],
  });
});
