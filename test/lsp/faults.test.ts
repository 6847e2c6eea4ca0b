// After each mishap the server works, and shows nothing of an earlier state.
import { renameSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { CAPABILITIES } from '../support/lsp-client.mjs';
import { endlessClock, pool } from '../support/models.js';
import { times } from '../support/random.js';
import { editorIn, execute } from './support.js';

const lensOf = size => [expect.stringMatching(new RegExp(`^${size} interchangeable slots`))];
const codesOf = diagnostics => diagnostics.map(({ code }) => code);

test('a worker that is killed or runs out of memory leaves a message and no result, and is replaced', async () => {
  const editor = await editorIn({}, {}, { preload: path.join(import.meta.dirname, 'fragile-workers.cjs') });
  await editor.set('a.rsl', pool(3));
  expect(await editor.lenses('a.rsl')).toEqual(lensOf(3));
  for (const [mishap, code] of [
    ['kill the worker', 'internal'],
    ['fill the memory', 'limit/budget'],
  ]) {
    await editor.set('a.rsl', `${pool(4)}// ${mishap}`);
    expect(codesOf(await editor.diagnostics('a.rsl', all => all.length > 0))).toEqual([code]);
    expect(await editor.lenses('a.rsl')).toEqual([]);
  }
  expect(await execute(editor, 'symlens.reduce', editor.uriOf('a.rsl'))).toBeNull();
  expect(editor.messages).toEqual(['Nothing was reduced: the memory limit was reached']);
  await editor.set('a.rsl', pool(5));
  expect(await editor.lenses('a.rsl')).toEqual(lensOf(5));
  expect(await editor.diagnostics('a.rsl')).toEqual([]);
  expect((await execute(editor, 'symlens.reduce', editor.uriOf('a.rsl'))).text).toContain('MODULE');
});

test('hints go and come back with an included file, or with its folder', async () => {
  const editor = await editorIn({ 'parts/size.rsl': 'CONST n = 3;' });
  const move = (from, to) => {
    renameSync(path.join(editor.folder, from), path.join(editor.folder, to));
    const changes = [
      { uri: editor.uriOf(from), type: 3 },
      { uri: editor.uriOf(to), type: 1 },
    ];
    return editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes });
  };
  await editor.set('a.rsl', `#include "parts/size.rsl"\n${pool('n')}`);
  expect(await editor.lenses('a.rsl')).toEqual(lensOf(3));
  for (const name of ['parts/size.rsl', 'parts']) {
    await move(name, 'gone');
    expect(await editor.lenses('a.rsl')).toEqual(['Symmetry unknown until the errors are fixed']);
    expect(codesOf(await editor.diagnostics('a.rsl', all => all.length > 0))).toContain('include/not-found');
    await move('gone', name);
    expect(await editor.lenses('a.rsl')).toEqual(lensOf(3));
    // The marks follow the lens.
    await editor.diagnostics('a.rsl', all => all.length === 0);
  }
});

test('a check that is cancelled in mid-run gives no verdict, and the next one runs', async () => {
  const capabilities = { ...CAPABILITIES, window: { workDoneProgress: true } };
  const editor = await editorIn({}, { states: { timeLimit: 0 } }, { capabilities });
  const verify = (...token) =>
    editor.connection.sendRequest('symlens/verify', { uri: editor.uriOf('a.rsl'), name: 'p' }, ...token);
  const source = new CancellationTokenSource();
  editor.connection.onRequest('window/workDoneProgress/create', () => null);
  await editor.set('a.rsl', `${pool(2)}LTL p: G true;`);
  expect(await verify()).toMatchObject({ status: 'holds' });

  // The worker is warm by now, so the cancellation finds it at work.
  editor.connection.onUnhandledProgress(() => setTimeout(() => source.cancel(), 200));
  await editor.set('a.rsl', `${endlessClock}LTL p: G (clock.high < 999999);`);
  expect(await verify(source.token)).toMatchObject({ status: 'unanswered', summary: 'it was stopped' });
  expect(await editor.lenses('a.rsl')).toContain('not checked · Check');
  await editor.set('a.rsl', `${pool(2)}LTL p: G false;`);
  expect(await verify()).toMatchObject({ status: 'fails' });
});

test('in a thousand rapid edits, each diagnostic belongs to the version that it names', async () => {
  const editor = await editorIn();
  const isFaulty = version => version % 3 === 0;
  for (const version of times(1000, at => at + 1)) {
    await editor.set('a.rsl', pool(isFaulty(version) ? `unknown${version}` : 2 + (version % 97)));
    // A worker that is cancelled while it starts may be replaced, over and over on a busy machine.
    if (version % 50 === 0 || version === 1) await editor.lenses('a.rsl').then(() => editor.diagnostics('a.rsl'));
    else if (version % 5 === 0) await editor.ask('foldingRange', 'a.rsl');
  }
  expect(await editor.lenses('a.rsl')).toEqual(lensOf(2 + (1000 % 97)));
  expect(editor.published.length).toBeGreaterThanOrEqual(20);
  for (const { version, diagnostics } of editor.published)
    expect(diagnostics.map(({ message }) => /unknown\d+/.exec(message)?.[0])).toEqual(
      isFaulty(version) ? [`unknown${version}`] : [],
    );
});
