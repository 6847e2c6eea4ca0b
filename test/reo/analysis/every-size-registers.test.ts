import { describe, expect, test } from 'vitest';
import { example, run } from '../../support/models.js';
import { decide, holdsAt } from './every-size-support.js';

const crew = (hub, creation = 'Hub', more = '') => `CONST n = 3; TYPE Data = enum{signal}; ${more}
  MODULE Hand {
    out: up, down;
    var: enum{ashore, queued, aboard} at := ashore;
    ap: QUEUED <=> at == queued;
    ap: ABOARD <=> at == aboard;
    at == ashore -[epsilon]-> at := queued;
    at == queued -[{up}]-> at := aboard;
    at == aboard -[{down}]-> at := ashore;
  }
  ${hub}
  CIRCUIT main { hub = new ${creation}(up, down); for (i = 0; i < n; i++) c[i] = new Hand(; up, down); }`;
const hubWith = (variables, up = '-[{up}]-> k := k + 1', down = '-[{down}]-> k := k - 1', parameters = '') =>
  `MODULE Hub${parameters} { in: up, down; ${variables} ${up}; ${down}; }`;
const expected = answer =>
  answer === true ? { holds: true } : { holds: false, leastFailing: answer, counterexample: expect.anything() };

describe('a module that depends on the size', () => {
  const counting = crew(hubWith('var: int(0, n) k := 0; ap: FULL <=> k == n;'));
  test.each([
    ['G hub.k == count(c[*].ABOARD)', true],
    ['G (hub.FULL <=> forall i in 0..n - 1: c[i].ABOARD)', true],
    ['forall i in 0..n - 1: G (c[i].QUEUED -> hub.k < n)', true],
    ['G !deadlock', true],
    ['G hub.k != 11', 11],
    ['G (hub.FULL -> n < 7)', 7],
  ])('%s', (text, answer) => expect(decide(counting, text)).toMatchObject(expected(answer)));

  test('a value out of range disables the step', () => {
    const model = crew(hubWith('var: int(0, n - 1) k := 0;'));
    expect(decide(model, 'G count(c[*].ABOARD) < n').holds).toBe(true);
    expect(decide(model, 'G !deadlock').leastFailing).toBe(1);
    expect(decide(model, 'G (n == 1 | !deadlock)').holds).toBe(true);
  });

  test('a counter that leaks makes a deadlock, but only at a large size', () => {
    const model = crew(hubWith('var: int(0, n) k := 0;', undefined, '-[{down}]-> k := (k == 9 ? k : k - 1)'));
    expect(decide(model, 'G hub.k == count(c[*].ABOARD)').leastFailing).toBe(9);
    const stuck = crew(hubWith('var: int(0, n) k := 0;', undefined, 'k != 9 -[{down}]-> k := k - 1'));
    expect(decide(stuck, 'G !deadlock').leastFailing).toBe(9);
  });

  test('a fault beyond all the sizes that are checked is not proved away', () => {
    const model = crew(hubWith('var: int(0, n) k := 0;', undefined, 'k != 90 -[{down}]-> k := k - 1'));
    expect(decide(model, 'G !deadlock').holds).toBe(null);
  }, 60_000);

  test.each([
    ['Hub<n / 2>', ''],
    ['Hub<half>', 'CONST half = n / 2;'],
    ['Half', 'ALIAS Half = Hub<n / 2>;'],
  ])('a semaphore made by %s', (creation, more) => {
    const hub = hubWith('var: int(0, most) k := most;', '-[{up}]-> k := k - 1', '-[{down}]-> k := k + 1', '<most>');
    const model = crew(hub, creation, more);
    expect(decide(model, 'G 2 * count(c[*].ABOARD) <= n').holds).toBe(true);
    expect(decide(model, 'G hub.k + count(c[*].ABOARD) == n / 2').holds).toBe(true);
    expect(decide(model, 'G count(c[*].ABOARD) <= 3').leastFailing).toBe(8);
  });

  test('a barrier with two counters of a named type', () => {
    const hub = `TYPE Count = int(0, n);
      MODULE Hub { in: up, down; var: Count came := 0; var: Count due := 0; var: Bool open := false;
        !open -[{up}]-> came := came + 1 & open := came + 1 == n & due := (came + 1 == n ? n : 0);
        open -[{down}]-> due := due - 1 & open := due > 1 & came := 0; }`;
    expect(decide(crew(hub), 'G count(c[*].ABOARD) == (hub.open ? hub.due : hub.came)').holds).toBe(true);
    expect(decide(crew(hub), 'G !deadlock').holds).toBe(true);
  });

  test('a barrier that releases all at once', () => {
    const model = limit => `CONST n = 3; TYPE Data = enum{signal};
      MODULE Runner { in: go; out: here; var: Bool waits := false;
        !waits -[{here}]-> waits := true; waits -[{go}]-> waits := false; }
      MODULE Gate<all> { in: here; out: go; var: int(0, all) k := 0; -[{here}]-> k := k + 1; k == all -[{go}]-> k := 0; }
      CIRCUIT Race<size> { gate = new Gate<${limit}>(here; go); for (i = 0; i < size; i++) c[i] = new Runner(go; here); }
      ALIAS main = Race<n>;`;
    expect(decide(model('size'), 'G (!deadlock & gate.k == count(c[*].waits))').holds).toBe(true);
    expect(decide(model('min(size, 6)'), 'G !deadlock').holds).not.toBe(true);
  });

  test('a buffer whose level mirrors no count', () => {
    const model = crew(hubWith('var: int(0, n) k := 0;', '-[{up}]-> k := min(k + 1, n)', '-[{down}]-> k := k'));
    expect(decide(model, 'G count(c[*].ABOARD) <= hub.k').holds).toBe(true);
    expect(decide(model, 'G !deadlock').holds).toBe(true);
  });

  test('tallies that stop at the quorum', () => {
    const model = quorum => `CONST n = 5; TYPE Data = enum{signal};
      MODULE Voter { out: yes, no; var: enum{open, aye, nay} vote := open;
        vote == open -[{yes}]-> vote := aye; vote == open -[{no}]-> vote := nay; }
      MODULE Tally<need> { in: ballot; var: int(0, need) got := 0; ap: WON <=> got == need;
        -[{ballot}]-> got := min(got + 1, need); }
      CIRCUIT main { ayes = new Tally<${quorum}>(y); noes = new Tally<${quorum}>(x);
        for (i = 0; i < n; i++) voter[i] = new Voter(; y, x); }`;
    expect(decide(model('n / 2 + 1'), 'G !(ayes.WON & noes.WON)').holds).toBe(true);
    expect(decide(model('(n + 1) / 2'), 'G (n < 9 | !(ayes.WON & noes.WON))').leastFailing).toBe(10);
  }, 60_000);

  test.each([
    ['var: int(0, 20 - n) k := 0;', /may start outside its range/],
    ['var: int(0, n) k := 0; var: int(0, 20) copy := n;', /the start of Hub depends on n/],
    ['var: int(0, n) k := 0; var: Bool[n] seen := false;', /Hub depends on n other than/],
    ['var: int(0, n) k := 0; var: Bool[20] seen := false; ap: LAST <=> seen[n];', /an index depends on n/],
  ])('%s is refused', (variables, reason) => {
    const model = crew(hubWith(variables));
    expect(decide(model, 'G hub.k >= 0')).toMatchObject({ holds: null, reason: expect.stringMatching(reason) });
  });

  test('its invariants are found', () => {
    const { invariants } = run('invariants', counting).fields;
    expect(invariants).toContainEqual(
      expect.objectContaining({ formula: 'G (count(c[*].ABOARD) == hub.k)', holds: true }),
    );
    expect(invariants.map(({ formula }) => formula)).not.toContain('G (hub.FULL == 0)');
  });
});

