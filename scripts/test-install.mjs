// Installs the project as users do, outside the checkout, and runs the installed command.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { NOTICES } from './notices.mjs';
import { install, root } from './tasks.mjs';

const HANG_MS = 600_000;
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline', '--loglevel=error'];

install();
const { createMessageConnection } = await import('vscode-languageserver/node');
const scratch = mkdtempSync(path.join(tmpdir(), 'symlens-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

// What `npm run` adds would let the installs find this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
env.PATH = env.PATH.split(path.delimiter)
  .filter(folder => !folder.includes('node_modules'))
  .join(path.delimiter);
const start = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env, timeout: HANG_MS });

function folder(name) {
  mkdirSync(path.join(scratch, name), { recursive: true });
  return path.join(scratch, name);
}

/** A repository of the working tree, so that what is not yet committed is tested too. */
function snapshot() {
  const source = folder('source');
  const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8' });
  for (const file of git(root, 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0'))
    if (file && existsSync(path.join(root, file))) cpSync(path.join(root, file), path.join(source, file));
  git(source, 'init', '--quiet');
  git(source, 'add', '--all');
  git(source, '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '--quiet', '-m', 'Snapshot');
  return source;
}

async function packed(source) {
  symlinkSync(path.join(root, 'node_modules'), path.join(source, 'node_modules'));
  const { stdout } = await start(source, 'npm', 'pack', '--pack-destination', scratch, '--loglevel=error');
  return path.join(scratch, stdout.trim().split('\n').at(-1));
}

async function installLocally(name, spec) {
  const project = folder(name);
  writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  await start(project, 'npm', 'install', ...QUIET, spec);
  await tryOut(name, path.join(project, 'node_modules/.bin/symlens'), path.join(project, 'node_modules/symlens'));
}

async function installGlobally(name, ...args) {
  const prefix = folder(name);
  await start(scratch, 'npm', 'install', '--global', '--prefix', prefix, ...QUIET, ...args);
  await tryOut(name, path.join(prefix, 'bin/symlens'), path.join(prefix, 'lib/node_modules/symlens'));
}

async function tryOut(name, command, installed) {
  const models = folder(`${name}/my models é`);
  cpSync(path.join(root, 'examples'), models, { recursive: true });
  const symlens = async (...args) => (await start(models, command, ...args)).stdout;
  writeFileSync(path.join(models, 'libraries.rsl'), '#include "builtin"\n#include "symmetry"\nMODULE Empty { }\n');
  assert.match(await symlens('check', 'libraries.rsl'), /No problems/);
  assert.ok(JSON.parse(await symlens('analyze', 'cooling.xml', '--json')).probability > 0);
  assert.match(await symlens('render', 'near-miss.rsl'), /<svg/);
  assert.match(readFileSync(path.join(installed, NOTICES), 'utf8'), /^Graphviz /m);
  const { codeDescription } = await nearMissFromServer(command, models);
  assert.ok(existsSync(new URL(codeDescription.href)), `${codeDescription.href} is not installed`);
  console.log(`Works: ${name}`);
}

/** Only a worker thread finds a near miss. */
async function nearMissFromServer(command, models) {
  const file = path.join(models, 'near-miss.rsl');
  const exited = start(models, command, 'lsp', '--stdio');
  const connection = createMessageConnection(exited.child.stdout.setEncoding('utf8'), exited.child.stdin);
  const found = new Promise(resolve =>
    connection.onNotification('textDocument/publishDiagnostics', ({ diagnostics }) => {
      const nearMiss = diagnostics.find(({ code }) => code === 'symmetry/near-miss');
      if (nearMiss) resolve(nearMiss);
    }),
  );
  connection.listen();
  const capabilities = { textDocument: { publishDiagnostics: { codeDescriptionSupport: true } } };
  await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri: pathToFileURL(file).href, languageId: 'reo', version: 1, text: readFileSync(file, 'utf8') },
  });
  const nearMiss = await Promise.race([found, exited.then(() => assert.fail('The server ended without a hint.'))]);
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  await exited;
  connection.dispose();
  return nearMiss;
}

const source = snapshot();
const url = `git+${pathToFileURL(source)}`;
const results = await Promise.allSettled([
  installLocally('git, local', url),
  installGlobally('git, global', '--install-links', url),
  packed(source).then(async tarball => {
    await installLocally('tarball, local', tarball);
    await installGlobally('tarball, global', tarball);
  }),
]);
for (const { status, reason } of results)
  if (status === 'rejected') {
    console.error(reason);
    process.exitCode = 1;
  }
