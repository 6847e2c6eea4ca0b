import { describe, expect, test } from 'vitest';
import { analyze, check, circuit, run, withBuiltin } from '../../support/models.js';

const module = body => `MODULE M {\n${body}\n}\nCIRCUIT main { m = new M; }`;

describe('a module reaches the states that its text says', () => {
  test.each([
    ['no initial value', 'var: int(2,5) x;', 4, 4],
    ['an initial condition', 'var: int(0,9) x, y; init: x + y == 3;', 4, 4],
    ['simultaneous assignment', 'var: int(0,2) x := 0, y := 1; -[epsilon]-> x := y & y := x;', 2, 0],
    ['a value out of range', 'var: int(0,3) x := 0; -[epsilon]-> x := x + 2;', 2, 1],
    ['& inside a right side', 'var: Bool a := 1, b := 1, c := 0; !c -[{}]-> c := a & b & a := 0;', 2, 1],
    [
      'precedence',
      'var: int(0,20) x := 0; x == 0 & 1 + 2 * 3 == 7 | false -> false <=> false -[epsilon]-> x := 1;',
      2,
      1,
    ],
    ['-> to the right', 'var: Bool x := 0; (false -> false -> false) & !x -[epsilon]-> x := 1;', 2, 1],
    ['remainders round a ring', 'var: int(0,4) x := 0; -[epsilon]-> x := (x - 1) % 5;', 5, 0],
    ['division by zero', 'var: int(0,4) x := 2; -[epsilon]-> x := (x - 1) * x / x;', 3, 1],
    ['a struct', 'var: struct {int(0,2): a; Bool b;} s := {0, 1}; s.b -[epsilon]-> s.a := s.a + 1;', 3, 1],
    ['a free union', 'var: tagged union {int(0,2): a; Bool: b;} u;', 5, 5],
    [
      'a union by tag',
      'var: tagged union {int(0,2): a; Bool: b;} u; init: u.tag == a; u.a == 2 -[epsilon]-> u.b := 1;',
      4,
      3,
    ],
    ['a tag by type name', 'var: tagged union {int(0,2): a; Bool: b;} u; init: u.tag == Bool;', 2, 2],
    ['an array', 'var: Bool[3] a := 0; var: int(0,3) i := 0; -[epsilon]-> a[i] := 1 & i := i + 1;', 4, 1],
    [
      'an array of arrays',
      'var: Bool a[2][3] := 0; choose i in 0..1, j in 0..2: !a[i][j] -[epsilon]-> a[i][j] := 1;',
      64,
      1,
    ],
    ['a choice in a long array', 'var: Bool a[40] := 0; choose i in 0..39: !a[i] -[epsilon]-> a[i] := 1;', 2 ** 40, 1],
    [
      'an index into a long array',
      'var: Bool a[40] := 0; var: int(0,39) i := 0; -[epsilon]-> a[i] := 1; -[epsilon]-> i := (i + 1) % 40;',
      40 * 2 ** 40,
      0,
    ],
    ['a choice', 'var: int(0,9) x := 9; choose m in 2..x: -[epsilon]-> x := x - m;', 9, 2],
    ['a silent port in a comparison', 'in: A, B; var: Bool x := 0; -[{A} & (#B == 0 | #B != 0)]-> x := 1;', 1, 1],
    ['a negated comparison of one', 'in: A, B; var: Bool x := 0; !x -[{A} & !(#B == 0)]-> x := 1;', 2, 1],
    ['a bare port', 'in: A, B; var: int(0,2) x := 0; x == 0 -[A]-> x := B ? 1 : 2;', 3, 2],
    ['IF', 'in: A, B; out: C; var: Bool x := 0; -[IF(A | B) & C]-> x := #C;', 2, 0],
    [
      'an array of ports',
      'in: A[3]; var: int(0,3) x := 3; choose i in 0..2: x == 3 -[{A[i]} & #A[i] == 1]-> x := i;',
      4,
      3,
    ],
    ['propositions in guards', 'var: int(0,5) x := 0; ap: BELOW(n) <=> x < n; BELOW(3) -[epsilon]-> x := x + 1;', 4, 1],
    [
      'words that are not reserved',
      'in: in; var: Bool X := 0, G := 0, next := 0, count := 0, init := 0, choose := 0, CONST := 0; !init -[{in}]-> init := 1 & next := #in;',
      3,
      2,
    ],
  ])('%s', (_, body, reachable, deadlocks) => {
    expect(analyze(module(body))).toMatchObject({ reachable: `${reachable}`, deadlocks: `${deadlocks}` });
  });
});

