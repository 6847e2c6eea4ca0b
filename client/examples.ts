// The buttons of the walkthrough.
import { Uri, ViewColumn, window, workspace, type TextDocument } from 'vscode';
import manifest from '../package.json' with { type: 'json' };

const copies = new Map<string, TextDocument>();

/** Opens an untitled copy beside the walkthrough, so that the reader can change it. */
export async function openExample(extension: Uri, name: string): Promise<TextDocument> {
  const language = manifest.contributes.languages.find(({ extensions }) => extensions.some(own => name.endsWith(own)));
  let copy = copies.get(name);
  if (!copy || copy.isClosed) {
    const content = new TextDecoder().decode(await workspace.fs.readFile(Uri.joinPath(extension, 'examples', name)));
    copy = await workspace.openTextDocument({ language: language?.id, content });
    copies.set(name, copy);
  }
  const shown = window.visibleTextEditors.find(({ document }) => [...copies.values()].includes(document));
  await window.showTextDocument(copy, shown?.viewColumn ?? ViewColumn.Beside);
  return copy;
}
