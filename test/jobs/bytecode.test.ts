import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.js';

const { text: LAUNCHER } = buildSync({
  stdin: {
    contents: `import { runAndKeepBytecode } from './server/src/node/bytecode.ts';
      // Saves at once.
      globalThis.setTimeout = save => (save(), { unref() {} });
      runAndKeepBytecode(process.argv[2]);`,
    resolveDir: process.cwd(),
  },
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles[0];

const bundleSaying = word => `(function (require) { require('node:process').stdout.write('${word}'); })`;

function installation() {
  const folder = scratchFolder({ 'launch.cjs': LAUNCHER, 'bundle.cjs': bundleSaying('old') });
  const [launcher, bundle, cache] = ['launch.cjs', 'bundle.cjs', 'bundle.cache'].map(name => path.join(folder, name));
  const start = () => execFileSync(process.execPath, [launcher, bundle], { encoding: 'utf8' });
  return { bundle, cache, start };
}

test('the first start leaves bytecode, which the next takes as it is', () => {
  const { cache, start } = installation();
  expect(start()).toBe('old');
  const { ino } = statSync(cache);
  expect(start()).toBe('old');
  expect(statSync(cache).ino).toBe(ino);
});

test('bytecode of an earlier bundle of the same length is not run', () => {
  const { bundle, start } = installation();
  start();
  writeFileSync(bundle, bundleSaying('new'));
  expect(start()).toBe('new');
});

test.each([0, 70, 200])('bytecode that was cut to %i bytes is replaced', length => {
  const { cache, start } = installation();
  start();
  truncateSync(cache, length);
  expect(start()).toBe('old');
  expect(statSync(cache).size).toBeGreaterThan(length);
});

test('bytecode that can be neither read nor written does not stop the start', () => {
  const { cache, start } = installation();
  mkdirSync(cache);
  expect(start()).toBe('old');
});
