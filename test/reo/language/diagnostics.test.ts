import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { SEVERITY_OF_CODE } from '../../../server/src/core/diagnostic.js';
import { applyFix, check, circuit, endlessClock, root, run, withBuiltin } from '../../support/models.js';

const module = body => `MODULE M {\n  in: A; out: B; var: int(0,3) x := 0; var: enum{off, on} y := off;\n${body}\n}`;

describe('each fault gets one diagnostic, in its place', () => {
  test.each([
    ['syntax', 'CIRCUIT main {\n a = NODE\n b = NODE; }', 'NODE', /Expected ';', but found 'b'/],
    ['syntax', 'CIRCUIT main { a = ; }', ';', /Expected an expression/],
    ['syntax', 'CIRCUIT main { a = NODE;', ';', /the file ends/],
    ['syntax', 'circuit main { }', 'circuit', /Expected MODULE, CIRCUIT/],
    ['syntax', 'CIRCUIT main { } /* no end', '/*', /never closed/],
    ['syntax', 'CONST a = 1 – 2;', '–', /U\+2013/],
    ['syntax', circuit('f = new FIFO1; join(f., NODE);'), '.', /name after/],
    ['include/not-found', '#include "biultin"', '#include "biultin"', /Did you mean 'builtin'/],
    ['name/unknown', circuit('new FIFO(source[0]; sink[0]);'), 'FIFO', /Did you mean 'FIFO1'/],
    ['name/unknown', circuit('f = new FIFO1; join(f.Q, NODE);'), 'Q', /'f' has no member 'Q'/],
    ['name/unknown', 'CIRCUIT Unused<k> { a = kk; }', 'kk', /Did you mean 'k'/],
    [
      'name/unknown',
      withBuiltin('CIRCUIT P<T> { t = new T; join(t.Q, NODE); } ALIAS main = P<SYNC>;'),
      '.Q',
      /SYNC has no port 'Q'/,
    ],
    ['name/duplicate', 'CONST a = 1; TYPE a = Bool;', 'a', /declared twice/],
    ['name/duplicate', module('-[{A}]-> x := 1 & x := 2;'), 'x', /assigns 'x' twice/],
    ['type/mismatch', module('y == 1 -[{A}]->;'), 'y == 1', /Expected a value of type enum\{off, on\}/],
    ['type/mismatch', module('-[{A}]-> x := on;'), 'on', /Expected a number, but this is the literal 'on'/],
    ['type/mismatch', module('#A == 0 -[{A}]->;'), 'A', /only an I\/O guard/],
    ['type/mismatch', module('-[A == B]->;'), 'A == B', /written with #/],
    ['type/mismatch', module('-[{A}]-> B := 1;'), 'B', /Only a state variable/],
    ['type/mismatch', circuit('f = new FIFO1; join(f, NODE);'), 'f', /an instance/],
    ['value/out-of-range', 'MODULE M { var: int(0,3) x := 4; }', '4', /outside int\(0,3\)/],
    ['value/out-of-range', circuit('new FIFO1_FULL<2>(source[0]; sink[0]);'), 'FIFO1_FULL<2>', /initial value 2/],
    ['value/out-of-range', circuit('f = new FIFO1; join(f.sink[1], NODE);'), '[1]', /does not exist/],
    ['value/undefined', 'CONST a = 1 / 0;', '1 / 0', /divides by 0/],
    ['value/undefined', 'CONST a = b; CONST b = a;', 'a', /in terms of itself/],
    ['module/no-initial-state', 'MODULE M { var: Bool x := 0; init: x; }', 'x', /No state/],
    ['module/dead-guard', module('x > 1 & x < 2 -[{A}]->;'), 'x > 1 & x < 2 -[{A}', /can never hold/],
    ['module/dead-guard', module('-[{A} & #B == 0]->;'), '-[{A} & #B == 0', /can never hold/],
    ['module/dead-guard', module('y == on -[{A}]->;'), 'y == on -[{A}', /no state that the module can reach/],
    ['module/overflow', module('-[{A}]-> x := x + 1;'), 'x := x + 1', /as when x = 3, y = off/],
    ['module/overflow', 'MODULE M { var: int(0,9000000) x := 0; -[epsilon]-> x := x + 1; }', 'x := x + 1', /can leave/],
    ['circuit/arguments', circuit('new FIFO1_FULL(source[0]; sink[0]);'), 'FIFO1_FULL', /takes 1 argument, not 0/],
    [
      'circuit/port-count',
      circuit('new FIFO1(a, b; c);'),
      '(a, b; c)',
      /1 input and 1 output, but the list gives 2 and 1/,
    ],
    [
      'circuit/port-count',
      'CIRCUIT In { source[0] = NODE; } CIRCUIT main { new In(a; b); }',
      '(a; b)',
      /1 input and 0 outputs/,
    ],
    [
      'circuit/unlike-nodes',
      'CIRCUIT main { a = NODE; b = ROUTE_NODE; join(a, b); }',
      'join(a, b)',
      /replicate node a with the route node b/,
    ],
    [
      'circuit/mixed-export',
      circuit('new SYNC(source[0]; x); new SYNC(x; sink[0]); sink[1] = x;'),
      'sink[1]',
      /mixed node/,
    ],
    ['circuit/export', circuit('new SYNC(source[1]; sink[0]);'), 'source[1]', /source\[0\] is not/],
    [
      'circuit/open-end',
      circuit('for (i = 0; i < 3; i++) f[i] = new FIFO1(source[0];);'),
      'FIFO1',
      /f\[0\]\.B, f\[1\]\.B and f\[2\]\.B are open/,
    ],
    [
      'limit/exceeded',
      circuit('for (i = 0; i < 1; i = i) { for (j = 0; j < 2; j++) { } }'),
      'for (i = 0; i < 1; i = i)',
      /check that it ends/,
    ],
    ['limit/exceeded', circuit('for (i = 0; i < 1000000000; i++) new FIFO1;'), 'new FIFO1', /200,000 instances/],
    ['limit/exceeded', 'CIRCUIT A<n> { new A<n + 1>; } ALIAS main = A<0>;', 'A<n + 1>', /nest more than/],
    ['limit/exceeded', 'CIRCUIT main { new main; }', 'main', /contains itself/],
    [
      'limit/exceeded',
      'CIRCUIT A<n> { if (n > 0) { new A<n - 1>; new A<n - 1>; } } ALIAS main = A<90>;',
      'new A<n - 1>',
      /instances/,
    ],
    ['limit/exceeded', 'FUNCTION f(x) = f(x + 1); CONST a = f(0);', 'f(x + 1)', /nest more than/],
    ['limit/exceeded', 'CONST a = 99999999 * 99999999 / 5;', '99999999 * 99999999 / 5', /2\^53/],
    ['limit/exceeded', 'MODULE M { var: Bool[999999999] a; }', '[999999999]', /elements/],
  ])('%s: %s', (code, text, marked, message) => {
    expect(check(text)).toMatchObject([{ code, marked, message: expect.stringMatching(message) }]);
  });
});

test.each([
  ['parentheses', `CONST a = ${'('.repeat(5000)}1${')'.repeat(5000)};`],
  ['negations', `CONST a = ${'!'.repeat(20_000)}1;`],
  ['selections', `CONST a = ${'1 ? 1 : '.repeat(20_000)}1;`],
  ['statements', `CIRCUIT main { ${'if (1) '.repeat(20_000)}a = 1; }`],
  ['arguments', `ALIAS a = ${'A<'.repeat(5000)}1${'>'.repeat(5000)};`],
])('absurdly nested %s meet a limit, and the parser lives on', (_, text) => {
  expect(check(text)).toMatchObject([{ code: 'limit/exceeded' }]);
  expect(check(`CONST a = ${'1 + '.repeat(20_000)}1;`)).toEqual([]);
});

test('an error in a script names the loop values and the instantiations', () => {
  const text = withBuiltin(`CIRCUIT Row<n> {
    for (i = 0; i < n; i++) f[i] = new FIFO1;
    for (i = 0; i < n; i++) if (n == 3) join(f[i].sink, f[i + 1].source);
  }
  CIRCUIT main { for (r = 1; r < 5; r++) new Row<r>; }`);
  const [error] = check(text).filter(({ severity }) => severity === 'error');
  expect(error).toMatchObject({
    line: 4,
    message: 'f[3] has no value yet. (In Row<3> with i = 2, created by main with r = 3.)',
  });
  expect(error.related).toMatchObject([{ message: 'Row<3> is created here.' }]);
});

test('an include cycle is named', () => {
  const [error] = check('#include "a.rsl"', { others: { 'a.rsl': '#include "main.rsl"' } });
  expect(error).toMatchObject({
    code: 'include/cycle',
    message: expect.stringContaining('main.rsl → a.rsl → main.rsl'),
  });
});

test('running out of budget gives no counts, and is no verdict', () => {
  const report = run('analyze', endlessClock, {
    budget: new Budget({ seconds: 0.5 }),
  });
  expect(report).toMatchObject({
    status: 'unanswered',
    fields: { states: { reachable: null, deadlocks: null } },
    diagnostics: [{ code: 'limit/budget' }],
  });
});

describe('a quick fix leaves no diagnostic', () => {
  const chain = join =>
    circuit(
      `for (i = 0; i < 3; i++) f[i] = new FIFO1;\nfor (i = 0; i < 2; i++) ${join};\nsource[0] = f[0].A; sink[0] = f[2].B;`,
    );
  test.each([
    ['a backwards join', chain('join(f[i].source, f[i + 1].sink)'), 'join(f[i].sink, f[i + 1].source)'],
    ['one by port names', chain('join(f[i].A, f[i + 1].B)'), 'join(f[i].B, f[i + 1].A)'],
    [
      'two of them',
      circuit(
        'a = new FIFO1; b = new FIFO1; c = new FIFO1; join(a.A, b.B); join(b.A, c.B); source[0] = a.A; sink[0] = c.B;',
      ),
      'join(a.B, b.A); join(b.B, c.A);',
    ],
    ['a misspelt prototype', circuit('new SYCN(source[0]; sink[0]);'), 'new SYNC('],
    ['a misspelt literal', module('y == of -[{A}]-> y := on;'), 'y == off'],
    ['a misspelt node', circuit('new SYNC(source[0]; middle); new SYNC(midle; sink[0]);'), /(middle).*\1|(midle).*\2/],
    [
      'a missing library',
      '// About it.\r\n\r\n// The circuit.\r\nCIRCUIT main { new SYNC(source[0]; sink[0]); }',
      '\r\n#include "builtin"\r\n\r\n// The circuit.',
    ],
    ['a missing file', '#include "builtin" // channels\nALIAS main = Part;', '// channels\n#include "parts.carml"\n'],
    ['a missing initial value', 'MODULE M { var: enum{a, b} x; }', 'x := a;'],
    ['one of a struct', 'MODULE M { var: struct {int(2,3) a; Bool[2] b;} x; }', 'x := {2, {0, 0}};'],
    ['one of Data', 'MODULE M { var: Data x; }', 'x := first(Data);'],
    ['a missing semicolon', 'CONST a = 1\nCONST b = 2;', 'a = 1;'],
  ])('%s', (_, text, expected) => {
    const others = { 'parts.carml': 'MODULE Part { }' };
    const fixed = applyFix(text, check(text, { others })[0].fixes[0]);
    expect(fixed).toMatch(expected);
    expect(check(fixed, { others })).toEqual([]);
  });
});

test('the manual has a section for every code', () => {
  const headings = readFileSync(`${root}/docs/diagnostics.md`, 'utf8').match(/(?<=^### ).*/gm);
  expect(headings.toSorted()).toEqual(Object.keys(SEVERITY_OF_CODE).sort());
});

test('a flood of comments that are never closed is one error', () => {
  expect(check(`CIRCUIT main { } ${'/* '.repeat(100_000)}`).map(({ code }) => code)).toEqual(['syntax']);
});