describe('nested quantifiers', () => {
  const room = example('reading-room.rsl');
  const [i, j, k] = ['i', 'j', 'k'].map(name => `forall ${name} in 0..n - 1:`);
  const inside = (...names) => names.map(name => `reader[${name}].INSIDE`).join(' & ');
  test.each([
    [`${i} ${j} G (i != j -> !(${inside('i', 'j')}))`, 1],
    [`G (${i} ${j} i < j -> !(${inside('i', 'j')}))`, 1],
    [`${i} ${j} i != j -> G !(${inside('i', 'j')})`, 1],
    [`${i} ${j} G (${inside('i', 'j')} -> i == j)`, 1],
    [`forall i in 0..n - 2: forall j in i + 1..n - 1: G !(${inside('i', 'j')})`, 1],
    [`G !(exists i in 0..n - 1: exists j in 0..i - 1: ${inside('i', 'j')})`, 1],
    [`${i} G (${inside('i')} -> count(reader[*].INSIDE & ${inside('i')}) == 1)`, 1],
    [`${i} ${j} ${k} G (i < j & j < k -> !(${inside('i', 'j', 'k')}))`, 2],
  ])('%s needs at most %i seats', (text, seats) => {
    expect(decide(room, text, { define: { seats } }).holds).toBe(true);
    expect(decide(room, text, { define: { seats: seats + 1 } }).leastFailing).toBe(seats + 1);
  });

  test.each([
    [`${i} G (${inside('i')} & door.taken == 2 -> exists j in 0..n - 1: j != i & ${inside('j')})`, true],
    [`${i} G (${inside('i')} & door.taken == 2 -> exists j in 0..n - 1: j > i & ${inside('j')})`, 2],
    [`${i} ${j} G (${inside('i', 'j')} -> j - i < 6)`, 7],
    [`${i} G (i == 8 -> !${inside('i')})`, 9],
    [`forall i in 5..n - 1: G !${inside('i')}`, 6],
    [`forall i in 0..1: G (${inside('i')} -> count(reader[*].INSIDE) > 0)`, true],
  ])('%s', (text, answer) => {
    expect(decide(room, text)).toMatchObject(expected(answer));
    if (answer !== true) expect(holdsAt(room, text, answer)).toBe(false);
  });

  test('a premise that reads the state is not moved inside', () => {
    expect(decide(room, `${i} reader[i].AWAY -> G reader[i].AWAY`).leastFailing).toBe(1);
  });
});
