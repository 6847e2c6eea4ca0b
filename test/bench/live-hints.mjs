// From edit to updated hint, over the protocol. The baseline is the same edits with symmetry switched off.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startEditor } from '../support/lsp-client.mjs';
import { milliseconds, percentile, printTable, publicCases, scenario, timed, verdict } from './support.mjs';

const EDITS = 40;
const HOVERS = 100;
const FILE = 'bench.rsl';
const nearMiss = readFileSync(new URL('../../examples/near-miss.rsl', import.meta.url), 'utf8');

/** An edit is answered when the lens shows the number of copies. `textOf` is given 0 and 1 in turn, and the edit's number. */
async function editTimes(textOf, countOf, enabled) {
  const editor = await startEditor(tmpdir(), { symmetry: { enabled } });
  await editor.set(FILE, textOf(1, EDITS));
  await editor.lenses(FILE);
  const times = [];
  for (let edit = 0; edit < EDITS; edit++) {
    const { ms, value } = await timed(() => editor.set(FILE, textOf(edit % 2, edit)).then(() => editor.lenses(FILE)));
    if (enabled) assert.ok(value[0].startsWith(`${countOf(edit % 2).toLocaleString('en')} interchangeable`), value[0]);
    times.push(ms);
    // Some pauses are long enough for a count of states to start, which the next edit must interrupt.
    await delay(edit % 4 === 3 ? 600 : 50);
  }
  await editor.stop();
  return times;
}

/** Edits of the shared protocols, if those are there. No edit of a module repeats, so none is found in a cache. */
function protocolEdits() {
  const folder = publicCases('reo', 'protocols');
  if (!folder) return [];
  return [
    ['lock_id', 100, ['Client', 'Server']],
    ['german', 20, ['Cache', 'Directory']],
  ].flatMap(([name, size, modules]) => {
    const text = readFileSync(path.join(folder, `${name}.rsl`), 'utf8').replace(/CONST N = \d+/, `CONST N = ${size}`);
    const inModule = module => (_, edit) =>
      text.replace(new RegExp(`MODULE ${module}\\b.*`), `$& var: int(${edit}, ${edit}) spare := ${edit};`);
    return [
      [`Edit, ${name}, N = ${size}, in a comment`, (_, edit) => `// ${edit}\n${text}`, () => size, 300],
      ...modules.map(module => [`Edit, ${name}, N = ${size}, in ${module}`, inModule(module), () => size, 300]),
    ];
  });
}

async function hoverTimes(isBusy) {
  const editor = await startEditor(tmpdir(), { states: { timeLimit: isBusy ? 60 : 0 } });
  await editor.set(
    FILE,
    `#include "builtin"\nCIRCUIT main { for (i = 0; i < 2000; i++) station[i] = new LOSSYFIFO1(source[0]; n[i % 500]); for (i = 0; i < 500; i++) new FIFO1(n[i]; n[(i + 1) % 500]); }`,
  );
  await editor.lenses(FILE);
  await delay(1000);
  const times = [];
  for (let hover = 0; hover < HOVERS; hover++) {
    const { ms, value } = await timed(() => editor.askAt('hover', FILE, 'station'));
    assert.equal(value.contents.value.includes('being counted'), isBusy);
    times.push(ms);
    await delay(20);
  }
  await editor.stop();
  return times;
}

const row = (what, times, baseline, measure, target) => ({
  What: what,
  Median: milliseconds(percentile(times, 0.5)),
  p95: milliseconds(percentile(times, 0.95)),
  Worst: milliseconds(percentile(times, 1)),
  'Baseline p95': milliseconds(percentile(baseline, 0.95)),
  Ratio: (percentile(times, 0.95) / percentile(baseline, 0.95)).toFixed(1),
  Target: target
    ? `${measure === 1 ? 'worst' : 'p95'} ${verdict(percentile(times, measure), target, milliseconds)}`
    : 'none',
});

export default async function liveHints() {
  const rows = [];
  for (const [what, textOf, countOf, target] of [
    ['Edit, scenario 1, 100 copies', extra => scenario(1, 100 + extra), extra => 100 + extra, 150],
    ['Edit, scenario 1, 2,000 copies', extra => scenario(1, 2000 + extra), extra => 2000 + extra, 1500],
    ['Edit, 100 workers with a near miss', extra => nearMiss.replace('< 100', `< ${100 + extra}`), extra => 99 + extra],
    ...protocolEdits(),
  ]) {
    rows.push(row(what, await editTimes(textOf, countOf, true), await editTimes(textOf, countOf, false), 0.95, target));
  }
  rows.push(row('Hover during a long count', await hoverTimes(true), await hoverTimes(false), 1, 50));
  printTable('Live hints', rows);
}
