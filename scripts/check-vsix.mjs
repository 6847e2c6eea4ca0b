// Fails unless the packaged extension is small, has what it loads, and credits all that it bundles.
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { NOTICES, packagesIn, titleOf } from './notices.mjs';
import { vsix } from './tasks.mjs';

const MAX_BYTES = 5_000_000;
const LOADED = [
  'dist/web/extension.cjs.js',
  'dist/web/server.js',
  'dist/web/worker.js',
  'dist/client.cjs',
  'dist/server.cjs',
  'dist/requests.cjs',
  'dist/worker.cjs',
  'dist/jobs.cjs',
  'dist/graphviz.cjs',
  'dist/webview.js',
  'docs/diagnostics.md',
];

const bytes = readFileSync(vsix);
const files = new Map(Object.entries(unzipSync(bytes)).map(([name, data]) => [name.replace('extension/', ''), data]));
const textOf = name => strFromU8(files.get(name) ?? new Uint8Array());
const { main, browser, icon } = JSON.parse(textOf('package.json'));
const bundles = [...files.keys()].filter(name => /\.[cm]?js$/.test(name));
const credits = [...new Set(bundles.flatMap(packagesIn).map(titleOf)), 'Graphviz ', 'Expat '];

const faults = [
  ...(bytes.length < MAX_BYTES ? [] : [`has ${bytes.length} bytes, and the limit is ${MAX_BYTES}`]),
  ...[main, browser, icon, NOTICES, ...LOADED].filter(name => !files.has(name)).map(name => `lacks ${name}`),
  ...credits.filter(title => !textOf(NOTICES).includes(`\n${title}`)).map(title => `has no notice for ${title}`),
];
for (const fault of faults) console.error(`${path.basename(vsix)} ${fault}.`);
if (faults.length > 0) {
  rmSync(vsix);
  process.exitCode = 1;
}
