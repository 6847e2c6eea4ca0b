import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { editText } from '../../../server/src/core/text.js';
import { reo } from '../../../server/src/reo/index.js';
import { advise, check, root, sourceOf, withBuiltin } from '../../support/models.js';
import { randomSource, times } from '../../support/random.js';
import { scopesOfLine } from '../../support/textmate.js';

const open = text => reo.open(sourceOf(text));
const atCursor = (text, ask) => ask(open(text.replace('▮', '')), text.indexOf('▮'));
const completions = text => atCursor(text, (model, offset) => model.completions(offset));
const formatted = text => editText(text, open(text).format('  '));
const SAMPLES = ['examples', 'libraries'].flatMap(folder =>
  readdirSync(`${root}/${folder}`)
    .filter(name => name.endsWith('.rsl'))
    .map(name => readFileSync(`${root}/${folder}/${name}`, 'utf8')),
);

describe('completion', () => {
  test.each([
    [
      withBuiltin('CIRCUIT main { f[0] = new EXROUTER; join(f[i + 1].▮); }'),
      ['A', 'B', 'C', 'source', 'sinks'],
      'FIFO1',
    ],
    [withBuiltin('CIRCUIT main { f = new SYNC\n x = ;\n join(f.so▮'), ['A', 'source'], 'C'],
    [withBuiltin('CIRCUIT P<T> { t = new T; t.▮ } ALIAS main = P<SYNC>;'), ['A', 'B'], 'C'],
    [withBuiltin('CONST n = 1; CIRCUIT P<T> { x = new ▮ }'), ['FIFO1', 'T', 'P'], 'n'],
    ['MODULE M { in: A; var: Bool x; -[{A} & #▮ }', ['A'], 'x'],
    ['TYPE Data = struct {Bool: up; struct {Bool: deep;}: in2;}; MODULE M { in: A; -[#A.in2.▮]->; }', ['deep'], 'up'],
    ['MODULE M { var: enum{idle, busy} x; choose m in 0..1: x == ▮', ['idle', 'm', 'x'], 'NODE'],
    ['MODULE M { in: A; }\n▮', ['CIRCUIT', '#include'], 'A'],
    [
      withBuiltin('CIRCUIT R { f = new FIFO1; } CIRCUIT main { r = new R; } LTL p: G r[0].f.▮'),
      ['FULL', 'value', 'A'],
      'sinks',
    ],
    [withBuiltin('CIRCUIT main { f = new FIFO1; } FAIRNESS polite: ▮'), ['strong', 'enabled', 'GF', 'f'], 'AG'],
    ['#include "▮', ['builtin', 'symmetry'], 'CIRCUIT'],
  ])('in %s', (text, present, absent) => {
    const labels = completions(text).map(({ label }) => label);
    expect(labels).toEqual(expect.arrayContaining(present));
    expect(labels).not.toContain(absent);
  });

  test('of a library prototype brings its include', () => {
    expect(completions('CIRCUIT main { new FI▮ }').find(({ label }) => label === 'FIFO1').alsoEdit.text).toContain(
      '#include "builtin"',
    );
  });
});

test.each([
  ['new EXROUTER(▮', 'EXROUTER(A; B, C)', 'A'],
  ['new EXROUTER(n[min(1, 2)]; b, ▮);', 'EXROUTER(A; B, C)', 'C'],
  ['a = NODE; new FILTER<{0, 1}>(a; ▮', 'FILTER(A; B)', 'B'],
  ['new Pair<2, ▮', 'Pair<k, T>', 'T'],
  ['new Pair<2, SYNC>(a, ▮', 'Pair(source[0], source[1])', 'source[1]'],
  ['x = member(1, ▮', 'member(value, pattern)', 'pattern'],
])('signature help in %s', (statement, label, active) => {
  const text = withBuiltin(`CIRCUIT Pair<k, T> { new SYNCDRAIN(source[0], source[1]); }\nCIRCUIT main { ${statement}`);
  const found = atCursor(text, (model, offset) => model.signatureAt(offset));
  expect([found.label, found.label.slice(...found.parameters[found.active])]).toEqual([label, active]);
});

