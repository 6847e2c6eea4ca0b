// The extension in a browser, where the server is a web worker.
import { Uri, workspace, type ExtensionContext } from 'vscode';
import { BrowserMessageReader, BrowserMessageWriter, LanguageClient } from 'vscode-languageclient/browser';
import type { MessageTransports } from 'vscode-languageclient';
import { activate as activateClient, startClient, type Exports } from './activation.js';

export { deactivate } from './activation.js';

export function activate(context: ExtensionContext): Promise<Exports> {
  const { extensionUri } = context;
  const script = (name: string): Uri => Uri.joinPath(extensionUri, 'dist', 'web', name);
  let server: Worker | undefined;
  let serverUrl: string | undefined;
  const start = async (): Promise<MessageTransports> => {
    server?.terminate();
    server = new Worker((serverUrl ??= await urlOf(script('server.js'))), { name: 'Symlens server' });
    const workerScript = await workspace.fs.readFile(script('worker.js'));
    server.postMessage({ root: extensionUri.toString(), workerScript });
    return { reader: new BrowserMessageReader(server), writer: new BrowserMessageWriter(server) };
  };
  startClient(options => new LanguageClient('symlens', 'Symlens', start, options));
  return activateClient(context);
}

/** VS Code starts no worker from an extension that is installed on a remote machine. */
async function urlOf(script: Uri): Promise<string> {
  if (['http', 'https', 'file'].includes(script.scheme)) return script.toString(true);
  const bytes = new Uint8Array(await workspace.fs.readFile(script));
  return URL.createObjectURL(new Blob([bytes], { type: 'text/javascript' }));
}
