import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import type { StartThread } from '../jobs/platform.js';
import { nodePlatform } from '../node/platform.js';
import { startServer } from './server.js';

export function serve(root: string, startThread: StartThread): void {
  startServer(createConnection(ProposedFeatures.all), nodePlatform(root, startThread));
}
