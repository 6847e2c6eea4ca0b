// What LSP 3.17 asks of a server, beyond the features.
import { expect, test } from 'vitest';
import { ErrorCodes, ResponseError } from 'vscode-languageserver';
import { CAPABILITIES, startEditor } from '../support/lsp-client.mjs';
import { pool } from '../support/models.js';
import { scratchFolder } from '../support/scratch.js';
import { editorIn, execute } from './support.js';

const MISSPELT = 'toplevel T;\nT and pump valv;\npump prob=0.1;\nvalve prob=0.1;\n';
const start = { line: 1, character: 0 };
const actionsOn = (editor, only) =>
  editor.ask('codeAction', 'a.dft', { range: { start, end: start }, context: { diagnostics: [], only } });

test('an editor that declares little gets the forms that every editor knows', async () => {
  const editor = await editorIn({}, {}, { capabilities: { workspace: { applyEdit: true } } });
  expect(editor.offered).toMatchObject({ codeActionProvider: true, renameProvider: true });
  await editor.set('a.rsl', '// Holds *one* job_.\nMODULE Worker { in: job; }\nCIRCUIT c { new Worker(x); }');
  expect((await editor.askAt('hover', 'a.rsl', 'Worker')).contents).toEqual({
    kind: 'plaintext',
    value: 'MODULE Worker(job)\n\nHolds *one* job_.',
  });
  expect((await editor.ask('documentSymbol', 'a.rsl')).slice(0, 2)).toMatchObject([
    { name: 'Worker', location: { uri: editor.uriOf('a.rsl') } },
    { name: 'job', containerName: 'Worker' },
  ]);
  expect((await editor.askAt('signatureHelp', 'a.rsl', 'x)')).signatures[0].parameters).toEqual([{ label: 'job' }]);

  await editor.set('a.dft', MISSPELT);
  expect((await editor.diagnostics('a.dft'))[0]).not.toHaveProperty('codeDescription');
  const symbols = await editor.ask('documentSymbol', 'a.dft');
  const completions = await editor.askAt('completion', 'a.dft', 'valv');
  for (const items of [symbols, completions]) expect(Math.max(...items.map(({ kind }) => kind))).toBeLessThan(19);

  const edits = [];
  editor.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  const [fix] = await actionsOn(editor);
  await execute(editor, fix.command, ...fix.arguments);
  await editor.set('a.dft', `\n${MISSPELT}`);
  await execute(editor, fix.command, ...fix.arguments);
  expect(edits).toMatchObject([{ changes: { [editor.uriOf('a.dft')]: [{ newText: 'valve' }] } }]);
  expect(editor.messages).toEqual([expect.stringContaining('has changed since')]);
});

test('edits name their version and count in UTF-16, and a refused progress bar stops nothing', async () => {
  const capabilities = {
    ...CAPABILITIES,
    general: { positionEncodings: ['utf-8', 'utf-16'] },
    workspace: { workspaceEdit: { documentChanges: true } },
    window: { workDoneProgress: true },
  };
  const editor = await editorIn({}, {}, { capabilities });
  expect(editor.offered.positionEncoding).toBeUndefined();
  await editor.set('a.dft', '');
  await editor.set('a.dft', MISSPELT.replace('T and', '/*😀*/T and'));
  const textDocument = { uri: editor.uriOf('a.dft'), version: 2 };
  expect((await actionsOn(editor, ['quickfix']))[0].edit).toMatchObject({
    documentChanges: [{ textDocument, edits: [{ range: { start: { line: 1, character: 17 } } }] }],
  });
  expect(await actionsOn(editor, ['quick'])).toEqual([]);
  expect(await editor.askAt('rename', 'a.dft', 'pump', { newName: 'fan' })).toMatchObject({
    documentChanges: [{ textDocument }],
  });

  editor.connection.onRequest('window/workDoneProgress/create', () => new ResponseError(ErrorCodes.InternalError, ''));
  await editor.set('a.rsl', pool(3));
  expect((await execute(editor, 'symlens.reduce', editor.uriOf('a.rsl'))).text).toContain('MODULE');
});

test('after shutdown a request is invalid, and exit without shutdown has status 1', async () => {
  const [orderly, abrupt] = await Promise.all([editorIn(), startEditor(scratchFolder())]);
  await orderly.connection.sendRequest('shutdown');
  await expect(orderly.ask('codeLens', 'a.rsl')).rejects.toMatchObject({ code: ErrorCodes.InvalidRequest });
  const status = new Promise(resolve => abrupt.server.once('exit', resolve));
  await abrupt.connection.sendNotification('exit');
  expect(await status).toBe(1);
});
