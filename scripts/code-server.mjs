// Real VS Code in a browser, for machines that cannot download the desktop build.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { installCodeServer } from './install-code-server.mjs';
import { run, vsix } from './tasks.mjs';

const START_TIMEOUT_MS = 60_000;
const SIGNALS = ['SIGINT', 'SIGTERM'];

const exit = () => process.exit(130);

async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Serves a fresh profile with the packaged extension, on loopback. Without a password there is no login, which suits tests only. */
export async function startCodeServer({ password, settings = {} } = {}) {
  const { nodeBinary, entry } = installCodeServer();
  const profile = mkdtempSync(path.join(tmpdir(), 'symlens-profile-'));
  const extensions = path.join(profile, 'extensions');
  const folders = [
    '--user-data-dir',
    profile,
    '--extensions-dir',
    extensions,
    '--config',
    path.join(profile, 'config.yaml'),
  ];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', ...(password && { PASSWORD: password }) };
  mkdirSync(path.join(profile, 'User'));
  const quiet = {
    'workbench.startupEditor': 'none',
    'chat.disableAIFeatures': true,
    'workbench.secondarySideBar.defaultVisibility': 'hidden',
  };
  writeFileSync(path.join(profile, 'User', 'settings.json'), JSON.stringify({ ...quiet, ...settings }));
  run(nodeBinary, [entry, ...folders, '--install-extension', vsix], { env, stdio: ['ignore', 'ignore', 'inherit'] });

  const host = `127.0.0.1:${await freePort()}`;
  const options = [
    '--bind-addr',
    host,
    '--auth',
    password ? 'password' : 'none',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-workspace-trust',
    '--disable-proxy',
  ];
  const server = spawn(nodeBinary, [entry, ...folders, ...options], {
    env,
    stdio: 'ignore',
    detached: true,
  });
  const stop = () => {
    if (server.exitCode === null && !server.killed) process.kill(-server.pid, 'SIGKILL');
    rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
  };
  process.once('exit', stop);
  for (const signal of SIGNALS) process.once(signal, exit);

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!(await fetch(`http://${host}/healthz`).catch(() => undefined))?.ok) {
    if (server.exitCode !== null || Date.now() > deadline) throw new Error('code-server did not start.');
    await delay(200);
  }
  return {
    stop: () => {
      process.off('exit', stop);
      for (const signal of SIGNALS) process.off(signal, exit);
      stop();
    },
    extensionFolder: path.join(
      extensions,
      readdirSync(extensions).find(name => name.startsWith('symlens.')),
    ),
    /** Each entry of the payload is a workbench option and the path of a file. */
    urlOf: (folder, payload) => {
      const remote = Object.entries(payload).map(([option, file]) => [
        option,
        `vscode-remote://${host}${encodeURI(file)}`,
      ]);
      return `http://${host}/?folder=${encodeURIComponent(folder)}&payload=${encodeURIComponent(JSON.stringify(remote))}`;
    },
  };
}
