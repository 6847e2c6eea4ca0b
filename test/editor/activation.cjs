// For the benchmark: opens the first model of a window in which the extension has not started yet.
const assert = require('node:assert/strict');
const { setTimeout: delay } = require('node:timers/promises');
const vscode = require('vscode');
const { lensesOf, open } = require('./support.cjs');

const SETTLING_MS = 5000;
const POLL_MS = 10;

exports.run = async () => {
  // The first editor of a window is slow to open, whatever the extension.
  await open('notes.txt', '');
  await delay(SETTLING_MS);
  assert.equal(vscode.extensions.getExtension('symlens.symlens').isActive, false);
  const start = performance.now();
  const document = await open('workers.rsl');
  while (!(await lensesOf(document)).some(({ title }) => title.includes('interchangeable'))) await delay(POLL_MS);
  console.log(`first hint after ${performance.now() - start}`);
};
