import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { json, symlens } from '../support/cli.js';
import { example } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';

const folderOf = (...names) => scratchFolder(Object.fromEntries(names.map(name => [name, example(name)])));

test('each language is written as SVG or DOT, by the extension', () => {
  const folder = folderOf('workers.rsl', 'cooling.xml', 'arbiter.spectra');
  for (const [model, output, start] of [
    ['workers.rsl', 'a.svg', '<svg '],
    ['cooling.xml', 'b.dot', 'digraph '],
    ['arbiter.spectra', 'c.svg', '<svg '],
  ]) {
    expect(symlens(folder, 'render', model, '-o', output).status).toBe(0);
    expect(readFileSync(path.join(folder, output), 'utf8').startsWith(start)).toBe(true);
  }
  expect(json(folder, 'render', 'workers.rsl').text).toContain('×100');
});

test.each([
  [['--view', 'automaton', '-o', 'a.svg'], 'this model has tree, cut-sets, importance and unreliability'],
  [['--view', 'importance', '--format', 'dot', '-o', 'a.svg'], 'DOT cannot hold'],
  [['-o', 'a.png'], 'neither .svg nor .dot'],
])('%j is refused, and writes nothing', (args, message) => {
  const folder = folderOf('cooling.xml');
  const { status, stderr } = symlens(folder, 'render', 'cooling.xml', ...args);
  expect([status, existsSync(path.join(folder, args.at(-1)))]).toEqual([2, false]);
  expect(stderr).toContain(message);
});

test('a model with errors is not drawn', () => {
  const { status, stdout } = symlens(scratchFolder({ 'a.dft': 'toplevel T; T or a;' }), 'render', 'a.dft');
  expect(status).toBe(1);
  expect(stdout).not.toContain('<svg');
});
