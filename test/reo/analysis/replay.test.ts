import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { QuotientBuilder } from '../../../server/src/reo/analysis/states/quotient-builder.js';
import { confirmedRun, replayedRun } from '../../../server/src/reo/analysis/verification/confirm.js';
import { bindProperty, propertiesOf } from '../../../server/src/reo/properties.js';
import { Session } from '../../../server/src/reo/session.js';
import { pool, sourceOf } from '../../support/models.js';
import { times } from '../../support/random.js';

function open(text, fairness) {
  const session = new Session(sourceOf(text), new Budget());
  const { claim, subject } = bindProperty(session, propertiesOf(session)[0], undefined, fairness).bound;
  const builder = new QuotientBuilder(session.model.netlistOf(subject.definition), 'exact', new Budget());
  return { builder, confirm: proposal => confirmedRun(claim, claim.formula, proposal, builder) };
}

const moving = (...movers) => ({ data: new Map(), movers });

/** The door is instance 0. A guest is outside, waiting or inside, and its states are numbered so. */
const door = (guests, formula) => `TYPE Data = enum{x};
  MODULE Door { in: enter, leave; var: Bool shut := false; !shut -[{enter}]-> shut := true; shut -[{leave}]-> shut := false; }
  MODULE Guest { out: enter, leave; var: int(0,2) s := 0; s == 0 -[epsilon]-> s := 1; s == 1 -[{enter}]-> s := 2; s == 2 -[{leave}]-> s := 0; }
  CIRCUIT main { door = new Door(enter, leave); for (i = 0; i < ${guests}; i++) guest[i] = new Guest(; enter, leave); }
  LTL p: ${formula};`;

/** Guest 0 starts to wait, and then the others visit in turn, for ever. */
function starving(guests, rounds = 1) {
  const start = times(guests + 1, () => 0);
  const [states, steps] = [[start], [moving(1)]];
  const idle = start.with(1, 1);
  for (const own of times(rounds * (guests - 1), at => 2 + (at % (guests - 1)))) {
    states.push(idle, idle.with(own, 1), idle.with(own, 2).with(0, 1));
    steps.push(moving(own), moving(0, own), moving(0, own));
  }
  return { states, steps, loopStart: 1 };
}

test.each([
  [[0, -1], [1, 0], true],
  [[1, -1], [1, 0], false],
  [[0, -1], [1, 1], false],
  [[0, 0], [1, 0], false],
  [[-1, -1], [0, 0], false],
])('flow %j into %j is a step: %s', (label, to, isStep) => {
  const { builder } = open(`${pool(2)} LTL p: true;`);
  const data = new Map(builder.netlist.ends.map(({ node }, end) => [node, label[end]]));
  const replay = () => replayedRun({ states: [[0, 0], to], steps: [{ data }] }, builder);
  if (isStep) expect(replay().flows).toHaveLength(1);
  else expect(replay).toThrow('could not be replayed');
});

test('a run must start at the start, have the movers that it names, be fair, and refute its formula', () => {
  const run = starving(2);
  const served = door(2, 'GF guest[0].s == 2');
  expect(open(served, 'weak').confirm(run)).toMatchObject({ loopStart: 1, endsInDeadlock: false });
  expect(() => open(served, 'strong').confirm(run)).toThrow('not a fair run');
  expect(() => open(served).confirm({ states: run.states.slice(1), steps: run.steps.slice(1), loopStart: 0 })).toThrow(
    'initial',
  );
  for (const wrong of [moving(2), moving(0, 1, 2)])
    expect(() => open(served).confirm({ ...run, steps: run.steps.with(2, wrong) })).toThrow('Step 3');
  for (const formula of [
    'GF guest[1].s == 2',
    'GF enabled(guest[0]) & GF !enabled(enter)',
    'X G !moves(guest[0])',
    'GF leave',
  ])
    expect(() => open(door(2, formula)).confirm(run), formula).toThrow('does not refute');
});

test('a run without a loop refutes only what no continuation can mend', () => {
  const { states, steps } = starving(2);
  const prefix = { states, steps: steps.slice(0, -1) };
  expect(open(door(2, 'G !door.shut')).confirm(prefix).flows).toHaveLength(3);
  for (const formula of ['F guest[0].s == 2', 'G (door.shut -> leave)'])
    expect(() => open(door(2, formula)).confirm(prefix), formula).toThrow('does not refute');
  expect(() => open(door(2, 'G !door.shut'), 'weak').confirm(prefix)).toThrow('not a fair run');
});

test('a deadlock repeats with nothing enabled', () => {
  const { confirm } = open(
    'MODULE M { var: Bool b := false; !b -[epsilon]-> b := true; } CIRCUIT main { m = new M; } LTL p: GF enabled(m);',
    'strong',
  );
  expect(confirm({ states: [[0], [1]], steps: [moving(0), moving()], loopStart: 1 })).toMatchObject({
    states: [[0], [1]],
    endsInDeadlock: true,
  });
  expect(() => confirm({ states: [[0]], steps: [moving()], loopStart: 0 })).toThrow('Step 1');
});

test('a twin is replayed by its own rules, and not by those that stand in for them', () => {
  const { builder, confirm } =
    open(`MODULE A { out: p, q; var: enum{lo, hi} s := lo; s == lo -[{p}]-> s := hi; s == hi -[{q}]-> s := lo; }
    MODULE B { out: y, x; var: enum{up, down} t := down; t == down -[{x}]-> t := up; t == up -[{y}]-> t := down; }
    CIRCUIT main { a = new A; b = new B(; second, first); } LTL p: G (first -> X b.t == down);`);
  const { twin } = builder.netlist.instances[1];
  const proposal = {
    states: [
      [0, 0],
      [0, 1],
    ],
    steps: [moving(1)],
  };
  expect(confirm(proposal).flows[0][twin.written.nodes[1]]).toBe(0);
  twin.written = { ...twin.written, component: { ...twin.written.component, key: 'stuck', transitions: [] } };
  expect(() => confirm(proposal)).toThrow('could not be replayed');
});

test('200 instances and 3,000 steps take little work', () => {
  const { builder, confirm } = open(door(200, 'forall i in 0..199: G (guest[i].s == 1 -> F guest[i].s == 2)'), 'weak');
  builder.budget = new Budget().withWork(3_000_000);
  expect(confirm(starving(200, 5)).flows).toHaveLength(2986);
});
