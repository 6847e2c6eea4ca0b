// The first worker takes as long to start as the server takes to load, so both happen at once.
import path from 'node:path';
import type * as Main from './main.js';
import { runAndKeepBytecode } from '../node/bytecode.js';
import { withHeadStart, workerThreads } from '../node/threads.js';

const root = path.join(__dirname, '..');
const startThread = withHeadStart(workerThreads(root));
(runAndKeepBytecode(path.join(__dirname, 'requests.cjs')) as typeof Main).serve(root, startThread);
