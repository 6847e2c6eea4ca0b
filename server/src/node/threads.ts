import path from 'node:path';
import { Worker } from 'node:worker_threads';
import type { StartThread, ThreadListener } from '../jobs/platform.js';
import type { Reply } from '../jobs/protocol.js';
import { MEMORY_LIMIT_MB } from './memory.js';

/** `root` is the folder of the package. */
export function workerThreads(root: string): StartThread {
  return listener => {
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
  };
}

/** Starts a thread at once. The first to ask for one gets it, and hears all that it has said. */
export function withHeadStart(start: StartThread): StartThread {
  let claim: ((listener: ThreadListener) => void) | undefined;
  const owner = new Promise<ThreadListener>(resolve => (claim = resolve));
  const first = start({
    onReply: reply => void owner.then(listener => listener.onReply(reply)),
    onDeath: ending => void owner.then(listener => listener.onDeath(ending)),
  });
  return listener => {
    if (!claim) return start(listener);
    claim(listener);
    claim = undefined;
    return first;
  };
}
