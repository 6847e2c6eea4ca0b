const assert = require('node:assert/strict');
const vscode = require('vscode');
const { closePanel } = require('./panel-support.cjs');
const { eventually, execute, hoverAt, lensTitled, open } = require('./support.cjs');

const MODEL = `#include "builtin"
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < 20; i++) slot[i] = new FIFO1(source[0]; sink[0]);
}
LTL bounded: G count(slot[*].FULL) <= 20;
LTL used: G F slot[3].FULL;
`;
const shownText = check => eventually(() => vscode.window.activeTextEditor?.document.getText() ?? '', check);

describe('Verification in VS Code', () => {
  after(closePanel);

  it('gives each property a lens with its verdict, and opens a counterexample', async () => {
    const document = await open('slots.rsl', MODEL);
    await lensTitled(document, '✓ holds · 231 states checked instead of 3.5e9, by a group of order 20!');
    const failed = await lensTitled(document, /^✗ fails · 630 states checked .* · Show the run$/);
    assert.match(await hoverAt(document, 'used:'), /back to step/);
    assert.deepEqual(
      vscode.languages.getDiagnostics(document.uri).map(({ code }) => code.value),
      ['property/fails'],
    );
    await execute(failed.command, ...failed.arguments);
    await shownText(text => /^used fails on this run of slots\.rsl:[^]*slot\[0\.\.19\]: buffer = empty/.test(text));
  });

  it('lists properties in the Test Explorer, and runs them', async () => {
    const document = await open('slots.rsl', MODEL);
    const { tests } = await vscode.extensions.getExtension('symlens.symlens').activate();
    const file = await eventually(
      () => tests.controller.items.get(document.uri.toString()),
      item => item?.children.size === 2,
    );
    const statuses = await tests.run(new vscode.TestRunRequest([file]), new vscode.CancellationTokenSource().token);
    assert.deepEqual(
      [...statuses].map(([id, status]) => [id.split('#')[1], status]),
      [
        ['bounded', 'holds'],
        ['used', 'fails'],
      ],
    );
  });

  it('checks a reduction against its original, and catches one that was tampered with', async () => {
    const reduce = await lensTitled(await open('slots.rsl', MODEL), /Reduce$/);
    const { uri } = await execute(reduce.command, ...reduce.arguments);
    const reduced = await vscode.workspace.openTextDocument(vscode.Uri.parse(uri));
    const check = await lensTitled(reduced, 'Check this reduction');
    assert.deepEqual(await execute(check.command, ...check.arguments), { equivalent: true });

    const at = reduced.getText().indexOf('<20>');
    const edit = new vscode.WorkspaceEdit();
    edit.replace(reduced.uri, new vscode.Range(reduced.positionAt(at), reduced.positionAt(at + 4)), '<2>');
    await vscode.workspace.applyEdit(edit);
    assert.deepEqual(await execute(check.command, ...check.arguments), { equivalent: false });
    await shownText(text => text.startsWith('After 2 steps with the same flow, slots.rsl can make a step'));
  });
});
