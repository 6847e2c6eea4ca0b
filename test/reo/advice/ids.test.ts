import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { searchInBrief, searchInWords } from '../../../server/src/reo/advice/searches.js';
import { reo } from '../../../server/src/reo/index.js';
import { bus, edited, followers, mesh, office, rota } from '../../support/id-models.js';
import { advise, analyze, check, circuit, sourceOf } from '../../support/models.js';

const lensesOf = text => advise(text).lenses.map(({ title }) => title.replace(' · Reduce', ''));
const hoversOn = (text, name, depths) =>
  advise(text, depths)
    .hovers.filter(({ spans }) => spans.some(({ start, end }) => text.slice(start, end) === name))
    .map(({ markdown }) => markdown);

test.each([
  [bus(2), '2 interchangeable devices, with their ids · group order 2'],
  [mesh(3), '3 interchangeable peers, with their ids · group order 6'],
  [mesh(5), '5 interchangeable peers, with their ids · group order 120'],
  [followers(4), '4 interchangeable followers, with their ids · group order 24'],
  [office, '3 interchangeable users and 2 interchangeable printers, with their ids · group order 12'],
  [rota(), 'Symmetric but for the start: a ring of 4 cooks, with their ids · group order 1, or 4 for the steps alone'],
  [circuit('for (i = 0; i < 6; i++) stop[i] = new FIFO1(n[i]; n[(i + 1) % 6]);'), 'a ring of 6 stops · group order 6'],
])('the lens of a model with ids (%#)', (text, title) => expect(lensesOf(text)).toEqual([title]));

test.each([
  [bus(3), 'owner', '`owner` holds the id of one of `device[0..2]`, or -1 for none of them.'],
  [bus(3), 'pending', '`pending` has one slot for each of `device[0..2]`.'],
  [bus(3), 'id', '`id` is the id of one of `device[0..2]`.'],
  [mesh(3), 'to', '`to` has one port for each of `peer[0..2]`.'],
  [followers(3), 'leader', '`leader` holds the id of one of `follower[0..2]`, or -1 for none of them.'],
  [office, 'sender', '`sender` holds the id of one of `user[0..2]`.'],
  [office, '.target', '`target` holds the id of one of `printer[0..1]`.'],
  [office, 'number', '`number` is the id of one of `printer[0..1]`.'],
  [rota(), 'turn', '`turn` holds the id of one of `cook[0..3]`.'],
])('the hover on an id (%#)', (text, name, sentence) => {
  expect(hoversOn(text, name)).toEqual([sentence]);
  expect(hoversOn(text, name, ['quick', 'deep'])).toEqual([sentence]);
});

test('where each copy is a circuit, the ids are those of the circuits, which share a lens', () => {
  const text = `#include "builtin"
    TYPE Data = int(0, 3);
    MODULE Core<id> { out: ask; var: Bool up := false; -[{ask} & #ask == id]-> up := !up; }
    CIRCUIT Host<id> { core = new Core<id>(; m); new FIFO1(m; sink[0]); }
    MODULE Log { in: heard; var: Data last := 0; -[{heard}]-> last := #heard; }
    CIRCUIT main { log = new Log(n;); for (i = 1; i <= 3; i++) host[i] = new Host<i>(; n); }`;
  expect(hoversOn(text, 'last')).toEqual(['`last` holds the id of one of `host[1..3]`, or 0 for none of them.']);
  expect(lensesOf(text)).toEqual([
    '3 interchangeable hosts, with their ids · group order 6',
    'Host<1>, Host<2> and Host<3>: No symmetry found in wiring, glue or ids',
  ]);
});

test('what the group does not rename has no hover', () => {
  expect(hoversOn(bus(3), 'state')).toEqual([]);
  expect(hoversOn(rota(), 'left')).toEqual([]);
  expect(hoversOn(edited(bus(2), 'pending[#grant]]', 'pending[#grant] & #grant != 0]'), 'owner')).toEqual([]);
});

test('the lens comes before the marks that need trial edits', () => {
  const options = { depth: 'quick', useSymmetry: true, findNearMisses: true, findBrokenSymmetry: true, deepSeconds: 0 };
  const [first, second] = reo.advise(sourceOf(bus(3)), options, new Budget());
  expect([first.lenses.length, first.diagnostics, second.diagnostics]).toEqual([1, undefined, []]);
});

