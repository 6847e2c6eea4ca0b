import { createRequire } from 'node:module';
import path from 'node:path';
import { runCli } from './program.js';

// A reader such as `head` may close the pipe before all is written.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

void runCli(process.argv.slice(2), {
  root: path.join(__dirname, '..'),
  out: text => process.stdout.write(text),
  err: text => process.stderr.write(text),
  showsProgress: process.stderr.isTTY,
  serve: () => void createRequire(__filename)('./server.cjs'),
}).then(code => (process.exitCode = code));
