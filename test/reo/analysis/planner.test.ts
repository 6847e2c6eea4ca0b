import { describe, expect, test } from 'vitest';
import { Budget, OutOfBudget } from '../../../server/src/core/budget.js';
import { race } from '../../../server/src/core/race.js';
import { analyze, example, run, withBuiltin } from '../../support/models.js';

const verdicts = (text, options) => run('verify', text, options).fields.properties;

describe('a race', () => {
  const steady = work => budget => {
    for (let done = 0; done < work; done += 100) budget.tick(100);
    return 'steady';
  };
  const pausing = (work, stretch = 100) =>
    function* (budget) {
      for (let done = 100; done <= work; done += 100) {
        budget.tick(100);
        if (done % stretch === 0) yield;
      }
      return 'pausing';
    };
  const even = { headStart: 0, pace: 1 };

  test('is won by the method that needs less work, as the odds weigh it', () => {
    expect(race(steady(1e6), pausing(5e5), even, new Budget())).toBe('pausing');
    expect(race(steady(5e5), pausing(1e6), even, new Budget())).toBe('steady');
    expect(race(steady(5e5), pausing(1e6), { headStart: 0, pace: 4 }, new Budget())).toBe('pausing');
  });

  test('is not held up by a method that never pauses', () => {
    expect(race(steady(1e6), pausing(Infinity, Infinity), even, new Budget())).toBe('steady');
  });

  test('goes on when one method gives up, and has no answer when both do', () => {
    const givingUp = () => {
      throw new OutOfBudget('too large');
    };
    expect(race(givingUp, pausing(1e6, 1e6), even, new Budget())).toBe('pausing');
    expect(() => race(givingUp, pausing(Infinity), even, new Budget().withWork(1e6))).toThrow(OutOfBudget);
  });
});

const relay = `CONST N = 12;
TYPE Data = enum{baton};
MODULE Runner<starts> {
  in: take;
  out: give;
  var: Bool runs := starts;
  var: Bool rested := false;
  !runs & !rested -[epsilon]-> rested := true;
  !runs & rested -[{take}]-> runs := true & rested := false;
  runs -[{give}]-> runs := false;
}
CIRCUIT main { for (i = 0; i < N; i++) runner[i] = new Runner<i == 0>(leg[i]; leg[(i + 1) % N]); }
`;

test('a rotation that moves the start spares the parts that speak of all states, and no others', () => {
  const [always, first] = verdicts(
    `${relay}LTL always: forall i in 0..N - 1: GF runner[i].runs;
    LTL first: forall i in 0..N - 1: !runner[(i + 1) % N].runs U runner[i].runs;`,
  );
  expect(always).toMatchObject({ holds: true, why: expect.stringContaining('Of its 12 parts, 1 was checked') });
  expect(first.holds).toBe(false);
});

test('and it spares none if the moved start cannot be reached', () => {
  const stuck = relay.replace('runs -[{give}]-> runs := false;', '');
  expect(verdicts(`${stuck}LTL p: forall i in 0..N - 1: G !runner[(i + 1) % N].runs;`)[0].holds).toBe(false);
});

test('exported nodes that a property does not read may change places', () => {
  const lanes = withBuiltin('CIRCUIT main { for (i = 0; i < 6; i++) lane[i] = new FIFO1(source[i]; sink[i]); }');
  const [all, one] = verdicts(`${lanes}LTL all: G count(lane[*].FULL) <= 6; LTL one: G (sink[2] -> lane[2].FULL);`);
  expect([all, one]).toMatchObject([
    { holds: true, subgroupOrder: '720' },
    { holds: true, subgroupOrder: '120' },
  ]);
});

test('a vote of many members is checked with the ids folded, and a fault in it still gets a real run', () => {
  const vote = guard => `CONST N = 60;
    TYPE Data = enum{signal};
    MODULE Member {
      out: aye;
      var: enum{away, present, unsure, sure, voted} mind := away;
      mind == away -[epsilon]-> mind := present;
      mind == present -[epsilon]-> mind := unsure;
      mind == unsure -[epsilon]-> mind := sure;
      mind == sure -[{aye}]-> mind := voted;
    }
    MODULE Chair {
      in: aye[N];
      var: Bool heard[N] := false, carried := false;
      choose i in 0..N - 1: -[{aye[i]}]-> heard[i] := true;
      ${guard} i in 0..N - 1: heard[i] -[epsilon]-> carried := true;
    }
    CIRCUIT main { chair = new Chair; for (i = 0; i < N; i++) member[i] = new Member(; chair.aye[i]); }
    LTL unanimous: G (chair.carried -> count(member[*].mind == voted) == N);`;
  expect(verdicts(vote('forall'))).toMatchObject([{ holds: true, method: 'folded ids' }]);
  const [{ holds, counterexample }] = verdicts(vote('exists'));
  expect([holds, counterexample.steps.length]).toEqual([false, 5]);
});

test('each verdict says why its method was used', () => {
  const bus = example('bus.rsl');
  expect(verdicts(bus)[0]).toMatchObject({ method: 'orbits', why: expect.stringContaining('have ids') });
  expect(verdicts(bus, { useSymmetry: false })[0].why).toContain('switched off');
});

test('lanes that a chain of drains holds together change places as lanes', () => {
  const text = withBuiltin(`CIRCUIT main {
    source[0] = ROUTE_NODE;
    for (i = 0; i < 3; i++) {
      before[i] = new FIFO1(source[0]; gate[i]);
      after[i] = new FIFO1(gate[i]; sink[0]);
      if (i > 0) new SYNCDRAIN(gate[i - 1], gate[i]);
    }
  }`);
  expect(analyze(text)).toMatchObject({ order: '6', reachable: '729', orbits: '165' });
});

test('the id field of a message that needs no id holds no client still', () => {
  const text = filler =>
    withBuiltin(`TYPE Data = struct { enum{borrow, giveBack} kind; int(0, 2) reader; };
    MODULE Reader<id> {
      out: post;
      var: Bool has := false;
      !has -[{post} & #post == {borrow, id}]-> has := true;
      has -[{post} & #post == {giveBack, ${filler}}]-> has := false;
    }
    MODULE Desk {
      in: post;
      var: int(-1, 2) last := -1;
      -[{post} & #post.kind == borrow]-> last := #post.reader;
      -[{post} & #post.kind == giveBack]->;
    }
    CIRCUIT main { new FIFO1(box; tray); desk = new Desk(tray); for (i = 0; i < 3; i++) reader[i] = new Reader<i>(; box); }`);
  for (const filler of ['0', '2']) {
    const { order, reachable } = analyze(text(filler));
    expect([order, reachable]).toEqual(['6', analyze(text(filler), { useSymmetry: false }).reachable]);
  }
  expect(analyze(text('id == 0 ? 0 : 1')).order).toBe('1');
});
