// For the benchmark: opens the first model of a window in which the extension has not started yet.
const assert = require('node:assert/strict');
const { readdirSync } = require('node:fs');
const { setTimeout: delay } = require('node:timers/promises');
const vscode = require('vscode');
const { fileInWorkspace, lensesOf, open } = require('./support.cjs');

const SETTLING_MS = 5000;
const POLL_MS = 10;

/** Asking the window costs it time, so nothing is asked of an extension that cannot answer yet. */
async function timeFirstHint(extensionId, file, hasHint) {
  await delay(SETTLING_MS);
  const extension = vscode.extensions.getExtension(extensionId);
  assert.equal(extension.isActive, false);
  const start = performance.now();
  const document = await open(file);
  while (!extension.isActive || !(await hasHint(document))) await delay(POLL_MS);
  return performance.now() - start;
}

exports.run = async () => {
  // The benchmark says what the window has shown before.
  await open(readdirSync(fileInWorkspace('').fsPath).find(name => name.startsWith('earlier.')));
  const own = await timeFirstHint('symlens.symlens', 'workers.rsl', async document =>
    (await lensesOf(document)).some(({ title }) => title.includes('interchangeable')),
  );
  const peer = await timeFirstHint(
    'vscode.css-language-features',
    'faulty.css',
    ({ uri }) => vscode.languages.getDiagnostics(uri).length > 0,
  );
  console.log(`first hints after ${JSON.stringify({ own, peer })}`);
};
