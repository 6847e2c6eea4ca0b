// What LSP 3.17 asks of a server, beyond the features.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection, ErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { CAPABILITIES } from '../support/lsp-client.mjs';
import { pool } from '../support/models.js';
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

test('the first hover format wins, and no parameter is marked after the last', async () => {
  const textDocument = { hover: { contentFormat: ['plaintext', 'markdown'] } };
  const editor = await editorIn({}, {}, { capabilities: { textDocument } });
  await editor.set('a.rsl', 'MODULE Worker { in: job; }\nCIRCUIT c { new Worker(x, y); }');
  expect((await editor.askAt('hover', 'a.rsl', 'Worker')).contents.kind).toBe('plaintext');
  expect((await editor.askAt('signatureHelp', 'a.rsl', 'y)')).signatures).toEqual([
    { label: 'Worker(job)', parameters: [] },
  ]);
});

test('a command survives an editor that fails its requests, refuses bad parameters and makes no link', async () => {
  const capabilities = {
    workspace: { applyEdit: true, workspaceEdit: { resourceOperations: ['create'] } },
    window: { showDocument: { support: true } },
  };
  const editor = await editorIn({ 'b.dft': '' }, {}, { capabilities });
  editor.connection.onRequest('workspace/applyEdit', () => ({ applied: true }));
  await editor.set('a.dft', MISSPELT.replace('valv;', 'valve;'));
  const uri = editor.uriOf('a.dft');
  expect((await execute(editor, 'symlens.export', uri)).text).toContain('pump');
  const comparison = (await actionsOn(editor)).find(({ title }) => title.includes('Compare'));
  expect(await execute(editor, comparison.command, ...comparison.arguments)).toBeNull();
  for (const command of ['symlens.other', 'symlens.perform', 'symlens.applyFix', 'symlens.checkReduction'])
    await expect(execute(editor, command, uri)).rejects.toMatchObject({ code: ErrorCodes.InvalidParams });

  await editor.set('a.dft', 'toplevel "[more](command:none)";');
  await execute(editor, 'symlens.export', uri);
  expect(editor.messages).toEqual([expect.stringContaining('[more] (command:none)')]);
});

test('only between initialize and shutdown is anything served', async () => {
  const { connection, status } = startServer();
  const codeOf = (...request) => connection.sendRequest(...request).catch(({ code }) => code);
  const textDocument = { uri: 'untitled:a.dft', languageId: 'galileo', version: 1, text: MISSPELT };
  const codes = async () => [
    await codeOf('textDocument/documentSymbol', { textDocument }),
    await codeOf('symlens/properties', textDocument),
    await codeOf('other'),
  ];
  const initialize = () => codeOf('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification('textDocument/didOpen', { textDocument });
  expect([...(await codes()), await codeOf('shutdown')]).toEqual(Array(4).fill(ErrorCodes.ServerNotInitialized));
  expect(await initialize()).toHaveProperty('capabilities');
  expect(await initialize()).toBe(ErrorCodes.InvalidRequest);
  expect(await codes()).toEqual([null, [], ErrorCodes.MethodNotFound]);
  expect(await codeOf('shutdown')).toBeNull();
  expect([...(await codes()), await codeOf('shutdown')]).toEqual(Array(4).fill(ErrorCodes.InvalidRequest));
  await connection.sendNotification('exit');
  expect(await status).toBe(0);
});

test('exit without shutdown has status 1, even before initialize', async () => {
  const { connection, status } = startServer();
  await connection.sendNotification('exit');
  expect(await status).toBe(1);
});

function startServer() {
  const cli = path.join(import.meta.dirname, '../../dist/cli.cjs');
  const server = spawn(process.execPath, [cli, 'lsp', '--stdio'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  onTestFinished(() => void server.kill());
  return { connection, status: once(server, 'exit').then(([code]) => code) };
}
