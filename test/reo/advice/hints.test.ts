import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { advise, analyze, applyFix, check, circuit, example, root, run, withBuiltin } from '../../support/models.js';
import { times } from '../../support/random.js';

const RING_OF_POOLS = circuit(
  'for (i = 0; i < 3; i++) { n[i] = ROUTE_NODE; }\nfor (i = 0; i < 3; i++) for (j = 0; j < 2; j++) slot[i][j] = new FIFO1(n[i]; n[(i + 1) % 3]);\nfor (i = 0; i < 3; i++) new WRITER_INF(; n[i]);',
);

test.each([
  [example('workers.rsl'), ['100 interchangeable workers · group order 100! · Reduce']],
  [
    example('print-shop.rsl'),
    [
      '5 interchangeable rooms, each with 3 interchangeable printers · group order 933,120 · Reduce',
      'Room<3>: 3 interchangeable printers · group order 6 · Reduce',
    ],
  ],
  [example('roundabout.rsl'), ['a ring of 6 sections · group order 6 · Reduce']],
  [example('checkouts.rsl'), ['Symmetry blocked by exported nodes · group order 1, or 6 with those permuted']],
  [example('scenario.rsl'), ['30 interchangeable copies of FIFO1 · group order 30! · Reduce']],
  [RING_OF_POOLS, ['6 slots round a ring of 3, in pools of 2 interchangeable slots · group order 24 · Reduce']],
  [circuit('new FIFO1;'), ['No symmetry found in wiring, glue or ids']],
  ['CIRCUIT P<k> { }', [expect.stringContaining('depends on the arguments')]],
  ['CIRCUIT main { a = }', ['Symmetry unknown until the errors are fixed']],
])('lenses (%#)', (text, titles) => {
  expect(advise(text).lenses.map(({ title }) => title)).toEqual(titles);
});

test('a part of an inner circuit shows its orbit there and in the whole', () => {
  const text = example('print-shop.rsl');
  const { hovers, inlays } = advise(text, ['quick', 'deep']);
  const shown = hovers
    .filter(({ spans }) => spans.some(({ start }) => start === text.indexOf('printer[p]')))
    .map(({ markdown }) => markdown);
  expect(shown).toEqual([
    expect.stringMatching(/Orbit of 15[^]*1,048,576 before reduction, 792 after/),
    expect.stringMatching(/Orbit of 3:\*\* `printer\[0\.\.2\]`[^]*16 before reduction, 8 after/),
  ]);
  expect(inlays.map(({ label }) => label)).toEqual(['orbit of 5', 'orbit of 3']);
});

test('the examples have no errors and no warnings', () => {
  for (const name of readdirSync(`${root}/examples`).filter(own => own.endsWith('.rsl'))) {
    expect(
      check(example(name)).filter(({ severity }) => severity !== 'information'),
      name,
    ).toEqual([]);
  }
});

