// Reads and uses the page inside the diagram panel.
const vscode = require('vscode');
const { eventually, execute, open } = require('./support.cjs');

async function probe(request) {
  const { diagrams } = await vscode.extensions.getExtension('symlens.symlens').activate();
  return diagrams.probe({ ...request, text: request.text?.source });
}

/** Waits for the elements that match, and gives the attributes and the text of each. */
const shown = (selector, text, check = found => found.length > 0) =>
  eventually(
    async () => ({ selector, text: text?.source, found: await probe({ selector, text }) }),
    ({ found }) => found && check(found),
  ).then(({ found }) => found);

const settled = () => shown('main[aria-busy="false"]');
const absent = async selector => (await settled(), shown(selector, undefined, found => found.length === 0));

async function act(action, selector, text) {
  await settled();
  const [first] = await shown(selector, text);
  await probe({ selector, text, action });
  return first;
}

async function draw(name, wish = {}, text) {
  const document = await open(name, text);
  await execute('symlens.showDiagram', wish);
  await settled();
  return document;
}

const editorOf = document => vscode.window.visibleTextEditors.find(editor => editor.document === document);
const selectedLine = document => document.lineAt(editorOf(document).selection.start.line).text;
const revealed = (document, pattern) =>
  eventually(
    () => selectedLine(document),
    line => pattern.test(line),
  );

async function replace(document, before, after) {
  const at = document.getText().indexOf(before);
  const edit = new vscode.WorkspaceEdit();
  edit.replace(document.uri, new vscode.Range(document.positionAt(at), document.positionAt(at + before.length)), after);
  await vscode.workspace.applyEdit(edit);
}

const tabs = () => vscode.window.tabGroups.all.flatMap(group => group.tabs);
const panelTab = () => tabs().find(({ input }) => input instanceof vscode.TabInputWebview);

async function closePanel() {
  if (panelTab()) await vscode.window.tabGroups.close(panelTab());
  await execute('workbench.action.joinAllGroups');
}

module.exports = { absent, act, closePanel, draw, editorOf, panelTab, replace, revealed, shown };
