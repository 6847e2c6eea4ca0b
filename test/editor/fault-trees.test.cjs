const assert = require('node:assert/strict');
const vscode = require('vscode');
const {
  activeText,
  diagnosticsOf,
  eventually,
  execute,
  fileInWorkspace,
  hoverAt,
  lensTitled,
  open,
} = require('./support.cjs');

describe('Fault trees in VS Code', () => {
  it('shows a lens on each gate, and opens a report from it', async () => {
    const document = await open('pumping-station.dft');
    await lensTitled(document, 'P(1) = 0.044 · 3 cut sets · module');
    const { command, arguments: args } = await lensTitled(document, /^P\(1\) = 0\.02233 · 25 cut sets/);
    await execute(command, ...args);
    await eventually(activeText, text => text.includes('any 2 of these 6 pumps'));
    await execute('workbench.action.revertAndCloseActiveEditor');
  });

  it('gives the orbit and the importance of an event on hover', async () => {
    const document = await open('pumping-station.dft');
    const hover = await eventually(
      () => hoverAt(document, '"Pump4" lambda'),
      text => text.includes('Birnbaum'),
    );
    assert.match(hover, /Orbit of 6:\*\* `Pump1`/);
    assert.match(hover, /Birnbaum \*\*0\.09121\*\*.*Fussell-Vesely \*\*0\.7725\*\*.*RRW \*\*3\.852\*\*/);
  });

  it('repairs an odd rate with one fix, and the lens follows', async () => {
    const document = await open('pumping-station.dft');
    const [hint] = await eventually(
      () => diagnosticsOf(document),
      all => all.length === 1,
    );
    assert.equal(hint.code.value, 'tree/odd-rate');
    const actions = await execute('vscode.executeCodeActionProvider', document.uri, hint.range);
    await vscode.workspace.applyEdit(actions.find(({ title }) => title === 'Change to lambda=0.02').edit);
    await lensTitled(document, /^P\(1\) = 0\.0076\d+ · 25 cut sets/);
    assert.deepEqual(diagnosticsOf(document), []);
    await execute('workbench.action.revertAndCloseActiveEditor');
  });

  it('gives a dynamic tree its figures, what symmetry saved, and orbits', async () => {
    const document = await open('data-hall.dft');
    await lensTitled(document, /^P\(1\) = 0\.\d+ · MTTF .*\d+ states instead of \d+ · group order 24$/);
    await eventually(
      () => hoverAt(document, '"Chiller2" lambda'),
      text => text.includes('Orbit of 4:** `Chiller1`'),
    );
    assert.deepEqual(diagnosticsOf(document), []);
    await execute('workbench.action.revertAndCloseActiveEditor');
  });

  it('imports an Open-PSA file from the Explorer', async () => {
    await execute('symlens.importFiles', fileInWorkspace('cooling.xml'), [fileInWorkspace('cooling.xml')]);
    await eventually(activeText, text => text.includes('toplevel "NoCooling";'));
    await lensTitled(vscode.window.activeTextEditor.document, /5 cut sets/);
    await execute('workbench.action.revertAndCloseActiveEditor');
  });
});
