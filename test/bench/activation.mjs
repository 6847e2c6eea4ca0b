// From opening the first model in real VS Code to its lens. The peer is the language server for CSS that VS Code ships.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runInWindow } from '../../scripts/browser-suite.mjs';
import { startCodeServer } from '../../scripts/code-server.mjs';
import { packageExtension, root } from '../../scripts/tasks.mjs';
import { milliseconds, percentile, printTable, verdict } from './support.mjs';

const ROUNDS = 5;
const TARGET_MS = 1000;
const SUITE = path.join(root, 'test', 'editor', 'activation.cjs');
/** A window is slow to draw its first coloured text, whatever the extension. C starts none. */
const SHOWN_BEFORE = {
  'An empty file': ['earlier.txt', ''],
  'A file of C': ['earlier.c', '// A note.\nint twice(int n) {\n  return sum(n, n);\n}\n'.repeat(10)],
};

/** In a folder of its own, or the window would restore the model with its other editors. */
async function timeWindow(server, [name, text]) {
  const workspace = mkdtempSync(path.join(tmpdir(), 'symlens-bench-'));
  cpSync(path.join(root, 'examples'), workspace, { recursive: true });
  writeFileSync(path.join(workspace, 'faulty.css'), 'a { color }\n');
  writeFileSync(path.join(workspace, name), text);
  const lines = [];
  assert.equal(await runInWindow(server, workspace, SUITE, line => lines.push(line)), 0, lines.join('\n'));
  rmSync(workspace, { recursive: true });
  return JSON.parse(/^first hints after (.*)/m.exec(lines.join('\n'))[1]);
}

async function rowsAfter(shown) {
  const starts = { 'The first after installing': [], 'A later one': [] };
  for (let round = 0; round < ROUNDS; round++) {
    const server = await startCodeServer();
    for (const times of Object.values(starts)) times.push(await timeWindow(server, SHOWN_BEFORE[shown]));
    server.stop();
  }
  return Object.entries(starts).map(([start, times]) => {
    const [own, peer] = ['own', 'peer'].map(side => times.map(time => time[side]));
    const median = percentile(own, 0.5);
    return {
      'Shown before': shown,
      Start: start,
      Median: milliseconds(median),
      Worst: milliseconds(Math.max(...own)),
      'CSS server': milliseconds(percentile(peer, 0.5)),
      Ratio: (median / percentile(peer, 0.5)).toFixed(2),
      Target: verdict(median, TARGET_MS, milliseconds),
    };
  });
}

export default async function activation() {
  delete process.env.NODE_EXTRA_CA_CERTS;
  packageExtension();
  const rows = [];
  for (const shown of Object.keys(SHOWN_BEFORE)) rows.push(...(await rowsAfter(shown)));
  printTable('Activation', rows);
}
