const assert = require('node:assert/strict');
const vscode = require('vscode');
const { absent, act, closePanel, draw, editorOf, panelTab, replace, revealed, shown } = require('./panel-support.cjs');
const { eventually, execute, fileInWorkspace, lensTitled, open, positionOf } = require('./support.cjs');

const BUFFERS = `#include "builtin"
CONST n = 40;
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < n; i++) {
    slot[i] = new FIFO1(source[0]; middle[i]);
    wire[i] = new SYNC(middle[i]; sink[0]);
  }
}
LTL used: G F slot[0].FULL;
`;
const PLANT = `toplevel Top;
Top or Valve Pumps;
Pumps and P1 P2;
Valve prob=0.001;
P1 prob=0.1;
P2 prob=0.1;
`;
const NAMES = ["<img src=x onerror='alert(1)'>", "</title></svg><script>'&amp;'</script>"];
const NAMED = `toplevel "<b>'top'</b>";
"<b>'top'</b>" or ${NAMES.map(name => `"${name}"`).join(' ')};
${NAMES.map((name, at) => `"${name}" prob=0.${at + 1};`).join('\n')}
`;

const ids = marks => marks.map(mark => mark['data-id']);
const pose = async () => (await shown('#figure > svg > g'))[0].transform;
const atStep = step => shown('#counter', new RegExp(`^Step ${step}\\b`));