test.each([
  'CIRCUIT A { x = new ; y = NODE; }',
  'CIRCUIT A { for (i = 0; i < ; }',
  'CIRCUIT A { x = NODE;',
  'CIRCUIT A { } } }',
  'CIRCUIT A { new B(((; }',
  'MODULE A { in: ; x == -[ { }',
  'MODULE A { var: enum{a, ',
  'CONST A = ',
  'stray words; CONST A = 1;',
])('declarations after a syntax error are still known: %s', broken => {
  const model = open(`${broken}\nMODULE B { in: P; }\nCIRCUIT C { b = new B; join(b.P); }`);
  expect(
    model
      .outline()
      .map(({ name, children }) => [name, ...children.map(child => child.name)])
      .slice(1),
  ).toEqual([
    ['B', 'P'],
    ['C', 'b'],
  ]);
  expect(model.outline()[0].name).toBe('A');
  expect(model.occurrences.at(-1).things[0]).toMatchObject({ name: 'P', kind: 'port' });
});

describe('the formatter', () => {
  test('lays out dense text, and keeps its comments', () => {
    const dense =
      '#include "builtin" // lib\nTYPE T=struct{int(0 , 1):a;Bool b;};MODULE M<k>{in:A;var:enum{p,q}x:=p;/* c */\n\n\n\nchoose m in 0 .. k:x==p&!(m< -1)-[{A}&#A==m]->x:=m>0?q:p;-[epsilon]->;}CIRCUIT main{for(i=0;i<2;i++){if(i==0){new M<i+1>(a[i];);}else{new FIFO1_FULL<0>(;b);}}}';
    expect(formatted(dense)).toBe(`#include "builtin" // lib
TYPE T = struct {int(0,1): a; Bool b;};
MODULE M<k> {
  in: A;
  var: enum{p, q} x := p; /* c */

  choose m in 0..k: x == p & !(m < -1) -[{A} & #A == m]-> x := m > 0 ? q : p;
  -[epsilon]->;
}

CIRCUIT main {
  for (i = 0; i < 2; i++) {
    if (i == 0) {
      new M<i + 1>(a[i];);
    } else {
      new FIFO1_FULL<0>(; b);
    }
  }
}
`);
  });

  test('leaves the examples and libraries as they are, with either line ending', () => {
    for (const text of SAMPLES.flatMap(own => [own, own.replaceAll('\n', '\r\n')])) expect(formatted(text)).toBe(text);
  });
});

test('damaged files break no feature', () => {
  for (const seed of times(150)) {
    const random = randomSource(seed);
    const words = random
      .pick(SAMPLES)
      .replaceAll('100', '5')
      .split(/\b|(?=[^\w\s])/);
    times(random.int(1, 3), () =>
      words.splice(random.int(0, words.length), random.int(0, 3), ...times(random.int(0, 2), () => random.pick(words))),
    );
    const text = words.join('');
    const model = open(text);
    for (const offset of times(20, () => random.int(0, text.length))) {
      expect(model.completions(offset).every(({ label }) => label.length > 0)).toBe(true);
      expect(model.signatureAt(offset)?.label).not.toBe('');
    }
    const spans = [
      ...model.outline(),
      ...model.folds(),
      ...model.occurrences,
      ...check(text),
      ...advise(text).lenses,
    ].map(({ span }) => span);
    expect(
      spans.every(({ start, end }) => start >= 0 && start <= end),
      text,
    ).toBe(true);
    expect(
      model.occurrences.every(({ things }) => things[0].signature !== ''),
      text,
    ).toBe(true);
    const once = formatted(text);
    expect(once.replace(/\s/g, ''), text).toBe(text.replace(/\s/g, ''));
    expect(formatted(once), text).toBe(once);
    expect(check(once).length === 0, text).toBe(check(text).length === 0);
  }
});

test('the TextMate grammar colours keywords, and not names that look like them', async () => {
  const line = 'MODULE M { init: x; -[epsilon]-> init := 1; } // end';
  const scopeAt = await scopesOfLine('reo', line);
  expect(
    ['MODULE', 'M {', 'init:', '-[', 'epsilon', 'init :=', '//'].map(scopeAt).map(scope => scope.split('.')[0]),
  ).toEqual(['storage', 'entity', 'storage', 'keyword', 'constant', 'source', 'comment']);
});
