import { expect, test } from 'vitest';
import { CodeActionTriggerKind } from 'vscode-languageserver';
import { example } from '../support/models.js';
import { editorIn, execute } from './support.js';

const TREE = 'toplevel T;\nT 2of3 a b c;\na prob=0.1;\nb prob=0.1;\nc prob=0.1;\n';

async function offersOn(editor, name, line, triggerKind = CodeActionTriggerKind.Invoked) {
  const start = { line, character: 1 };
  const actions = await editor.ask('codeAction', name, {
    range: { start, end: start },
    context: { diagnostics: [], triggerKind },
  });
  return actions.flatMap(({ command }) => command ?? []);
}

async function perform(editor, name, line, title) {
  const offer = (await offersOn(editor, name, line)).find(own => own.title.includes(title));
  return execute(editor, offer.command, ...offer.arguments);
}

test('offers appear on a gate, and only when they are asked for', async () => {
  const editor = await editorIn();
  await editor.set('a.dft', TREE);
  expect(await offersOn(editor, 'a.dft', 1, CodeActionTriggerKind.Automatic)).toEqual([]);
  expect(await offersOn(editor, 'a.dft', 2)).toEqual([]);
  expect((await perform(editor, 'a.dft', 1, 'best variable order')).report).toContain('4 nodes: no order gives fewer');
  expect((await perform(editor, 'a.dft', 1, 'Classify')).report).toContain('at least 2');
  expect((await perform(editor, 'a.dft', 1, 'Audit')).report).toContain('failing');
  expect((await perform(editor, 'a.dft', 1, 'Export to SAT')).created).toMatchObject({
    uri: editor.uriOf('a.cnf'),
    text: expect.stringContaining('p cnf'),
  });
});

test('an expansion is applied, and a tree is compared with the one that the user picks', async () => {
  const editor = await editorIn({ 'b c.dft': TREE.replace('2of3', 'and') });
  const edits = [];
  editor.connection.onRequest('workspace/applyEdit', ({ edit }) => ({ applied: edits.push(edit) > 0 }));
  editor.connection.onRequest('window/showMessageRequest', ({ actions }) => actions[0]);
  await editor.set('a.dft', TREE);
  expect((await perform(editor, 'a.dft', 1, 'with few gates')).applied).toBeDefined();
  expect(JSON.stringify(edits)).toContain(' and ');
  expect((await perform(editor, 'a.dft', 1, 'Compare')).report).toContain('only a and b have failed');
});

test('a property can be checked for every size', async () => {
  const editor = await editorIn();
  const text = `${example('workers.rsl')}LTL bounded: G (count(worker[*].BUSY) <= 2);\n`;
  await editor.set('a.rsl', text);
  const { report } = await perform(editor, 'a.rsl', text.split('\n').length - 2, 'for every workers');
  expect(report).toMatch(/workers = 3\b/);
});
