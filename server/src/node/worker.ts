import { parentPort } from 'node:worker_threads';
import { serveJobs } from '../jobs/serve-jobs.js';
import { DISK } from './disk.js';
import { isMemoryShort } from './memory.js';

parentPort!.on('message', serveJobs({ disk: DISK, isMemoryShort, reply: message => parentPort!.postMessage(message) }));
