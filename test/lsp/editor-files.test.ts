// A workspace on no disk, as in a browser: the editor is asked for each file.
import { expect, test } from 'vitest';
import { editorIn, execute } from './support.js';

const ROOT = 'memory://host/project';
const MAIN = `#include "builtin"
#include "parts/size.rsl"
CIRCUIT main {
  source[0] = ROUTE_NODE;
  for (i = 0; i < n; i++) slot[i] = new FIFO1(source[0]; sink[0]);
}
`;
const PARTS = { 'parts/size.rsl': '#include "base.rsl"\nCONST n = base;\n', 'parts/base.rsl': 'CONST base = 3;\n' };

async function virtualEditor(files) {
  const editor = await editorIn({}, { servesFiles: true });
  const { connection } = editor;
  const asked = [];
  connection.onRequest('symlens/read', ({ uri, kind }) => {
    const name = uri.slice(ROOT.length + 1);
    asked.push(`${kind} ${name}`);
    if (kind === 'file')
      return name in files ? { base64: Buffer.from(files[name]).toString('base64') } : { reason: 'does not exist' };
    const prefix = name && `${name}/`;
    const below = Object.keys(files).filter(own => own.startsWith(prefix));
    return { names: [...new Set(below.map(own => own.slice(prefix.length).replace(/\/.*/, '/')))] };
  });
  const textDocument = { uri: `${ROOT}/main.rsl` };
  const ask = (method, more) => connection.sendRequest(`textDocument/${method}`, { textDocument, ...more });
  return {
    ...editor,
    asked,
    ask,
    lens: async () => (await ask('codeLens'))[0].command.title,
    open: () =>
      connection.sendNotification('textDocument/didOpen', {
        textDocument: { ...textDocument, languageId: 'reo', version: 1, text: MAIN },
      }),
    changed: names =>
      connection.sendNotification('workspace/didChangeWatchedFiles', {
        changes: names.map(name => ({ uri: `${ROOT}/${name}`, type: 2 })),
      }),
  };
}

test('includes are fetched and followed, and no error is shown while they are on their way', async () => {
  const files = { ...PARTS };
  const editor = await virtualEditor(files);
  await editor.open();
  expect(await editor.lens()).toMatch(/^3 interchangeable/);
  files['parts/base.rsl'] = Buffer.from('\uFEFFCONST base = 5;\n', 'utf16le');
  await editor.changed(['parts/base.rsl']);
  expect(await editor.lens()).toMatch(/^5 interchangeable/);
  expect(editor.published.flatMap(({ diagnostics }) => diagnostics)).toEqual([]);
});

test('of 1,000 models, only those that an open one includes are read', async () => {
  const models = Object.fromEntries(Array.from({ length: 1000 }, (_, at) => [`model${at}.rsl`, MAIN]));
  const editor = await virtualEditor({ ...PARTS, ...models });
  await editor.changed(Object.keys(models));
  await editor.open();
  await editor.lens();
  expect(editor.asked.filter(own => own.startsWith('file'))).toEqual(['file parts/size.rsl', 'file parts/base.rsl']);
  // The marks follow the lens.
  await expect
    .poll(() => new Set(editor.published.map(({ uri }) => uri)), { timeout: 20_000 })
    .toEqual(new Set([`${ROOT}/main.rsl`]));
});

test('a rename waits for the models that are not open', async () => {
  const editor = await virtualEditor({ ...PARTS, 'deep/er/user.rsl': '#include "../../parts/size.rsl"\nCONST m = n;' });
  await editor.open();
  const position = { line: 4, character: MAIN.split('\n')[4].indexOf('n;') };
  const { changes } = await editor.ask('rename', { position, newName: 'slots' });
  expect(Object.keys(changes).sort()).toEqual(
    ['deep/er/user.rsl', 'main.rsl', 'parts/size.rsl'].map(name => `${ROOT}/${name}`),
  );
});

test('a worker fetches a table, and the tree gets a name that is free', async () => {
  const editor = await virtualEditor({ 'pair.csv': 'A,B,System\n0,0,0\n0,1,0\n1,0,0\n1,1,1\n', 'pair.dft': '' });
  const { uri, text } = await execute(editor, 'symlens.infer', `${ROOT}/pair.csv`);
  expect(uri).toBe(`${ROOT}/pair2.dft`);
  expect(text).toMatch(/\band\b/);
});
