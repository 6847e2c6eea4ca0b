// Loaded into every thread of a server. Answers a message with the bytes that all threads hold after a collection.
/* eslint-disable @typescript-eslint/no-require-imports -- Node 20 preloads only CommonJS into workers. */
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { BroadcastChannel, isMainThread } = require('node:worker_threads');

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');
const channel = new BroadcastChannel('live memory');
channel.unref();

function liveBytes() {
  // The first collection only finds the buffers that the second frees.
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

if (isMainThread) {
  const workers = new Set();
  process.on('worker', worker => workers.add(worker.once('exit', () => workers.delete(worker))));
  process.on('message', () => {
    const shares = [liveBytes()];
    channel.onmessage = ({ data }) => shares.push(data) > workers.size && process.send(shares);
    channel.postMessage('ask');
  });
} else {
  channel.onmessage = ({ data }) => data === 'ask' && channel.postMessage(liveBytes());
}
