import { expect, onTestFinished } from 'vitest';
import { startEditor } from '../support/lsp-client.mjs';
import { scratchFolder } from '../support/scratch.js';

export async function editorIn(files = {}, settings = {}, options = {}) {
  const folder = scratchFolder(files);
  const editor = await startEditor(folder, settings, options);
  onTestFinished(async () => expect(await editor.stop()).toBe(0));
  return { ...editor, folder };
}

export const execute = (editor, command, ...args) =>
  editor.connection.sendRequest('workspace/executeCommand', { command, arguments: args });