test('reports say what was searched, and which ids there are', () => {
  expect(analyze(office)).toMatchObject({
    searched: ['wiring', 'glue', 'ids'],
    notSearched: [],
    ids: [
      { of: ['user[0]', 'user[1]', 'user[2]'], places: expect.arrayContaining(['User.me', 'Printer.serving']) },
      { of: ['printer[0]', 'printer[1]'], places: expect.arrayContaining(['Printer.#job.target']) },
    ],
  });
  expect(analyze(rota())).toMatchObject({ order: '1', orderOfSteps: '4' });
  const hindered = { idObstacle: 'the limit on work was reached' };
  expect(searchInBrief(hindered)).toEqual(['No symmetry found in wiring or glue', 'ids not searched']);
  expect(searchInWords(hindered)).toContain('Not the ids in the rules, because the limit on work was reached.');
});

describe('symmetry/broken', () => {
  const inGuard = condition => edited(bus(4), 'pending[#grant]]', `pending[#grant] & ${condition}]`);
  const inDevice = condition =>
    edited(bus(4), 'state == idle', `${condition} -[epsilon]-> state := idle; state == idle`);

  test.each([
    ['j < #grant', inGuard('(forall j in 0..N - 1: j < #grant -> !pending[j])'), '1 instead of 24'],
    ['#grant != 0', inGuard('#grant != 0'), 'keeps device[0] out of an orbit of 4'],
    ['#grant != N - 1', inGuard('#grant != N - 1'), 'keeps device[3] out'],
    ['pending[2]', inGuard('!pending[2]'), 'keeps device[2] out'],
    ['#grant / 2', edited(bus(4), 'owner := #grant', 'owner := #grant / 2'), 'instead of 24'],
    [
      'owner := 1',
      edited(bus(4), '-[{request}]->', 'owner == -1 -[epsilon]-> owner := 1; -[{request}]->'),
      '6 instead',
    ],
    ['owner := 0', edited(bus(4), 'owner := -1', 'owner := 0'), 'a value for nobody'],
    ['id == 0', inDevice('id == 0'), '6 instead of 24'],
    ['id % 2', inDevice('id % 2 == 0'), '4 instead of 24'],
    ['serving == 1', edited(office, 'serving != -1', 'serving == 1'), '4 instead of 12'],
  ])('marks %s', (marked, text, cost) => {
    const hints = check(text).filter(({ code }) => code.startsWith('symmetry/'));
    expect(hints).toMatchObject([{ code: 'symmetry/broken', marked, message: expect.stringContaining(cost) }]);
  });

  test('gives one hint for an id that is named in two places, and blames nothing harmless', () => {
    const text = edited(
      inGuard('#grant != 0 & !pending[0] & (owner == 0 | owner != 0 | true)'),
      'owner == -1',
      'owner < 0',
    );
    const hints = check(text).filter(({ code }) => code === 'symmetry/broken');
    expect(hints.map(({ marked, related }) => [marked, related.length])).toEqual([['#grant != 0', 1]]);
  });

  test.each([
    ['a test for nobody', edited(bus(4), 'owner == -1', 'owner < 0')],
    ['a ring', rota()],
    ['a ring without a remainder', rota('i == N - 1 ? 0 : i + 1')],
    [
      'a token in a ring',
      'TYPE Data = int(0, 0);' +
        circuit(`for (i = 0; i < 4; i++)
        if (i == 0) stop[i] = new FIFO1_FULL<0>(n[i]; n[(i + 1) % 4]); else stop[i] = new FIFO1(n[i]; n[(i + 1) % 4]);`),
    ],
    [
      'counters with different limits',
      `MODULE Timer<limit> { var: int(0, 3) t := 0; t < limit -[epsilon]-> t := t + 1; t == limit -[epsilon]-> t := 0; }
       CIRCUIT main { for (i = 1; i < 4; i++) timer[i] = new Timer<i>; }`,
    ],
    [
      'message tags',
      `TYPE Data = enum{open, close, reset};
       MODULE Button<tag> { out: press; var: Bool down := false; -[{press} & #press == tag]-> down := !down; }
       MODULE Door { in: told; var: int(0, 2) at := 0;
         -[{told} & #told == open]-> at := 2; -[{told} & #told == close]-> at := 1; -[{told} & #told == reset]-> at := 0; }
       CIRCUIT main { new Door(m;); a = new Button<open>(; m); b = new Button<close>(; m); c = new Button<reset>(; m); }`,
    ],
  ])('nothing is said of %s', (_, text) => expect(check(text).map(({ message }) => message)).toEqual([]));
});
