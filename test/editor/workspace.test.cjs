const assert = require('node:assert/strict');
const { mkdirSync, rmSync, writeFileSync } = require('node:fs');
const path = require('node:path');
const vscode = require('vscode');
const { eventually, fileInWorkspace, open } = require('./support.cjs');

const MODEL = '#include "builtin"\nCIRCUIT main { slot = new FIFO1(source[0]; sink[0]); }\nLTL used: G F slot.FULL;\n';
const isOurs = uri => uri.path.includes('/many/');

describe('A workspace of 1,000 models in VS Code', () => {
  it('lists and analyses only the one that is opened', async () => {
    const { tests } = await vscode.extensions.getExtension('symlens.symlens').activate();
    const folder = fileInWorkspace('many').fsPath;
    const watcher = vscode.workspace.createFileSystemWatcher('**/many/*.rsl');
    const reported = new Set();
    watcher.onDidCreate(uri => reported.add(uri.path));
    mkdirSync(folder);
    // A watcher may miss the first files of a new folder.
    await eventually(
      () => (writeFileSync(path.join(folder, `early${Date.now()}.rsl`), MODEL), reported.size),
      size => size > 0,
    );
    for (let at = 0; at < 1000; at++) writeFileSync(path.join(folder, `model${at}.rsl`), MODEL);
    await eventually(
      () => reported.size,
      size => size > 1000,
    );
    const { uri } = await open('many/model7.rsl');
    await eventually(() => tests.controller.items.get(uri.toString())?.children.size, Boolean);
    const listed = [...tests.controller.items].map(([, item]) => item.uri);
    const marked = vscode.languages.getDiagnostics().map(([own]) => own);
    assert.deepEqual([...new Set([...listed, ...marked].filter(isOurs).map(String))], [uri.toString()]);
    watcher.dispose();
    rmSync(folder, { recursive: true });
  });
});
