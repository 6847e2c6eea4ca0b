// Loaded into every thread of a server. A worker then dies of a model that asks for it.
/* eslint-disable @typescript-eslint/no-require-imports -- Node 20 preloads only CommonJS into workers. */
const threads = require('node:worker_threads');
const { inspect } = require('node:util');

if (threads.isMainThread) {
  threads.Worker = class extends threads.Worker {
    constructor(script, options) {
      super(script, { ...options, resourceLimits: { maxOldGenerationSizeMb: 64 } });
    }
  };
} else {
  threads.parentPort.on('message', message => {
    const text = inspect(message, { depth: null });
    if (text.includes('// kill the worker')) process.exit(1);
    for (const hoard = []; text.includes('// fill the memory');) hoard.push(new Array(10_000).fill(hoard));
  });
}