describe('The diagram panel in VS Code', () => {
  after(closePanel);

  it('links the shapes of a circuit to their source, both ways', async () => {
    const document = await draw('buffers.rsl', {}, BUFFERS);
    const buffer = await act('click', '.link', /FIFO1/);
    await revealed(document, /new FIFO1/);
    await act({ key: 'Enter' }, '.link', /SYNC/);
    await revealed(document, /new SYNC/);
    const cursor = positionOf(document, 'FIFO1');
    editorOf(document).selection = new vscode.Selection(cursor, cursor);
    assert.deepEqual(ids(await shown('.link.is-at-cursor', /FIFO1/)), ids([buffer]));
    assert.equal((await shown('.link.is-at-cursor')).length, 1);
  });

  it('redraws while typing, keeps the zoom, and dims the last picture of a broken model', async () => {
    const document = await draw('typed.rsl', {}, BUFFERS);
    await shown('.mark', /×40/);
    const fitted = await pose();
    await act({ key: '+' }, '.mark');
    const zoomed = await pose();
    assert.notEqual(zoomed, fitted);
    await replace(document, 'n = 40', 'n = ');
    await shown('#problem');
    await shown('.is-outdated .mark', /×40/);
    await replace(document, 'n = ', 'n = 41');
    await shown('.mark', /×41/);
    await absent('.is-outdated');
    assert.equal(await pose(), zoomed);
    await act('click', '#fold');
    await shown('.link', /FIFO1/, found => found.length === 41);
    await document.save();
  });

  it('catches up with what was typed while it was hidden', async () => {
    const document = await draw('hidden.rsl', {}, BUFFERS);
    await shown('.mark', /×40/);
    await vscode.window.showTextDocument(document, panelTab().group.viewColumn);
    await eventually(
      () => panelTab().isActive,
      isActive => !isActive,
    );
    await replace(document, 'n = 40', 'n = 50');
    await document.save();
    await execute('workbench.action.closeActiveEditor');
    await shown('.mark', /×50/);
  });

  it('draws the automaton and its quotient', async () => {
    await draw('pair.rsl', {}, BUFFERS.replace('n = 40', 'n = 2'));
    const states = async view => {
      await act('click', `[role="tab"][data-id="${view}"]`);
      await shown(`[data-id="${view}"][aria-selected="true"]`);
      return (await shown('.shape')).length;
    };
    // Each of two buffers is empty or holds one of two values, and the start is a shape too.
    assert.deepEqual([await states('automaton'), await states('quotient')], [9 + 1, 6 + 1]);
  });

  it('opens a sub-circuit, and keeps the model when it reveals an included file', async () => {
    const part = await open(
      'part.rsl',
      '#include "builtin"\nCIRCUIT Part {\n  first = new FIFO1(source[0]; m);\n  inner = new SYNC(m; sink[0]);\n}\n',
    );
    await draw('whole.rsl', {}, '#include "part.rsl"\nCIRCUIT main {\n  part = new Part(source[0]; sink[0]);\n}\n');
    const [{ 'data-is-open': wasOpen }] = await shown('[data-opens]');
    await act('click', '.toggle');
    await shown(`[data-is-open="${wasOpen !== 'true'}"]`);
    if (wasOpen === 'true') await act({ key: ' ' }, '[data-opens]');
    await act('click', '.link', /inner/);
    await eventually(() => editorOf(part), Boolean);
    await revealed(part, /inner = /);
    assert.equal(panelTab().label, 'Diagram of whole.rsl');
  });

  it('steps through a counterexample and round its loop, from the lens', async () => {
    const lens = await lensTitled(await open('buffers.rsl'), /Show the run$/);
    await execute(lens.command, ...lens.arguments);
    await atStep(0);
    const last = (await shown('#moments li')).length - 1;
    const loopsTo = last + 1 - (await shown('.in-loop')).length;
    await act('click', '#forward');
    await atStep(1);
    await shown('.is-changed');
    await shown('.link.is-lit', /FIFO1/);
    await act({ key: 'End' }, '#moments li');
    await atStep(last);
    await act('click', '#forward');
    await atStep(loopsTo);
  });

  it('simulates a circuit, steps back, and steps forward again', async () => {
    await draw('buffers.rsl');
    await act({ select: 'simulate' }, '#walks');
    await act('click', '.choice');
    await atStep(1);
    await act('click', '#back');
    await atStep(0);
    await act('click', '#forward');
    await atStep(1);
    await shown('.is-lit');
  });

  it('sorts cut sets, and lights the one that is picked', async () => {
    const document = await draw('plant.dft', { view: 'cut-sets' }, PLANT);
    await act('click', 'th button', /Order/);
    assert.match((await shown('tbody tr'))[0].text, /Valve/);
    await act('click', 'th button', /Order/);
    await shown('th[aria-sort="descending"]', /Order/);
    assert.match((await act('click', 'tbody tr')).text, /P1/);
    await shown('.shape.is-lit', /P1/);
    await act('click', '.shape:not(.is-lit)', /Valve/);
    await revealed(document, /^Valve prob/);
  });

  it('draws importance and unreliability, and exports what it shows', async () => {
    const document = await draw('pumping-station.dft', { view: 'importance' });
    await act('click', '.mark', /Header/);
    await revealed(document, /^"Header" lambda/);
    await act({ key: 'ArrowRight' }, '[role="tab"][aria-selected="true"]');
    await shown('[data-id="unreliability"][aria-selected="true"]');
    const [curve] = await shown('#figure polyline');
    const target = fileInWorkspace('plot.svg');
    await execute('symlens.exportDiagram', target);
    const svg = Buffer.from(await vscode.workspace.fs.readFile(target)).toString();
    assert.ok(svg.startsWith('<svg xmlns') && svg.includes(curve.points));
  });

  it('follows the active editor to Open-PSA, but not to other XML', async () => {
    await draw('pumping-station.dft');
    const document = await open('cooling.xml');
    await act('click', '.shape', /NoCooling/);
    await revealed(document, /name="NoCooling"/);
    await open('other.xml', '<project/>');
    await shown('.shape', /NoCooling/);
    assert.equal(panelTab().label, 'Diagram of cooling.xml');
  });

  it('keeps names as text', async () => {
    const document = await draw('named.dft', { view: 'cut-sets' }, NAMED);
    const cells = await shown('td:first-child', /alert|script/);
    const titles = await shown('.shape > title');
    for (const name of NAMES)
      for (const places of [cells, titles])
        assert.ok(
          places.some(({ text }) => text.includes(name)),
          name,
        );
    await absent('main img, main script, main b, header b, parsererror');
    await act('click', '.shape', /onerror/);
    await revealed(document, /onerror.*prob=/);
  });

  it('draws a specification, and plays a move against its controller', async () => {
    const document = await draw('arbiter.spectra', { view: 'orbits' });
    await act('click', '.shape', /exclusive/);
    await revealed(document, /gar exclusive/);
    await draw(
      'echo.spectra',
      { view: 'machine', walk: 'play' },
      'spec Echo\nenv boolean ask;\nsys boolean reply;\ngar alw reply <-> ask;\n',
    );
    await act('click', '.choice', /^ask/);
    await atStep(1);
    await shown('#values li', /reply\s*true/);
    await shown('.is-lit');
  });

  it('has a walkthrough whose buttons open their examples', async () => {
    await closePanel();
    const { packageJSON, extensionUri } = vscode.extensions.getExtension('symlens.symlens');
    for (const { description, media } of packageJSON.contributes.walkthroughs[0].steps) {
      await vscode.workspace.fs.stat(vscode.Uri.joinPath(extensionUri, media.markdown));
      const [, command, query] = /\(command:([\w.]+)\?(.*)\)/.exec(description);
      const [name, wish] = JSON.parse(decodeURIComponent(query));
      await execute(command, name, wish);
      await shown(wish.walk ? '#moments li' : `[data-id="${wish.view}"][aria-selected="true"]`);
      await shown('main[aria-busy="false"] .mark');
      assert.match(panelTab().label, /Untitled/);
    }
  });
});
