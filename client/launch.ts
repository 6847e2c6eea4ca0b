// VS Code loads this file at once, but calls `activate` only when its window has finished opening the model.
// The server boots while the rest of the extension loads.
import path from 'node:path';
import { runAndKeepBytecode } from '../server/src/node/bytecode.js';
import type * as Client from './node.js';
import { forkServer } from './server-process.js';

const server = forkServer();
const client = runAndKeepBytecode(path.join(__dirname, 'client.cjs')) as typeof Client;
client.connect(server);

export const { activate, deactivate } = client;
