// Steps that the npm scripts share. Only Node's own modules are imported: this runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

export const root = path.join(import.meta.dirname, '..');
export const vsix = path.join(root, 'symlens.vsix');

/** The file that lists the inputs of a bundle. */
export const recordOf = bundle => path.join(root, `${bundle}.inputs.json`);

/** Ends this process if the command fails. */
export function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`Could not run ${command}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

export const node = (...args) => run(process.execPath, args);

// On Windows npm is a batch file, which only a shell can start.
export const npm = (args, options) => run('npm', args, { shell: process.platform === 'win32', ...options });

function binOf(name, command = name) {
  const folder = path.join(root, 'node_modules', name);
  const { bin } = JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));
  return path.join(folder, bin[command] ?? bin);
}

export const tool = (name, command, ...args) => node(binOf(name, command), ...args);

export function install() {
  const stamp = path.join(root, 'node_modules', '.symlens-installed');
  const wanted = createHash('sha256')
    .update(readFileSync(path.join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;
  npm(['ci', '--global=false', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error']);
  writeFileSync(stamp, wanted);
}

/** Each has a grammar and a configuration in grammars/, and a generated folder of its own. */
const LANGUAGES = ['reo', 'galileo', 'spectra'];

export function generate() {
  const langium = ['--import', './scripts/polyfill.mjs', binOf('langium-cli', 'langium')];
  for (const language of LANGUAGES) {
    const config = `grammars/${language}.config.json`;
    run(process.execPath, [...langium, 'generate', '--file', config], { stdio: ['ignore', 'ignore', 'inherit'] });
    const { out } = JSON.parse(readFileSync(path.join(root, config), 'utf8'));
    useOwnLoader(path.join(root, 'grammars', out, 'grammar.ts'));
  }
}

function useOwnLoader(grammar) {
  const text = readFileSync(grammar, 'utf8');
  writeFileSync(
    grammar,
    text.replace(/(?<=loadGrammarFromJson \} from )'langium'/, "'../../../syntax/grammar-loader.js'"),
  );
}

export function bundle() {
  node('scripts/bundle.mjs');
  node('scripts/write-notices.mjs');
}

export function build() {
  install();
  bundle();
}

export function packageExtension() {
  build();
  // An extension's page shows only images from the web.
  const readme = readFileSync(path.join(root, 'README.md'), 'utf8');
  writeFileSync(path.join(root, 'dist', 'README.md'), readme.replace(/^!\[.*\s+/gm, ''));
  tool(
    '@vscode/vsce',
    'vsce',
    'package',
    '--no-dependencies',
    '--allow-missing-repository',
    '--no-rewrite-relative-links',
    '--readme-path',
    'dist/README.md',
    '--out',
    vsix,
  );
  node('scripts/check-vsix.mjs');
}
