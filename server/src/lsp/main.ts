import { createConnection, ProposedFeatures } from 'vscode-languageserver/node';
import type { StartThread } from '../jobs/platform.js';
import { DISK, uriOfPath } from '../node/disk.js';
import { startServer } from './server.js';

/** `root` is the folder of the package. */
export function serve(root: string, startThread: StartThread): void {
  const platform = { root: uriOfPath(root), disk: DISK, sharesMemory: true, startThread };
  startServer(createConnection(ProposedFeatures.all), platform);
}
