// Properties that follow a pointer, as in `client[server.owner]`, beside the same with `exists`.
import { expect, test } from 'vitest';
import { check, run } from '../../support/models.js';
import { expectVerdicts } from './each-engine.js';

/** Each client that gets the lock is told who had it before. The ids start at `first`. */
const lock = first => `CONST N = 3;
CONST FIRST = ${first};
CONST LAST = FIRST + N - 1;
CONST NOBODY = FIRST - 1;
TYPE Data = int(NOBODY,LAST);
MODULE Client<id> {
  in: before;
  out: take, give;
  var: enum{out_of, inside} at := out_of;
  var: Data previous := NOBODY;
  at == out_of -[{take, before} & #take == id]-> at := inside & previous := #before;
  at == inside -[{give}]-> at := out_of;
}
MODULE Server {
  in: take, give;
  out: before;
  var: Data owner := NOBODY;
  var: Data last := NOBODY;
  owner == NOBODY -[{take, before} & #before == last]-> owner := #take;
  owner != NOBODY -[{give}]-> last := owner & owner := NOBODY;
}
CIRCUIT main {
  told = ROUTE_NODE;
  s = new Server(taken, given; told);
  for (i = FIRST; i <= LAST; i++) c[i] = new Client<i>(told; taken, given);
}
`;
const some = (name, pointer, body) => `(exists ${name} in FIRST..LAST: ${pointer} == ${name} & ${body})`;
const PAIRS = [
  ['c[s.owner].at == inside', some('i', 's.owner', 'c[i].at == inside')],
  ['c[s.owner].at != inside', some('i', 's.owner', 'c[i].at != inside')],
  ['c[s.last].at == inside', some('i', 's.last', 'c[i].at == inside')],
  ['c[s.owner].previous == s.last', some('i', 's.owner', 'c[i].previous == s.last')],
  ['c[s.owner].previous == LAST', some('i', 's.owner', 'c[i].previous == LAST')],
  ['c[s.last + 1].at == inside', some('i', 's.last + 1', 'c[i].at == inside')],
  ['c[#taken].previous == #taken', some('i', '#taken', 'c[i].previous == i')],
  ['c[c[s.owner].previous].at == inside', some('i', 's.owner', some('j', 'c[i].previous', 'c[j].at == inside'))],
  [
    'count(c[c[*].previous].at == inside) > 1',
    `(exists j in FIRST..LAST: c[j].at == inside & count(c[*].previous == j) > 1)`,
  ],
];
const SHAPES = [p => `G !(${p})`, p => `G (s.owner != NOBODY -> ${p})`, p => `GF (${p})`, p => `X X X !(${p})`];
const withProperties = (text, formulas) => text + formulas.map((own, at) => `LTL p${at}: ${own};\n`).join('');

test.each([0, 1])('a pointer means what exists does, with ids from %i', first => {
  const written = side =>
    withProperties(
      lock(first),
      PAIRS.flatMap(pair => SHAPES.map(shape => shape(pair[side]))),
    );
  const expected = run('verify', written(1), { useSymmetry: false }).fields.properties.map(({ holds }) => holds);
  expect(new Set(expected)).toEqual(new Set([true, false]));
  expectVerdicts(written(0), expected);
  const equivalences = PAIRS.map(([pointer, quantified]) => `G ((${pointer}) <=> ${quantified})`);
  expectVerdicts(
    withProperties(lock(first), equivalences),
    equivalences.map(() => true),
  );
});

test('following a pointer keeps the group', () => {
  const [pointer, plain] = run(
    'verify',
    withProperties(lock(0), ['G (s.owner != NOBODY -> c[s.owner].at == inside)', 'G count(c[*].at == inside) <= 1']),
  ).fields.properties;
  expect([pointer.holds, pointer.subgroupOrder, pointer.checkedStates]).toEqual([true, '6', plain.checkedStates]);
});

const RACKS = `MODULE Dial { var: int(0,3) at := 0; -[epsilon]-> at := (at + 1) % 4; }
MODULE Lamp<on> { var: Bool lit := on; -[epsilon]-> lit := on; }
CIRCUIT Rack<on> { for (i = 0; i < 2; i++) lamp[i] = new Lamp<on>; }
CIRCUIT main { dial = new Dial; rack[0] = new Rack<1>; rack[2] = new Rack<1>; rack[3] = new Rack<0>; }
`;

test('a gap among the instances is undefined, and leaves the others defined', () => {
  const formulas = [
    'G (rack[dial.at].lamp[1].lit <=> dial.at == 0 | dial.at == 2)',
    'G (rack[dial.at].lamp[dial.at].lit <=> dial.at == 0)',
    'G (rack[dial.at].lamp[0].lit == 0 <=> dial.at == 3)',
  ];
  expectVerdicts(withProperties(RACKS, formulas), [true, true, true]);
});

test.each(['G count(rack[dial.at].lamp[*].lit) == 0', 'G moves(rack[dial.at])', 'weak(rack[*].lamp[dial.at])'])(
  '%s is refused at its index',
  formula => {
    const errors = check(withProperties(RACKS, [formula])).filter(({ severity }) => severity === 'error');
    expect(errors).toMatchObject([{ marked: 'dial.at', message: expect.stringContaining('must be fixed') }]);
  },
);

test('a count in a circuit that is not there is an error', () => {
  const errors = check(withProperties(RACKS, ['G count(rack[1].lamp[*].lit) == 0']));
  expect(errors.filter(({ severity }) => severity === 'error')).toMatchObject([{ code: 'name/unknown' }]);
});