describe('the built-in library', () => {
  const feeding = (channel, top = '') =>
    withBuiltin(`${top}\nCIRCUIT main { new ${channel}(source[0]; x); new FIFO1(x; sink[0]); }`);
  test.each([
    ['SYNC', 'TYPE Data = int(1,4);', 5],
    ['LOSSY_SYNC', 'TYPE Data = enum{red, green, blue};', 4],
    ['FIFO1', 'TYPE Data = struct {Bool: a; Bool: b;};', 25],
    ['FIFO1_FULL<green>', 'TYPE Data = enum{red, green};', 9],
    ['LOSSYFIFO1', '', 9],
    ['FILTER<{1, 3}>', 'TYPE Data = int(0,5);', 3],
    ['FILTER<4>', 'TYPE Data = int(0,5);', 2],
    ['FILTER<even>', 'TYPE Data = int(0,5); FUNCTION even(x) = x % 2 == 0;', 4],
  ])('%s with %s', (channel, top, reachable) => {
    expect(analyze(feeding(channel, top)).reachable).toBe(`${reachable}`);
  });

  const once = 'MODULE Once { in: A; var: Bool used := 0; !used -[{A}]-> used := 1; }';
  test.each([
    ['new SYNCSPOUT(; a, b);', 2],
    ['new ASYNC_SPOUT(; a, b);', 4],
    ['new WRITER_INF(; w); new EXROUTER(w; a, b);', 4],
    ['new SYNC_DRAIN(a, b);', 2],
    ['new ASYNCDRAIN(a, b);', 4],
  ])('%s', (statement, reachable) => {
    expect(analyze(withBuiltin(`${once} CIRCUIT main { ${statement} new Once(a); new Once(b); }`)).reachable).toBe(
      `${reachable}`,
    );
  });
});

describe('scripts', () => {
  test('loops, branches, recursion and prototype arguments', () => {
    const text = withBuiltin(`
      FUNCTION int half(int n) = n / 2;
      CIRCUIT Tree<n, T> {
        source[0] = ROUTE_NODE;
        if (n == 1) new T(source[0]; sink[0]);
        else if (n < 1) { }
        else for (i = 2; i > 0; i--) { new Tree<half(n), T>(source[0]; sink[0]); }
      }
      ALIAS main = Tree<4, FIFO1_FULL<1>>;`);
    expect(analyze(text)).toMatchObject({ order: '24', reachable: '81', orbits: '15' });
  });

  test('joins of many, named ports, and NULL', () => {
    const text = circuit(
      'for (i = 0; i < 3; i += 1) f[i] = new FIFO1(; NULL);\nsource = join(f.A, f[1].source, f[2].source[0]);',
    );
    expect(check(text)).toEqual([]);
    expect(analyze(text)).toMatchObject({ order: '6', reachable: '15' });
  });

  test('a route node inside a circuit stays one behind a replicate node', () => {
    const text =
      withBuiltin(`CIRCUIT Pair { source[0] = ROUTE_NODE; for (i = 0; i < 2; i++) new FIFO1(source[0]; NULL); }
      CIRCUIT main { new Pair(source[0]); new Pair(source[0]); }`);
    expect(analyze(text)).toMatchObject({ order: '8', orbitSizes: [4] });
  });

  test('the choice of the main circuit, and -D', () => {
    const text = withBuiltin(
      'CONST n = 2; CIRCUIT A { new FIFO1; } CIRCUIT B { for (i = 0; i < n; i++) new FIFO1; } CIRCUIT C<k> { }',
    );
    expect(
      [analyze(text), analyze(text, { main: 'A' }), analyze(text, { define: { n: 3 } })].map(
        ({ reachable }) => reachable,
      ),
    ).toEqual(['9', '3', '27']);
    expect(run('analyze', 'CIRCUIT C<k> { }').diagnostics).toMatchObject([{ code: 'circuit/no-main' }]);
  });

  test('included files share one top level, and a name of the user hides the library', () => {
    const others = { 'a.carml': '#include "b.rsl"\nMODULE SYNC { var: int(1,n) x; }', 'b.rsl': '#include "builtin"' };
    expect(
      analyze('CONST n = 7;\n#include "a.carml"\n#include "b.rsl"\nCIRCUIT main { new SYNC; }', { others }).reachable,
    ).toBe('7');
  });

  test.each([1, 2, 3, 4])('scenario %i has the counts of the thesis', scenario => {
    const drop = scenario > 2 ? 'full -[epsilon]-> full := false;' : '';
    const text = `#include "symmetry"
      MODULE Cell { in: A; out: B; var: Data x := 0; var: Bool full := false;
        !full -[{A}]-> full := true & x := #A; full -[{B} & #B == x]-> full := false; ${drop} }
      CONST k = 6; ALIAS main = sym_scenario_${scenario}<k, Cell>;`;
    expect(analyze(text)).toMatchObject({ order: '720', reachable: `${4 ** 6}`, orbits: '84', deadlocks: '0' });
    const [small, large] = [6, 2000].map(k => run('reduce', text, { define: { k } }).output);
    expect(analyze(small).reachable).toBe('84');
    expect(large).toBe(small.replace('<6>', '<2000>').replace('k=6', 'k=2000'));
  });
});
