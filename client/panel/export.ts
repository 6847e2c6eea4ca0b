import { Uri, window, workspace } from 'vscode';
import { Utils } from 'vscode-uri';
import type { PanelAnswer } from '../../server/src/core/panel.js';

/** Gives the file that was written. Without a target, asks for one. */
export async function exportSvg(model: Uri, answer: PanelAnswer | undefined, target?: Uri): Promise<Uri | undefined> {
  const sheet = answer && 'sheet' in answer ? answer.sheet : undefined;
  if (!sheet?.svg) {
    const reason = answer && 'problem' in answer ? answer.problem : 'The panel shows no diagram.';
    void window.showWarningMessage(`Nothing was exported. ${withoutLinks(reason)}`);
    return undefined;
  }
  const name = `${Utils.basename(model).replace(/(?<=.)\.[^.]*$/, '')}-${sheet.view}.svg`;
  const folder = model.scheme !== 'untitled' ? Uri.joinPath(model, '..') : workspace.workspaceFolders?.[0]?.uri;
  const defaultUri = folder && Uri.joinPath(folder, name);
  const file = target ?? (await window.showSaveDialog({ title: 'Export SVG', defaultUri, filters: { SVG: ['svg'] } }));
  if (file) await writeWhole(file, sheet.svg);
  return file;
}

/** A write that fails leaves an earlier file as it was. */
async function writeWhole(file: Uri, text: string): Promise<void> {
  const draft = Uri.joinPath(file, '..', `.symlens-${Date.now()}.tmp`);
  try {
    await workspace.fs.writeFile(draft, new TextEncoder().encode(text));
    await workspace.fs.rename(draft, file, { overwrite: true });
  } catch (error) {
    await workspace.fs.delete(draft).then(undefined, () => undefined);
    throw error;
  }
}

/** A notification turns `[text](target)` into a link, and a problem may quote a name. */
const withoutLinks = (text: string): string => text.replaceAll('](', '] (');
