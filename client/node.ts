// The extension on the desktop or a remote machine, where the server is a process.
import type { ChildProcess } from 'node:child_process';
import { IPCMessageReader, IPCMessageWriter, LanguageClient, type MessageTransports } from 'vscode-languageclient/node';
import { startClient } from './activation.js';
import { forkServer } from './server-process.js';

export { activate, deactivate } from './activation.js';

/** The first start takes the server that is running already. A restart ends it, even if it hangs. */
export function connect(first: ChildProcess): void {
  let client: LanguageClient;
  let server: ChildProcess | undefined;
  const start = (): Promise<MessageTransports> => {
    // The client would take the end of the old server for the end of the new one.
    server?.removeAllListeners('close').kill('SIGKILL');
    server = server ? forkServer() : first;
    for (const output of [server.stdout, server.stderr])
      output?.setEncoding('utf8').on('data', (text: string) => client.outputChannel.append(text));
    return Promise.resolve({ reader: new IPCMessageReader(server), writer: new IPCMessageWriter(server) });
  };
  process.once('exit', () => server?.kill('SIGKILL'));
  startClient(options => (client = new LanguageClient('symlens', 'Symlens', start, options)));
}
