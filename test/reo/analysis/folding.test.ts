import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { foldForClaim } from '../../../server/src/reo/analysis/folding/claim.js';
import { foldIds } from '../../../server/src/reo/analysis/folding/fold.js';
import { Verifier } from '../../../server/src/reo/analysis/planner/verify.js';
import { propertiesOf } from '../../../server/src/reo/properties.js';
import { Session } from '../../../server/src/reo/session.js';
import { bus, followers, mesh, office, rota } from '../../support/id-models.js';
import { advise, analyze, example, run, sourceOf } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { randomHub } from './random-hubs.js';
import { systemOfNetlist, systemOfText } from './reduced-system.js';
import { areBisimilar, explicitSystem } from './reference.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 40);
/** A counter module is listed with its ports open, which takes long once it has dozens of counters. */
const LONGEST_CHECKED_TEXT = 12_000;
/** A folded circuit has many shared nodes, which suit diagrams badly. */
const SEARCH_FIRST = { headStart: Infinity, pace: 1 };

function verdicts(text, options) {
  const { fields, diagnostics } = run('verify', text, options);
  expect(
    diagnostics.filter(({ severity }) => severity === 'error'),
    text,
  ).toEqual([]);
  return Object.fromEntries(fields.properties.map(({ name, holds }) => [name, holds]));
}

/** Reduces the model, and holds the carried properties against the verdicts of the unreduced original. */
function reduced(text, where = text) {
  const { output, fields, diagnostics } = run('reduce', text);
  expect(output, where + JSON.stringify(diagnostics)).toBeDefined();
  const { carriedProperties: names, droppedProperties: dropped, reducedForm: form } = fields;
  const expected = names.length > 0 ? verdicts(text, { useSymmetry: false }) : {};
  const carried = Object.fromEntries(names.map(name => [name, expected[name]]));
  if (names.length > 0) expect(verdicts(output), where + output).toEqual(carried);
  return { output, form, carried, dropped: dropped.map(({ name }) => name) };
}

function expectFaithful(text, output) {
  const system = systemOfText(output);
  expect(areBisimilar(systemOfText(text), system), output).toBe(true);
  expect(`${system.edges.size}`, output).toBe(analyze(text).orbits);
}

function randomProperties(random) {
  const ofCopy = () =>
    random.pick([
      'client[i].BUSY',
      'server.a[i]',
      '!server.b[i]',
      'server.p == i',
      'server.q != i',
      'client[i].pc == 0',
    ]);
  const quantified = () =>
    `(${random.pick(['forall', 'exists'])} i in 0..N - 1: (${ofCopy()}) ${random.pick(['&', '|', '<=>'])} (${ofCopy()}))`;
  const atom = () =>
    random.pick([
      ...times(3, quantified),
      `count(client[*].BUSY) ${random.pick(['<= 1', '== N', '> 0'])}`,
      ...['sink[0]', 'deadlock', 'server.mode == on', 'server.p >= 0', 'server.p == server.q', 'server.p == 1'],
    ]);
  return times(4, at => {
    const [logic, formula] = random.pick([
      ['LTL', `G (${atom()} | ${atom()})`],
      ['LTL', `G (${atom()} -> X ${atom()})`],
      ['LTL', `GF ${atom()}`],
      ['LTL', `forall i in 0..N - 1: G ((${ofCopy()}) -> (${ofCopy()}))`],
      ['CTL', `AG EF (${quantified()})`],
    ]);
    return `${logic} p${at}: ${formula};`;
  }).join('\n');
}

