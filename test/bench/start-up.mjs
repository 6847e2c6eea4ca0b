// How soon the first answer comes. The baseline is Node starting and doing nothing.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { startEditor } from '../support/lsp-client.mjs';
import { milliseconds, percentile, printTable, symlens, timed, timedRun, verdict } from './support.mjs';

const ROUNDS = 7;
const MODELS_IN_A_LARGE_WORKSPACE = 1000;
const [HINT_TARGET_MS, CHECK_TARGET_MS] = [1000, 400];
const EXAMPLES = ['checkouts.rsl', 'workers.rsl', 'pumping-station.dft', 'arbiter.spectra'];

const pathOf = name => path.join(import.meta.dirname, '..', '..', 'examples', name);

async function median(measure) {
  const times = [];
  for (let round = 0; round < ROUNDS; round++) times.push(await measure());
  return percentile(times, 0.5);
}

async function firstHint(folder, name) {
  const text = readFileSync(pathOf(name), 'utf8');
  const { ms, value } = await timed(async () => {
    const editor = await startEditor(folder);
    await editor.set(name, text);
    return { editor, lenses: await editor.lenses(name) };
  });
  assert.match(value.lenses.join(), /interchangeable|group order/);
  await value.editor.stop();
  return ms;
}

export default async function startUp() {
  delete process.env.NODE_EXTRA_CA_CERTS;
  const folder = mkdtempSync(path.join(tmpdir(), 'symlens-bench-'));
  const baseline = await median(() => timedRun(process.execPath, ['-e', '0']).ms);
  const rows = [];
  const add = (what, ms, target) =>
    rows.push({
      What: what,
      Median: milliseconds(ms),
      'Ratio to bare Node': (ms / baseline).toFixed(1),
      Target: verdict(ms, target, milliseconds),
    });
  for (const name of EXAMPLES)
    add(`check ${name}`, await median(() => symlens('check', pathOf(name)).ms), CHECK_TARGET_MS);
  for (const name of EXAMPLES.slice(1))
    add(`First hint, ${name}`, await median(() => firstHint(folder, name)), HINT_TARGET_MS);
  const text = readFileSync(pathOf('workers.rsl'));
  for (let at = 0; at < MODELS_IN_A_LARGE_WORKSPACE; at++) writeFileSync(path.join(folder, `model${at}.rsl`), text);
  add(
    'First hint, workers.rsl among 1,000 models',
    await median(() => firstHint(folder, 'workers.rsl')),
    HINT_TARGET_MS,
  );
  rmSync(folder, { recursive: true });
  printTable(`Start-up (bare Node takes ${milliseconds(baseline)})`, rows);
}
