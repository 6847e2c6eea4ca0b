const assert = require('node:assert/strict');
const vscode = require('vscode');
const { diagnosticsOf, eventually, execute, hoverAt, lensTitled, open, positionOf } = require('./support.cjs');

const FULL_POOL = '100 interchangeable workers · group order 100! · Reduce';
const wholeOf = document => new vscode.Range(0, 0, document.lineCount, 0);

describe('Reo in VS Code', () => {
  it('shows the lens, the orbit size and the hover of a pool', async () => {
    const document = await open('workers.rsl');
    await lensTitled(document, FULL_POOL);
    const inlays = await execute('vscode.executeInlayHintProvider', document.uri, wholeOf(document));
    assert.deepEqual(
      inlays.map(inlay => inlay.label),
      ['orbit of 100'],
    );
    const hover = await eventually(
      () => hoverAt(document, 'worker[i]'),
      text => text.includes('before reduction'),
    );
    assert.match(hover, /Orbit of 100:\*\* `worker\[0\.\.99\]`/);
    assert.match(hover, /5\.2e47 before reduction, 5,151 after/);
  });

  it('marks a slip as it is typed, and repairs it with one fix', async () => {
    const document = await open('workers.rsl');
    const line = document.lineAt(positionOf(document, 'wire[i] =').line);
    const slip = new vscode.WorkspaceEdit();
    slip.insert(
      document.uri,
      line.range.start,
      '    if (i == 7) wire[i] = new LOSSYSYNC(finished[i]; sink[0]);\n    else',
    );
    await vscode.workspace.applyEdit(slip);
    const [hint] = await eventually(
      () => diagnosticsOf(document),
      all => all.length === 1,
    );
    assert.equal(hint.code.value, 'symmetry/near-miss');
    assert.equal(hint.range.start.line, line.lineNumber);
    assert.match(hint.message, /LOSSYSYNC.*99! instead of 100!/);
    assert.equal((await vscode.workspace.fs.stat(hint.code.target.with({ fragment: '' }))).type, vscode.FileType.File);

    const [fix] = await execute('vscode.executeCodeActionProvider', document.uri, hint.range, 'quickfix');
    await vscode.workspace.applyEdit(fix.edit);
    await eventually(
      () => diagnosticsOf(document),
      all => all.length === 0,
    );
    await lensTitled(document, FULL_POOL);
  });

  it('shows the ids of a protocol, and marks the comparison that breaks their symmetry', async () => {
    const document = await open('bus.rsl');
    const whole = /^8 interchangeable devices, with their ids · group order 40,320/;
    await lensTitled(document, whole);
    assert.match(await hoverAt(document, 'owner == -1'), /`owner` holds the id of one of `device\[0\.\.7\]`, or -1/);
    assert.match(await hoverAt(document, 'pending[#request]'), /one slot for each of `device\[0\.\.7\]`/);

    const priority = new vscode.WorkspaceEdit();
    const end = document.positionAt(document.getText().indexOf('pending[#grant]]') + 'pending[#grant]'.length);
    priority.insert(document.uri, end, ' & (forall j in 0..N - 1: j < #grant -> !pending[j])');
    await vscode.workspace.applyEdit(priority);
    await lensTitled(document, 'No symmetry found in wiring, glue or ids');
    const [hint] = await eventually(
      () => diagnosticsOf(document),
      all => all.length === 1 && all[0].code.value === 'symmetry/broken',
    );
    assert.equal(document.getText(hint.range), 'j < #grant');
    assert.match(hint.message, /8 interchangeable devices: the group order is 1 instead of 40,320/);
    assert.doesNotMatch(await hoverAt(document, 'owner == -1'), /holds the id/);

    await execute('workbench.action.files.revert');
    await lensTitled(document, whole);
  });

  it('reduces from the lens into a new file, and overwrites none', async () => {
    const document = await open('workers.rsl');
    for (const name of ['workers.reduced.rsl', 'workers.reduced2.rsl']) {
      const lens = await lensTitled(document, FULL_POOL);
      await execute(lens.command, ...lens.arguments);
      const reduced = await eventually(
        () => vscode.window.activeTextEditor?.document,
        shown => shown?.fileName.endsWith(name),
      );
      assert.match(reduced.getText(), /new worker_counters<100>/);
      await eventually(
        () => hoverAt(reduced, 'main {'),
        text => text.includes('5,151 reachable'),
      );
      assert.deepEqual(diagnosticsOf(reduced), []);
    }
  });

  it('goes to a definition in the library', async () => {
    const document = await open('checkouts.rsl');
    const [target] = await eventually(
      () => execute('vscode.executeDefinitionProvider', document.uri, positionOf(document, 'FIFO1')),
      all => all.length > 0,
    );
    const library = await vscode.workspace.openTextDocument(target.uri);
    assert.equal(library.lineAt(target.range.start.line).text, 'MODULE FIFO1 {');
  });

  it('rolls written-out copies into a loop', async () => {
    const document = await open('checkouts.rsl');
    const cursor = positionOf(document, 'till[1]');
    const [roll] = await eventually(
      () => execute('vscode.executeCodeActionProvider', document.uri, new vscode.Range(cursor, cursor), 'refactor'),
      all => all.length > 0,
    );
    await vscode.workspace.applyEdit(roll.edit);
    assert.match(
      document.getText(),
      /for \(i = 0; i < 3; i\+\+\) \{\n {4}till\[i\] = new FIFO1\(source\[i\]; paid\[i\]\);/,
    );
  });

  it('completes ports and formats in a file that does not parse', async () => {
    const document = await open('broken.rsl', '#include "builtin"\nCIRCUIT main {\nf=new EXROUTER;\njoin(f.\n');
    const { items } = await eventually(
      () => execute('vscode.executeCompletionItemProvider', document.uri, new vscode.Position(3, 7), '.'),
      list => list.items.some(item => item.label === 'C'),
    );
    assert.deepEqual(
      items.slice(0, 3).map(item => item.label),
      ['A', 'B', 'C'],
    );
    await execute('editor.action.formatDocument');
    assert.match(document.getText(), /\n {2}f = new EXROUTER;\n/);
  });

  it('follows its settings', async () => {
    const document = await open('near-miss.rsl');
    await eventually(
      () => diagnosticsOf(document),
      all => all.length === 1,
    );
    await vscode.workspace
      .getConfiguration('symlens')
      .update('hints.nearMiss', false, vscode.ConfigurationTarget.Workspace);
    await eventually(
      () => diagnosticsOf(document),
      all => all.length === 0,
    );
  });

  it('analyses and reduces a document that was never saved', async () => {
    const content = '#include "symmetry"\nALIAS main = sym_scenario_1<4, FIFO1>;\n';
    const document = await vscode.workspace.openTextDocument({ language: 'reo', content });
    await vscode.window.showTextDocument(document);
    await lensTitled(document, '4 interchangeable copies of FIFO1 · group order 24 · Reduce');
    await execute('symlens.reduceMain');
    await eventually(
      () => vscode.window.activeTextEditor?.document.getText(),
      text => text?.includes('_counters<4>'),
    );
  });
});
