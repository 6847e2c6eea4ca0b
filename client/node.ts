// The extension on the desktop or a remote machine, where the server is a process.
import type { ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { activateWith, type Exports } from './activation.js';

export { deactivate } from './activation.js';

export function activate(context: ExtensionContext): Promise<Exports> {
  const server = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.ipc };
  return activateWith(context, options => new LanguageClient('symlens', 'Symlens', server, options));
}
