import type { Platform } from '../jobs/platform.js';

/** The extension's first message to the server. */
export interface Start {
  readonly root: string;
  /** A worker must come from the page's origin, which the extension's files do not. */
  readonly workerScript: Uint8Array<ArrayBuffer>;
}

export function browserPlatform({ root, workerScript }: Start): Platform {
  const url = URL.createObjectURL(new Blob([workerScript], { type: 'text/javascript' }));
  return {
    root,
    sharesMemory: self.crossOriginIsolated === true,
    startThread(listener) {
      const worker = new Worker(url, { name: 'Symlens analysis' });
      worker.onmessage = ({ data }) => listener.onReply(data);
      worker.onerror = event => {
        // Otherwise it would go on to be an error of the server.
        event.preventDefault();
        listener.onDeath({ kind: 'failed', reason: event.message ?? 'the worker did not start' });
      };
      return { post: message => worker.postMessage(message), terminate: () => worker.terminate() };
    },
  };
}
