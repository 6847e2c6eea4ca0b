import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Platform } from '../jobs/platform.js';
import type { Reply } from '../jobs/protocol.js';
import { DISK, uriOfPath } from './disk.js';
import { MEMORY_LIMIT_MB } from './memory.js';

/** `root` is the folder of the package. */
export function nodePlatform(root: string): Platform {
  return {
    root: uriOfPath(root),
    disk: DISK,
    sharesMemory: true,
    startThread(listener) {
      const worker = new Worker(path.join(root, 'dist', 'worker.cjs'), {
        resourceLimits: { maxOldGenerationSizeMb: MEMORY_LIMIT_MB, maxYoungGenerationSizeMb: 96 },
      });
      worker.on('message', (reply: Reply) => listener.onReply(reply));
      worker.on('error', (error: NodeJS.ErrnoException) =>
        listener.onDeath(
          error.code === 'ERR_WORKER_OUT_OF_MEMORY'
            ? { kind: 'out-of-budget', reason: 'the memory limit was reached' }
            : { kind: 'failed', reason: error.message },
        ),
      );
      worker.on('exit', () => listener.onDeath({ kind: 'failed', reason: 'the worker stopped' }));
      return { post: message => worker.postMessage(message), terminate: () => void worker.terminate() };
    },
  };
}
