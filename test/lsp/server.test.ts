import { rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { circuit, endlessClock, example, pool } from '../support/models.js';
import { times } from '../support/random.js';
import { editorIn } from './support.js';

const PARTS = `// Holds one job.
MODULE Worker {
  in: job;
  var: Bool busy := false;
  !busy -[{job}]-> busy := true;
}`;
const POOL = `#include "parts.carml"
CIRCUIT Pool<T> {
  source[0] = ROUTE_NODE;
  for (i = 0; i < 3; i++) { w[i] = new T; join(source[0], w[i].job); }
}
ALIAS main = Pool<Worker>;`;

const linesByFile = changes =>
  Object.fromEntries(
    Object.entries(changes).map(([uri, edits]) => [path.basename(uri), edits.map(({ range }) => range.start.line)]),
  );

test('definition, references and rename reach files that are not open', async () => {
  const editor = await editorIn({
    'parts.carml': PARTS,
    'pool.rsl': POOL,
    'deep/other.rsl': '#include "../parts.carml"\nCIRCUIT main { w = new Worker; source = w.job; }',
  });
  await editor.set('pool.rsl', `${POOL}\nCIRCUIT broken { x = new `);
  expect(await editor.askAt('definition', 'pool.rsl', 'Worker')).toMatchObject([
    { uri: expect.stringMatching(/parts\.carml$/), range: { start: { line: 1, character: 7 } } },
  ]);
  expect(
    await editor.askAt('references', 'pool.rsl', 'Worker', { context: { includeDeclaration: false } }),
  ).toHaveLength(2);
  expect((await editor.askAt('hover', 'pool.rsl', 'Worker')).contents.value).toMatch(
    /MODULE Worker\(job\)[^]*Holds one job/,
  );
  const { changes } = await editor.askAt('rename', 'pool.rsl', 'job', { newName: 'task' });
  expect(linesByFile(changes)).toEqual({ 'parts.carml': [2, 4], 'pool.rsl': [3], 'other.rsl': [1] });
});

test('a rename that would change the meaning is refused', async () => {
  const editor = await editorIn();
  await editor.set('a.rsl', `CONST n = 2;\n${pool('n')}`);
  const rename = (text, newName) => editor.askAt('rename', 'a.rsl', text, { newName });
  await expect(rename('slot', 'n')).rejects.toThrow(/already means/);
  await expect(rename('slot', 'two words')).rejects.toThrow(/cannot be a name/);
  await expect(rename('slot', 'for')).rejects.toThrow(/cannot be a name/);
  await expect(rename('FIFO1', 'Buffer')).rejects.toThrow(/libraries/);
});

test('outline, folds, semantic tokens and signature help', async () => {
  const editor = await editorIn();
  await editor.set('parts.carml', `${PARTS}\nCIRCUIT c { new Worker(`);
  expect(await editor.ask('documentSymbol', 'parts.carml')).toMatchObject([
    { name: 'Worker', children: [{ name: 'job' }, { name: 'busy' }] },
    { name: 'c' },
  ]);
  expect(await editor.ask('foldingRange', 'parts.carml')).toEqual([{ startLine: 1, endLine: 4 }]);
  expect((await editor.ask('semanticTokens/full', 'parts.carml')).data.slice(0, 5)).toEqual([1, 7, 6, 0, 1]);
  expect(
    (await editor.ask('signatureHelp', 'parts.carml', { position: { line: 6, character: 23 } })).signatures[0].label,
  ).toBe('Worker(job)');
});

test('the cursor on an instance highlights its orbit-mates only', async () => {
  const editor = await editorIn();
  await editor.set(
    'a.rsl',
    circuit('a = new FIFO1(source[0]; x);\nb = new FIFO1(x; sink[0]);\nc = new FIFO1(source[0]; x);'),
  );
  await editor.lenses('a.rsl');
  const highlights = await editor.askAt('documentHighlight', 'a.rsl', 'a =');
  expect(new Set(highlights.map(({ range }) => range.start.line))).toEqual(new Set([2, 4]));
});

test('a model follows the files that it includes, open or deleted', async () => {
  const editor = await editorIn({ 'parts.carml': PARTS });
  await editor.set('pool.rsl', POOL);
  expect(await editor.diagnostics('pool.rsl')).toEqual([]);
  rmSync(path.join(editor.folder, 'parts.carml'));
  await editor.connection.sendNotification('workspace/didChangeWatchedFiles', {
    changes: [{ uri: editor.uriOf('parts.carml'), type: 3 }],
  });
  expect(await editor.diagnostics('pool.rsl', all => all.length > 0)).toMatchObject([{ code: 'include/not-found' }]);
  await editor.set('parts.carml', PARTS.replace('false', 'fals'));
  const [moved] = await editor.diagnostics('pool.rsl', all => all[0]?.code === 'name/unknown');
  expect(moved).toMatchObject({
    range: { start: { line: 0 } },
    message: expect.stringMatching(/^parts\.carml, line 4: Unknown name/),
  });
});

test('after a burst of edits, only the last version is answered for', async () => {
  const editor = await editorIn();
  await editor.set('a.rsl', pool(3000));
  const outdated = editor.lenses('a.rsl').catch(error => error.code);
  await Promise.all(times(200, size => editor.set('a.rsl', pool(size + 2))));
  expect(await editor.lenses('a.rsl')).toEqual(['201 interchangeable slots · group order 201! · Reduce']);
  expect(await outdated).toBe(-32801);
});

test('an endless script gets a diagnostic, and the server goes on', async () => {
  const editor = await editorIn();
  await editor.set('a.rsl', circuit('for (;;) { }'));
  expect(await editor.diagnostics('a.rsl', all => all.length > 0)).toMatchObject([{ code: 'limit/exceeded' }]);
  await editor.set('a.rsl', pool(2));
  expect(await editor.lenses('a.rsl')).toEqual(['2 interchangeable slots · group order 2 · Reduce']);
});

test('a count that runs out of time is not shown as a number', async () => {
  const editor = await editorIn({}, { states: { timeLimit: 0.2 } });
  await editor.set('a.rsl', endlessClock);
  const hover = async () => (await editor.askAt('hover', 'a.rsl', 'main')).contents.value;
  await expect.poll(hover, { timeout: 60_000 }).toContain('not counted, because the time limit of 0.2 s was reached');
});

test('with symmetry off there are no hints', async () => {
  const editor = await editorIn({}, { symmetry: { enabled: false } });
  await editor.set('a.rsl', pool(3));
  expect(await editor.lenses('a.rsl')).toEqual([]);
});

test('reducing a large ring says why it cannot be done', async () => {
  const editor = await editorIn();
  await editor.set(
    'a.rsl',
    `MODULE Lamp { in: a; out: b; var: Bool lit := false; -[{}]-> lit := !lit; lit -[{b}]-> ; !lit -[{a}]-> ; }
     CIRCUIT main { for (i = 0; i < 16; i++) new Lamp(n[i]; n[(i + 1) % 16]); }`,
  );
  expect(
    await editor.connection.sendRequest('workspace/executeCommand', {
      command: 'symlens.reduce',
      arguments: [editor.uriOf('a.rsl')],
    }),
  ).toBeNull();
  expect(editor.messages).toEqual([expect.stringContaining('no counter form')]);
});

test('a long check can be cancelled, and is then no verdict', async () => {
  const editor = await editorIn({}, { states: { timeLimit: 0 } });
  await editor.set('a.rsl', `${pool(20_000)}LTL slow: G F (count(slot[*].FULL) == 15000 -> X F slot[0].FULL);`);
  expect(await editor.lenses('a.rsl')).toContain('not checked · Check');
  const source = new CancellationTokenSource();
  const answer = editor.connection.sendRequest(
    'symlens/verify',
    { uri: editor.uriOf('a.rsl'), name: 'slow' },
    source.token,
  );
  source.cancel();
  expect(await answer).toMatchObject({ status: 'unanswered', summary: 'it was stopped' });
});

test('symmetry of behaviour reaches the lens after the first hints', async () => {
  const editor = await editorIn();
  await editor.set('a.rsl', example('mergers.rsl').replace('= 12', '= 200'));
  await expect
    .poll(() => editor.lenses('a.rsl'), { timeout: 60_000 })
    .toEqual(['200 interchangeable desks · group order 200! · Reduce']);
});
