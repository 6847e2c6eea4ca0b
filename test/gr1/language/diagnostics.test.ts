import { expect, test } from 'vitest';
import { editText } from '../../../server/src/core/text.js';
import { times } from '../../support/random.js';
import { read } from './reading.js';

const HEAD = `spec Slips env boolean req; sys boolean ack; sys Int(0..3) x; sys boolean[3] v; sys {LOW, HIGH} level;
  gar GF req | ack | x = 0 | v.any | level = LOW;\n`;

function only(text, options) {
  const { diagnostics, specification } = read(text, options);
  expect(diagnostics).toHaveLength(1);
  expect(specification === undefined).toBe(diagnostics[0].severity === 'error');
  return diagnostics[0];
}

test.each([
  ['gar x == 1;', 'syntax', 'gar x = 1;'],
  ['gar req && ack;', 'syntax', 'gar req & ack;'],
  ['gar req || ack;', 'syntax', 'gar req | ack;'],
  ['gar !PREV(ack);', 'syntax', 'gar !(PREV(ack));'],
  ['gar ack\ngar req;', 'syntax', 'gar ack;\ngar req;'],
  ['type R = Int(0..4-1);', 'syntax', 'type R = Int(0..(4-1));'],
  ['gar ack & x in {1};', 'syntax', 'gar ack & (x in {1});'],
  ['gar x in {1} -> ack;', 'syntax', 'gar (x in {1}) -> ack;'],
  ['gar x % 3 % 2 = 0;', 'syntax', 'gar (x % 3) % 2 = 0;'],
  ['gar v.al;', 'syntax', 'gar v.all;'],
  ['gar !x = 1 + 1;', 'type/mismatch', 'gar !(x = 1 + 1);'],
  ['type Way = {N, S, W};', 'syntax', 'type Way = {N, ^S, W};'],
  ['type Way = {left, out};', 'syntax', 'type Way = {left, ^out};'],
  ['type T = boolean;', 'syntax', 'type ^T = boolean;'],
  ['define H := 3;', 'syntax', 'define ^H := 3;'],
  ['gar S: ack;', 'syntax', 'gar ^S: ack;'],
  ['predicate p(boolean O): ack;', 'syntax', 'predicate p(boolean ^O): ack;'],
  ['gar forall T in Int(0..1) . ack;', 'syntax', 'gar forall ^T in Int(0..1) . ack;'],
  ['gar akc;', 'name/unknown', 'gar ack;'],
  ['type B = bool;', 'name/unknown', 'type B = boolean;'],
  ['gar G F ack;', 'spec/not-gr1', 'gar GF ack;'],
  ['gar G req -> X ack;', 'spec/not-gr1', 'gar G req -> next(ack);'],
  ['gar G X(ack);', 'spec/not-gr1', 'gar G next(ack);'],
  ['gar next(ack);', 'spec/ill-formed', 'gar G next(ack);'],
  ['gar GF next(ack);', 'spec/ill-formed', 'gar GF PREV(next(ack));'],
  ['asm GF next(req);', 'spec/old-syntax', 'asm GF PREV(next(req));'],
  ['pattern often(p) { GF p; } asm G often(req);', 'spec/old-syntax', 'pattern often(p) { GF p; } asm often(req);'],
  ['predicate exists(): ack;', 'spec/old-syntax', 'predicate ^exists(): ack;'],
  ['gar each{Int(0..2) i}: G v[i];', 'spec/g-without-next', 'gar each{Int(0..2) i}: alw v[i];'],
  ['sys boolean spare;', 'spec/unused', ''],
  ['counter c(0..1) { inc: req; }', 'spec/unused', ''],
])('%j has a fix', (text, code, fixed) => {
  const found = only(HEAD + text);
  expect(found.code).toBe(code);
  expect(editText(HEAD + text, found.fixes[0].edits)).toBe(HEAD + fixed);
  expect(read(HEAD + fixed).diagnostics).toEqual([]);
});

