// Installs code-server once, outside the checkout, where it serves every clone.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { npm, run } from './tasks.mjs';

const CACHE = path.join(process.env.XDG_CACHE_HOME || path.join(homedir(), '.cache'), 'symlens');
const NODE_PACKAGE = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-darwin' : process.platform}-${process.arch}`;
const NODE_VERSION = '24.24.0';

/** Comes built, with its Node. */
const CONDA_FORGE = {
  version: '4.114.0',
  node: '.',
  program: 'share/code-server',
  install(folder) {
    const channel = ['--override-channels', '--channel', 'conda-forge'];
    run('micromamba', ['create', '--quiet', '--yes', '--prefix', folder, ...channel, `code-server=${this.version}`]);
  },
};

/** Takes minutes and a compiler, and has no terminal. */
const NPM = {
  version: '4.139.1',
  node: `node_modules/${NODE_PACKAGE}`,
  program: 'node_modules/code-server',
  install(folder) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path.join(folder, 'package.json'), '{}\n');
    const quiet = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
    const packages = [`code-server@${this.version}`, `${NODE_PACKAGE}@${NODE_VERSION}`];
    npm(['install', '--save-exact', ...quiet, ...packages], { cwd: folder });
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^npm_config_(nodedir|local_prefix|prefix)$/i.test(name),
    );
    const env = {
      ...Object.fromEntries(inherited),
      PATH: path.join(folder, this.node, 'bin') + path.delimiter + process.env.PATH,
      npm_config_nodedir: path.join(folder, this.node),
    };
    const vscode = path.join(folder, this.program, 'lib', 'vscode');
    for (const cwd of [vscode, path.join(vscode, 'extensions')]) npm(['install', '--omit=dev', ...quiet], { cwd, env });
    npm(['rebuild', '--loglevel=error', '@vscode/spdlog', '@vscode/native-watchdog'], { cwd: vscode, env });
  },
};

function chosenSource() {
  if (process.env.SYMLENS_CODE_SERVER === 'npm') return NPM;
  return spawnSync('micromamba', ['--version']).status === 0 ? CONDA_FORGE : NPM;
}

export function installCodeServer() {
  const source = chosenSource();
  const folder = path.join(CACHE, `code-server-${source.version}`);
  const stamp = path.join(folder, 'installed');
  if (!existsSync(stamp)) {
    console.log(`Installing code-server ${source.version} in ${folder}. This is done once.`);
    rmSync(folder, { recursive: true, force: true });
    source.install(folder);
    writeFileSync(stamp, '');
  }
  return {
    version: source.version,
    nodeBinary: path.join(folder, source.node, 'bin', 'node'),
    entry: path.join(folder, source.program, 'out', 'node', 'entry.js'),
  };
}
