import { extensions, workspace } from 'vscode';
import manifest from '../package.json' with { type: 'json' };

/** Where models live, the libraries among them. Other schemes show copies, such as the old side of a diff. */
export function modelSchemes(): string[] {
  const extension = extensions.getExtension(`${manifest.publisher}.${manifest.name}`);
  const roots = [extension?.extensionUri ?? [], (workspace.workspaceFolders ?? []).map(({ uri }) => uri)].flat();
  return [...new Set(['file', 'untitled', 'vscode-remote', 'vscode-vfs', ...roots.map(({ scheme }) => scheme)])];
}