describe('groups that need more than a look at the wiring', () => {
  test('a ring of six is not two rings of three', () => {
    const ring = (name, size) => `for (i = 0; i < ${size}; i++) new FIFO1(${name}[i]; ${name}[(i + 1) % ${size}]);`;
    expect(analyze(circuit(ring('a', 6) + ring('b', 3) + ring('c', 3)))).toMatchObject({
      order: '108',
      orbitSizes: [6, 6],
    });
  });

  test('two lanes of one module change places only together', () => {
    const text = withBuiltin(`MODULE Lanes { in: A, B; out: C, D; -[{A, C} & #A == #C | {B, D} & #B == #D]->; }
      CIRCUIT main { new Lanes(a[0], a[1]; b[0], b[1]); for (i = 0; i < 2; i++) { new FIFO1(NULL; a[i]); new FIFO1(b[i]; NULL); } }`);
    expect(analyze(text)).toMatchObject({ order: '2', reachable: '81', orbits: '45' });
  });

  test('copies on the ports of one arbiter', () => {
    const text =
      withBuiltin(`MODULE Arbiter<n> { in: A[n]; out: B; choose i in 0..n - 1: -[{A[i], B} & #A[i] == #B]->; }
      CIRCUIT main { a = new Arbiter<4>(; sink[0]); source[0] = ROUTE_NODE; for (i = 0; i < 4; i++) new FIFO1(source[0]; a.A[i]); }`);
    expect(analyze(text)).toMatchObject({ order: '24', orbits: '15' });
    expect(analyze(run('reduce', text).output).reachable).toBe('15');
  });

  test('a fully connected network', () => {
    const text = circuit(
      'for (i = 0; i < 12; i++) new FIFO1(a[i]; b[i]);\nfor (i = 0; i < 12; i++) for (j = 0; j < 12; j++) if (i != j) new SYNC(b[i]; a[j]);',
    );
    expect(run('symmetry', text).fields.symmetry).toMatchObject({ order: '479001600', complete: true });
  });

  test('a small ring of pools is reduced whole, and a large one has its pools reduced and is told of the rest', () => {
    expect(analyze(run('reduce', RING_OF_POOLS).output).reachable).toBe(analyze(RING_OF_POOLS).orbits);
    const large = RING_OF_POOLS.replace('j < 2', 'j < 5');
    const { output, diagnostics } = run('reduce', large);
    expect(diagnostics).toMatchObject([{ code: 'reduce/note', message: expect.stringContaining('Only the pools') }]);
    expect(analyze(output)).toMatchObject({ reachable: `${21 ** 3}`, orbits: analyze(large).orbits });
  });

  test('a reduction carries the declarations that it needs, with -D applied', () => {
    const text = withBuiltin(`CONST top = 1; CONST unused = 0; FUNCTION up(x) = min(x + 1, top);
      MODULE Meter { in: A; var: int(0,top) x := 0; /* kept */ -[{A}]-> x := up(x); }
      CIRCUIT main { new Meter(m); for (i = 0; i < 3; i++) new FIFO1(source[0]; m); }`);
    const { output } = run('reduce', text, { define: { top: 4 } });
    expect(output).toMatch(/CONST top = 4;[^]*FUNCTION up[^]*\/\* kept \*\//);
    expect(output).not.toContain('unused');
    expect(analyze(output).reachable).toBe(analyze(text, { define: { top: 4 } }).orbits);
  });
});

describe('rolling copies into a loop', () => {
  const written = (count, line) =>
    circuit(
      times(count, line)
        .map(own => `  ${own}`)
        .join('\n'),
    );
  test.each([
    [
      'arrays',
      written(
        3,
        i => `f[${i}] = new FIFO1(source[0]; d[${2 * i + 1}]); // copy ${i}\n  new SYNC(d[${2 * i + 1}]; sink[0]);`,
      ),
      /\/\/ copy 2\n {2}for \(i = 0; i < 3; i\+\+\) \{\n {4}f\[i\] = new FIFO1\(source\[0\]; d\[2 \* i \+ 1\]\);\n {4}new SYNC/,
    ],
    ['a ring', written(4, i => `new FIFO1(n[${i}]; n[${(i + 1) % 4}]);`), 'new FIFO1(n[i]; n[(i + 1) % 4]);'],
    [
      'numbered names',
      circuit('w1 = new FIFO1; w2 = new FIFO1; w3 = new FIFO1; source[0] = join(w1.A, w2.A, w3.A);'),
      /i = 1; i < 4[^]*join\(w\[1\]\.A, w\[2\]\.A/,
    ],
    [
      'other names',
      written(3, i => `${['left', 'middle', 'right'][i]} = new FIFO1(source[0]; sink[0]);`),
      'lefts[i] = new',
    ],
  ])('%s', (_, text, expected) => {
    const rolled = applyFix(text, advise(text).refactorings[0]);
    expect(rolled).toMatch(expected);
    expect(analyze(rolled)).toMatchObject({ ...analyze(text), orbitNames: expect.anything() });
  });

  test('is not offered where the copies follow no rule', () => {
    expect(advise(circuit('new FIFO1(a[0]; b); new SYNC(a[1]; b); new FIFO1(a[2]; b);')).refactorings).toEqual([]);
  });
});
