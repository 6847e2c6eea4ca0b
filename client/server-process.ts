import { fork, type ChildProcess } from 'node:child_process';
import path from 'node:path';

export function forkServer(): ChildProcess {
  return fork(path.join(__dirname, 'server.cjs'), ['--node-ipc', `--clientProcessId=${process.pid}`], {
    // On the desktop the program is Electron, and the extension host's own flags are not for the server.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1', ELECTRON_NO_ASAR: '1' },
    execArgv: [],
    silent: true,
  });
}
