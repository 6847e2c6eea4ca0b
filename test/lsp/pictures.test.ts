import { expect, test } from 'vitest';
import { CancellationTokenSource } from 'vscode-languageserver';
import { example } from '../support/models.js';
import { editorIn } from './support.js';

const picture = (editor, name, more = {}, ...token) =>
  editor.connection.sendRequest('symlens/picture', { uri: editor.uriOf(name), ...more }, ...token);

test('a picture follows the text, and gives the source of its shapes', async () => {
  const editor = await editorIn();
  await editor.set('a.dft', 'toplevel T;\nT and a "<b>";\na prob=0.5;\n"<b>" prob=0.5;\n');
  const { sheet } = await picture(editor, 'a.dft');
  expect(sheet.svg).toContain('>&#60;b&#62;</text>');
  expect(sheet.places[':<b>']).toMatchObject([{ range: { start: { line: 3, character: 0 } } }]);

  await editor.set('a.dft', 'toplevel T;\nT and a c;\na prob=0.5;\n');
  expect((await picture(editor, 'a.dft')).problem).toMatch(/^a\.dft, line 2: .*'c'/);
});

test('Open-PSA is drawn from the text that the editor sends, and other files are not', async () => {
  const editor = await editorIn({ 'notes.md': '' });
  const { sheet } = await picture(editor, 'unsaved.xml', { text: example('cooling.xml'), view: 'cut-sets' });
  expect(sheet.table.rows.length).toBeGreaterThan(0);
  expect(await picture(editor, 'notes.md')).toBeNull();
});

test('a cancelled request gets no picture, and the next one does', async () => {
  const editor = await editorIn();
  await editor.set('a.rsl', example('workers.rsl'));
  const source = new CancellationTokenSource();
  const cancelled = picture(editor, 'a.rsl', {}, source.token);
  source.cancel();
  expect(await cancelled).toBeNull();
  expect((await picture(editor, 'a.rsl')).sheet.svg).toContain('×100');
});
