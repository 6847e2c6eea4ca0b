// The extension on the desktop or a remote machine, where the server is a process.
import path from 'node:path';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { startClient } from './activation.js';

export { activate, deactivate } from './activation.js';

// VS Code loads this file at once, but calls `activate` only when its window has finished opening the model.
const server = { module: path.join(__dirname, 'server.cjs'), transport: TransportKind.ipc };
startClient(options => new LanguageClient('symlens', 'Symlens', server, options));