test.each([
  ['gar 0 < x < 2;', 'syntax', '0 < x < 2'],
  ['sys boolean S;', 'syntax', 'S'],
  ['gar ack; /* open', 'syntax', '/*'],
  ['monitor boolean m { GF m; }', 'syntax', 'GF m'],
  ['counter c(0..1) { inc: req; inc: ack; }', 'syntax', 'inc: ack;'],
  ['gar G (req -> F ack);', 'spec/not-gr1', 'F'],
  ['gar G (req -> F(ack));', 'spec/not-gr1', 'F'],
  ['gar req U ack;', 'spec/not-gr1', 'U'],
  ['gar GF req -> GF ack;', 'spec/not-gr1', 'GF'],
  ['gar ack: req;', 'name/duplicate', 'ack'],
  ['gar v = v;', 'type/mismatch', 'v'],
  ['gar level = 1;', 'type/mismatch', '1'],
  ['type Other = {MID}; gar level = MID;', 'type/mismatch', 'MID'],
  ['gar x / 2 = 1;', 'type/mismatch', 'x / 2'],
  ['predicate unused(boolean b): b + 1 = 2;', 'type/mismatch', 'b'],
  ['define t[2] := {1, 2, 3};', 'type/mismatch', '{1, 2, 3}'],
  ['type R = boolean[x];', 'type/mismatch', 'x'],
  ['gar x != 4;', 'value/out-of-range', '4'],
  ['gar v[x];', 'value/out-of-range', 'x'],
  ['gar forall i in Int(0..2) . i < 2 -> v[i + 1];', 'value/out-of-range', 'i + 1'],
  ['gar 5 % x = 1;', 'value/undefined', 'x'],
  ['define a := b; b := a; gar a;', 'spec/ill-formed', 'a'],
  ['asm ack;', 'spec/ill-formed', 'ack'],
  ['define d := next(ack); asm G d;', 'spec/ill-formed', 'd'],
  ['gar G next(O next(ack));', 'spec/ill-formed', 'next(ack)'],
  ['gar trig [next(ack)] |=> [ack];', 'spec/ill-formed', 'next(ack)'],
  ['pattern often(p) { GF p; } gar ack & often(req);', 'spec/ill-formed', 'often(req)'],
  ['@symmetry { v[0] -> v[1] }', 'spec/ill-formed', '@symmetry { v[0] -> v[1] }'],
  ['gar x = 99999999999;', 'limit/exceeded', '99999999999'],
  ['gar x * 2000000000 * 2000000000 = 0;', 'limit/exceeded', '2000000000'],
  ['gar forall i in Int(0..2000000000) . ack;', 'limit/exceeded', 'Int(0..2000000000)'],
  ['sys boolean[1000][1000] w; gar w[0][0];', 'limit/exceeded', 'w'],
])('%j is an error', (text, code, marked) => {
  expect(only(HEAD + text)).toMatchObject({ code, marked, severity: 'error' });
});

test.each([
  ['weight -2 ack;', 'spec/left-out'],
  ['gar GE ack, !ack;', 'spec/left-out'],
  ['predicate first(boolean[3] w): w[0]; gar first(v);', 'spec/old-syntax'],
  ['asm O req;', 'spec/ill-formed'],
  ['gar exists i in Int(0..4) . x = i;', 'value/out-of-range'],
])('%j is a warning', (text, code) => expect(only(HEAD + text)).toMatchObject({ code, severity: 'warning' }));

test("'G' is not questioned where 'alw' would mean the same", () => {
  expect(read(`${HEAD} asm G ack -> req; pattern p(a) { G a; } gar p(ack);`).diagnostics).toEqual([]);
});

test('a file needs its header and its imports', () => {
  expect(only('sys boolean a;').fixes[0].title).toBe("Insert 'spec Main'");
  const others = { 'lib.spectra': 'import "main.spectra" spec Lib', 'main.spectra': '' };
  expect(only('import "lob.spectra" spec Main', { others })).toMatchObject({ code: 'include/not-found' });
  expect(only('import "lib.spectra" spec Main', { others })).toMatchObject({ code: 'include/cycle' });
});

test('deep nesting meets a limit', () => {
  const defines = times(3000).map(at => `d${at + 1} := !d${at};`);
  for (const text of [
    `gar ${'('.repeat(5000)}ack${')'.repeat(5000)};`,
    `gar ${'!'.repeat(50000)}ack;`,
    `define d0 := ack; ${defines.join(' ')} gar d3000;`,
  ])
    expect(only(HEAD + text).code).toBe('limit/exceeded');
});

test('no prefix of a specification makes the reader fail', () => {
  const text = `import "x" ${HEAD} define t[2] := {1, 2}; predicate p(Int(0..1) i) { v[i] } regexp r := ~[ack]{1,2} | ();
    pattern q(a) { var {A} s; G a; } counter c(0..1) { inc: req; overflow: keep; } monitor boolean m { m; }
    gar g(boolean b): trig r |=> [b]; gar forall i in Int(0..1) . (x not in {1-2}); @symmetry { arrays: v; indexes: 0..1; }`;
  for (let end = 0; end <= text.length; end++) {
    const { specification, diagnostics } = read(text.slice(0, end), { others: { x: 'spec X' } });
    expect(specification === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
  }
});

test('a keyword as the name of the specification is told from a missing name', () => {
  expect(only('spec S').message).toContain("'S' is a keyword");
  expect(read('spec\nsys boolean x;').diagnostics[0].message).toContain('Expected a name');
});
