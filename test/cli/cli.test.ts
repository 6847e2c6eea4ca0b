import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { json, symlens } from '../support/cli.js';
import { circuit, endlessClock } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';

const POOL = `CONST n = 3; // café\n${circuit('source[0] = ROUTE_NODE;\nfor (i = 0; i < n; i++) slot[i] = new FIFO1(source[0]; sink[0]);')}`;
const FILES = {
  'pool.rsl': POOL,
  'faulty.rsl': circuit('\tnew FIFO(source[0]; sink[0]);'),
  'long-ring.rsl': circuit('for (i = 0; i < 16; i++) { new FIFO1(n[i]; n[(i + 1) % 16]); new WRITER_INF(; n[i]); }'),
  'ring.rsl': circuit('for (i = 0; i < 5; i++) new FIFO1(n[i]; n[(i + 1) % 5]);'),
  'long.rsl': endlessClock,
  'notes.txt': '',
  'short.rsl': circuit('new FIFO1(source[0]; sink[0]);'),
  'broken.reo': '<a><b></a>',
};

test('analyze gives exact digits in JSON, and short lines to people', () => {
  const folder = scratchFolder(FILES);
  expect(json(folder, 'analyze', 'pool.rsl', '-D', 'n=40')).toMatchObject({
    symmetry: { orbitSizes: [40], complete: true },
    states: { reachable: `${3n ** 40n}`, orbits: '861', deadlocks: '0' },
    diagnostics: [],
  });
  expect(symlens(folder, 'analyze', 'pool.rsl', '-D', 'n=40').stdout).toMatch(
    /group order +40!\n[^]*reachable states +1\.2e19\n/,
  );
});

test('check shows the place and the source line', () => {
  const { stdout } = symlens(scratchFolder(FILES), 'check', 'pool.rsl', 'faulty.rsl');
  expect(stdout).toMatch(/^faulty\.rsl:3:6: error: .*\[name\/unknown\]\n {2}\| \tnew FIFO.*\n {2}\| \t {4}\^{4}\n/);
});

test.each([
  [0, 'check pool.rsl ring.rsl -D n=2'],
  [1, 'check pool.rsl faulty.rsl'],
  [1, 'analyze faulty.rsl'],
  [2, 'check missing.rsl'],
  [2, 'check notes.txt'],
  [2, 'check pool.rsl -D m=2'],
  [2, 'check pool.rsl -D n=many'],
  [2, 'analyze pool.rsl --main other'],
  [2, 'analyze pool.rsl --timeout soon'],
  [2, 'analyze pool.rsl ring.rsl'],
  [2, 'reduce pool.rsl -o missing/out.rsl'],
  [2, 'reduce pool.rsl -o pool.rsl'],
  [2, 'explain pool.rsl'],
  [0, 'verify pool.rsl'],
  [0, 'equiv pool.rsl short.rsl -D n=1'],
  [1, 'verify pool.rsl --ltl G(nothing)'],
  [1, 'convert broken.reo -o out.rsl'],
  [2, 'analyze broken.reo'],
  [2, 'verify pool.rsl --property absent'],
  [2, 'convert pool.rsl -o out.rsl'],
  [3, 'reduce long-ring.rsl -o out.rsl'],
  [3, 'analyze long.rsl --timeout 0.5'],
])('exits with %i and one JSON object: %s', (status, line) => {
  const folder = scratchFolder(FILES);
  const result = symlens(folder, ...line.split(' '), '--json');
  expect(result.status).toBe(status);
  const { diagnostics, error } = JSON.parse(result.stdout);
  expect(status === 2 ? typeof error === 'string' : status === 0 || diagnostics.length > 0).toBe(true);
  expect(readFileSync(path.join(folder, 'pool.rsl'), 'utf8')).toBe(POOL);
  expect(existsSync(path.join(folder, 'out.rsl'))).toBe(false);
});

test.each([0, 1, 4])('a reduction of %i copies can be analysed in turn', copies => {
  const folder = scratchFolder(FILES);
  expect(symlens(folder, 'reduce', 'pool.rsl', '-D', `n=${copies}`, '-o', 'out.rsl').status).toBe(0);
  expect(json(folder, 'analyze', 'out.rsl').states.reachable).toBe(`${((copies + 1) * (copies + 2)) / 2}`);
});

test('a file gives the same result however it was saved', () => {
  const text = `${POOL}MODULE Über { var: Bool x; }`;
  const forms = {
    'clean.rsl': text,
    'bom.rsl': `\uFEFF${text}`,
    'crlf.rsl': text.replaceAll('\n', '\r\n'),
    'cr.rsl': text.replaceAll('\n', '\r'),
    'latin.rsl': Buffer.from(text, 'latin1'),
    'little.rsl': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'big.RSL': Buffer.from(text, 'utf16le').swap16(),
  };
  const { diagnostics } = json(scratchFolder(forms), 'check', ...Object.keys(forms));
  expect(diagnostics).toMatchObject(
    Object.keys(forms).map(() => ({ line: 7, column: 25, code: 'module/no-initial-value' })),
  );
});

test('a negative verdict exits with 1, and shows its run', () => {
  const folder = scratchFolder(FILES);
  const verdict = symlens(
    folder,
    'verify',
    'pool.rsl',
    '--ltl',
    'G count(slot[*].FULL) < 2',
    '--ctl',
    'AG EF slot[0].EMPTY',
  );
  expect(verdict).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(
      /ltl_formula +fails[^]*ctl_formula +holds[^]*2\. source\[0\] = 0\n +slot\[1\]: buffer = full/,
    ),
  });
  expect(symlens(folder, 'equiv', 'pool.rsl', 'short.rsl')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('and short.rsl cannot'),
  });
});