test('random servers with pointers and arrays are reduced to their orbits', () => {
  const seen = new Set();
  for (const seed of times(SEEDS)) {
    const random = randomSource(seed);
    const circuit = randomHub(random);
    const system = explicitSystem(circuit, 4000);
    if (!system) continue;
    const text = circuit.text + randomProperties(random);
    const where = `seed ${seed}\n${text}\n`;
    const session = new Session(sourceOf(text), new Budget());
    const { ids } = session.symmetryOf(session.model.defaultMain());
    const fold = ids && foldIds(ids, new Budget());
    if (fold?.netlist) {
      const folded = systemOfNetlist(fold.netlist);
      expect([folded.edges.size, areBisimilar(system, folded)], where).toEqual([system.edges.size, true]);
    }
    if (run('reduce', text).output?.length > LONGEST_CHECKED_TEXT) continue;
    const { output, form, carried, dropped } = reduced(text, where);
    const result = systemOfText(output);
    expect(areBisimilar(system, result), where + output).toBe(true);
    // A server that never tells its clients apart may have more symmetry than was planted.
    expect(result.edges.size, where + output).toBeLessThanOrEqual(
      new Set([...system.edges.keys()].map(circuit.orbitOf)).size,
    );
    expect(`${result.edges.size}`, where + output).toBe(analyze(text).orbits);
    const plain = output.length < LONGEST_CHECKED_TEXT / 4 ? run('reduce', text, { isPlain: true }).output : undefined;
    if (plain) expect(areBisimilar(system, systemOfText(plain)), where + plain).toBe(true);
    for (const sight of [`${form} ${circuit.style}`, ...Object.values(carried)]) seen.add(sight);
    if (dropped.length > 0) seen.add('dropped');
    if (plain) seen.add('plain');
  }
  const forms = ['ports', 'route', 'broadcast', 'buffered'].map(style => `counters ${style}`);
  expect([...seen]).toEqual(expect.arrayContaining([...forms, true, false, 'dropped', 'plain']));
}, 3_000_000);

test('a claim has the same verdict on the folded circuit, even one that names a copy', () => {
  const seen = new Set();
  for (const seed of times(SEEDS / 2)) {
    const random = randomSource(1000 + seed);
    const circuit = randomHub(random);
    if (!explicitSystem(circuit, 3000)) continue;
    const text = circuit.text + randomProperties(random);
    const budget = new Budget();
    const session = new Session(sourceOf(text), budget);
    const { ids, netlist } = session.symmetryOf(session.model.defaultMain());
    for (const property of ids ? propertiesOf(session) : []) {
      const { claim } = session.bind(property).bound;
      const folded = foldForClaim(ids, claim, budget);
      if (!folded) continue;
      const [expected, found] = [{ netlist, claim }, folded].map(own =>
        new Verifier(own.netlist, session.model.globals, false, SEARCH_FIRST).holds(own.claim, budget),
      );
      expect(found, `seed ${seed}, ${property.name.text}\n${text}`).toBe(expected);
      seen.add(found);
    }
  }
  expect(seen).toEqual(new Set([true, false]));
}, 3_000_000);

/** Bidders raise a hand. The auctioneer names one, who pays, and then all hands are wiped. */
const auction = size => `CONST N = ${size};
TYPE Data = struct{ enum{bid, pay} what; int(0, N - 1) who; };
MODULE Bidder<me> {
  in: call; out: say;
  var: enum{browsing, hoping, winning} mood := browsing;
  ap: WINNING <=> mood == winning;
  mood == browsing -[{say} & #say.what == bid & #say.who == me]-> mood := hoping;
  -[{call} & #call.who == me]-> mood := winning;
  -[{call} & #call.who != me]-> mood := browsing;
  mood == winning -[{say} & #say.what == pay & #say.who == me]-> mood := browsing;
}
MODULE Auctioneer {
  in: hear; out: call, sold;
  var: Bool raised[N] := false;
  var: int(0, N) buyer := N;
  var: int(0, 2) lots := 2;
  ap: OPEN <=> buyer == N;
  ap: FIRST_BUYS <=> buyer == 0;
  buyer == N -[{hear} & #hear.what == bid]-> raised[#hear.who] := true;
  buyer == N & lots > 0 -[{call} & #call.what == pay & raised[#call.who]]-> buyer := #call.who & raised := false;
  -[{hear, sold} & #hear.what == pay & #hear.who == buyer]-> buyer := N & lots := lots - 1;
}
CIRCUIT main {
  desk = new Auctioneer(floor; call, sink[0]);
  for (i = 0; i < N; i++) bidder[i] = new Bidder<i>(call; floor);
}
LTL one_winner: G count(bidder[*].WINNING) <= 1;
LTL known: forall i in 0..N - 1: G (bidder[i].WINNING <=> desk.buyer == i);
LTL hands: forall i in 0..N - 1: G (desk.raised[i] -> bidder[i].mood == browsing);
LTL paid: G (sink[0] -> X desk.OPEN);
CTL first_can_win: EF bidder[0].WINNING;
`;

