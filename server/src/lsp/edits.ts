// Changes to the user's files, on their way to the editor.
import type { WorkspaceEdit } from 'vscode-languageserver';
import type { Client } from './client.js';
import { normalised, type Workspace } from './workspace.js';

/** Names the version of each open document, if the editor can then refuse an edit that comes too late. */
export function versioned(edit: WorkspaceEdit, workspace: Workspace, client: Client): WorkspaceEdit {
  if (!client.capabilities.workspace?.workspaceEdit?.documentChanges) return edit;
  return {
    documentChanges: Object.entries(edit.changes ?? {}).map(([uri, edits]) => ({
      textDocument: { uri, version: workspace.versionOf(normalised(uri)) ?? null },
      edits,
    })),
  };
}

/** False if the editor takes no edits, or refuses or fails this one. */
export async function applyEdit(client: Client, label: string, edit: WorkspaceEdit): Promise<boolean> {
  if (!client.capabilities.workspace?.applyEdit) return false;
  return (await client.answerTo(client.connection.workspace.applyEdit({ label, edit })))?.applied === true;
}
