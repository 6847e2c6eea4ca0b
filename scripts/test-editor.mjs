// Runs test/editor against the packaged extension: in desktop VS Code where that can be had, else in code-server.
// Then tries it in the browser's extension host, which always takes code-server.
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runInWindow } from './browser-suite.mjs';
import { startCodeServer } from './code-server.mjs';
import { packageExtension, root, run, vsix } from './tasks.mjs';
import { testWebHost } from './test-web-host.mjs';

const SUITE = path.join(root, 'test', 'editor', 'run.cjs');
const PROBE_TIMEOUT_MS = 5000;

async function canUseDesktop() {
  if (process.env.SYMLENS_EDITOR) return process.env.SYMLENS_EDITOR === 'desktop';
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return false;
  const releases = fetch('https://update.code.visualstudio.com/api/releases/stable', {
    signal: AbortSignal.timeout(PROBE_TIMEOUT_MS),
  });
  return releases.then(
    response => response.ok,
    () => false,
  );
}

async function runInDesktop(scratch, workspace) {
  const { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath, runTests } =
    await import('@vscode/test-electron');
  const vscodeExecutablePath = await downloadAndUnzipVSCode({ cachePath: path.join(root, '.cache', 'vscode') });
  const extensions = path.join(scratch, 'extensions');
  const profile = [`--user-data-dir=${path.join(scratch, 'profile')}`, `--extensions-dir=${extensions}`];
  run(resolveCliPathFromVSCodeExecutablePath(vscodeExecutablePath), [...profile, '--install-extension', vsix], {
    shell: process.platform === 'win32',
  });
  const extensionDevelopmentPath = path.join(
    extensions,
    readdirSync(extensions).find(name => name.startsWith('symlens.')),
  );
  return runTests({
    vscodeExecutablePath,
    extensionDevelopmentPath,
    extensionTestsPath: SUITE,
    launchArgs: [workspace, ...profile],
  });
}

async function runInBrowser(workspace) {
  const server = await startCodeServer();
  return runInWindow(server, workspace, SUITE).finally(server.stop);
}

packageExtension();
const scratch = mkdtempSync(path.join(tmpdir(), 'symlens-editor-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));
const workspace = path.join(scratch, 'examples');
cpSync(path.join(root, 'examples'), workspace, { recursive: true });
const code = (await canUseDesktop()) ? await runInDesktop(scratch, workspace) : await runInBrowser(workspace);
await testWebHost(path.join(scratch, 'web'));
process.exit(code);
