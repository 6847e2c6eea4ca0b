import { parentPort } from 'node:worker_threads';
import { perform } from './perform.js';
import type { Reply, Request } from './protocol.js';

const reply = (message: Reply): void => parentPort!.postMessage(message);

parentPort!.on(
  'message',
  (request: Request) => void perform(request, part => reply({ part })).then(ending => reply({ ending })),
);
