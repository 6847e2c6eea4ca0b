import path from 'node:path';
import { runAndKeepBytecode } from './bytecode.js';

runAndKeepBytecode(path.join(__dirname, 'requests.cjs'));