describe('counters for copies with ids', () => {
  test('have one state for each orbit, and carry what treats the copies alike', () => {
    const { output, form, carried, dropped } = reduced(auction(3));
    expect({ form, dropped }).toEqual({ form: 'counters', dropped: ['first_can_win'] });
    expect(carried).toEqual({ one_winner: true, known: true, hands: false, paid: true });
    expectFaithful(auction(3), output);
  });

  test('name the propositions that they lose', () => {
    const { output, diagnostics } = run('reduce', auction(3));
    expect(output).toContain('ap: OPEN');
    expect(diagnostics.at(-1).message).toContain('The proposition FIRST_BUYS of desk is left out');
  });

  test('have a text that does not grow', () => {
    const [small, large] = [4, 9].map(size => run('reduce', auction(size)).output);
    expect(large.replace(/\d/g, '')).toBe(small.replace(/\d/g, ''));
  });

  test('are offered by the lens, and found equivalent as written', () => {
    expect(advise(bus(5)).lenses[0].title).toMatch(/Reduce$/);
    const other = { ...sourceOf(run('reduce', bus(5)).output), uri: 'file:///models/reduced.rsl' };
    expect(run('equiv', bus(5), { other }).fields).toMatchObject({ equivalent: true, method: 'as written' });
  });

  test('are checked at a smaller size and up to symmetry, where the original is too large', () => {
    const { output } = run('reduce', bus(60), { outputUri: 'file:///models/reduced.rsl' });
    const other = { ...sourceOf(output), uri: 'file:///models/reduced.rsl' };
    expect(run('equiv', bus(60), { other }).fields).toMatchObject({
      equivalent: true,
      method: 'quotients',
      smallerSize: { equivalent: true },
    });
  }, 120_000);
});

describe('the quotient as one module', () => {
  test.each([
    ['copies that point at each other', followers(4)],
    ['a mesh', mesh(2)],
    ['two kinds of id that meet', office],
    ['a ring', example('roundabout.rsl')],
  ])('serves %s', (_, text) => {
    const { output, form } = reduced(text);
    expect(form).toBe('quotient');
    expectFaithful(text, output);
    expectFaithful(text, run('reduce', text, { isPlain: true }).output);
  });

  test('carries each property whose conditions the group keeps', () => {
    const { carried, dropped } = reduced(`${followers(4)}
      LTL not_own: forall i in 0..N - 1: G follower[i].leader != i;
      LTL no_pair: G !(exists i in 0..N - 1: exists j in 0..N - 1: follower[i].leader == j & follower[j].leader == i);
      LTL no_chain: forall i in 0..N - 1: forall j in 0..N - 1: G (follower[i].leader == j -> follower[j].leader == -1);
      CTL back: AG EF (forall i in 0..N - 1: follower[i].leader == -1);
      LTL first: G follower[0].leader != 1;
      LTL each: forall i in 0..N - 1: GF follower[i].leader == -1;`);
    expect(carried).toEqual({ not_own: true, no_pair: true, no_chain: false, back: true });
    expect(dropped).toEqual(['first', 'each']);
  });

  test('uses a symmetry that moves the start, if there is no other', () => {
    const { output, form } = reduced(rota());
    expect(form).toBe('quotient');
    expect(areBisimilar(systemOfText(rota()), systemOfText(output))).toBe(true);
    expect(4 * systemOfText(output).edges.size).toBe(Number(analyze(rota()).reachable));
  });

  test('is refused past its limit, with both reasons', () => {
    const { output, diagnostics } = run('reduce', followers(14));
    expect(output).toBeUndefined();
    const message = expect.stringMatching(/another copy's id.*the limit of [\d,]+ (states|transitions)/);
    expect(diagnostics).toMatchObject([{ code: 'reduce/no-counter-form', message }]);
  });
});
