import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';
import { editorIn, execute } from './support.js';

const RESTRICTED = /is outside the workspace, and is not read in Restricted Mode/;
const OUTSIDE = {
  'size.rsl': 'CONST n = 3;\n',
  'own.rsl': '',
  'part.spectra': 'spec Part\n',
  'table.csv': 'A,B,System\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n',
  'part.xml': '<define-basic-event name="a"><float value="0.25"/></define-basic-event>',
};
const circuit = include => `#include "builtin"
#include "${include}"
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < n; i++) slot[i] = new FIFO1(source[0]; sink[0]);
}
`;

async function restricted(files = {}) {
  const editor = await editorIn(files, { isTrusted: false });
  const folder = scratchFolder(OUTSIDE);
  return {
    ...editor,
    outside: name => path.relative(editor.folder, path.join(folder, name)).replaceAll('\\', '/'),
    grant: () => editor.connection.sendNotification('symlens/didGrantTrust'),
    refusals: async name => (await editor.diagnostics(name)).filter(({ message }) => RESTRICTED.test(message)),
  };
}

test('an include outside the workspace is refused until trust is granted', async () => {
  const editor = await restricted();
  await editor.set('a.rsl', circuit(editor.outside('size.rsl')));
  await editor.set('b.spectra', `import "${editor.outside('part.spectra')}"\nspec B\n`);
  expect(await editor.refusals('a.rsl')).toMatchObject([{ code: 'include/not-found', range: { start: { line: 1 } } }]);
  expect(await editor.refusals('b.spectra')).toHaveLength(1);
  await editor.grant();
  await editor.diagnostics('a.rsl', found => found.length === 0);
  expect((await editor.lenses('a.rsl'))[0]).toMatch(/^3 interchangeable/);
});

test("the workspace and a model's own folder may be read, but no link that leaves them", async () => {
  const editor = await restricted({ 'parts/size.rsl': 'CONST n = 4;\n' });
  symlinkSync(path.join(editor.folder, editor.outside('')), path.join(editor.folder, 'link'), 'junction');
  await editor.set('models/a.rsl', circuit('../parts/size.rsl'));
  await editor.set(editor.outside('own.rsl'), circuit('size.rsl'));
  await editor.set('linked.rsl', circuit('link/size.rsl'));
  expect((await editor.lenses('models/a.rsl'))[0]).toMatch(/^4 interchangeable/);
  expect((await editor.lenses(editor.outside('own.rsl')))[0]).toMatch(/^3 interchangeable/);
  expect(await editor.refusals('linked.rsl')).toHaveLength(1);
});

test('neither an XInclude nor its fallback stands for a file outside', async () => {
  const editor = await restricted();
  const text = `<opsa-mef xmlns:xi="http://www.w3.org/2001/XInclude">
<define-fault-tree name="T"><define-gate name="Top"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate></define-fault-tree>
<model-data><define-basic-event name="b"><float value="0.5"/></define-basic-event>
<xi:include href="${encodeURI(editor.outside('part.xml'))}"><xi:fallback>${OUTSIDE['part.xml'].replace('25', '75')}</xi:fallback></xi:include>
</model-data></opsa-mef>`;
  const picture = () => editor.connection.sendRequest('symlens/picture', { uri: editor.uriOf('t.xml'), text });
  expect((await picture()).problem).toMatch(RESTRICTED);
  await editor.grant();
  expect((await picture()).sheet.svg).toContain('0.25');
});

test('a table and an original outside are not read', async () => {
  const editor = await restricted();
  await editor.set('t.dft', 'toplevel T; T and A B; A prob=0.1; B prob=0.1;');
  await editor.set('r.rsl', '');
  const dataUri = editor.uriOf(editor.outside('table.csv'));
  const check = () => execute(editor, 'symlens.checkData', editor.uriOf('t.dft'), { dataUri });
  const origin = { uri: editor.uriOf(editor.outside('size.rsl')), main: 'main', definitions: [] };
  expect(await check()).toBeNull();
  expect(await execute(editor, 'symlens.checkReduction', editor.uriOf('r.rsl'), origin)).toBeNull();
  expect(editor.messages).toEqual([expect.stringMatching(RESTRICTED), expect.stringMatching(RESTRICTED)]);
  await editor.grant();
  expect((await check()).holds).toBe(true);
});
