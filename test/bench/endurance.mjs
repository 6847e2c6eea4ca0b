// The memory that a server holds after 1,000 edits, against that after 100. The edits go round the three languages.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { startEditor } from '../support/lsp-client.mjs';
import { printTable, scenario, verdict } from './support.mjs';

const TARGET = 1.25;
/** So that each of the workers has loaded its code before the first measurement. */
const SETTLING_MS = 1000;
const example = name => readFileSync(new URL(`../../examples/${name}`, import.meta.url), 'utf8');
const MODELS = [
  ['bench.rsl', edit => scenario(1, 2 + (edit % 40))],
  ['bench.dft', edit => example('pumping-station.dft').replace(/lambda=\S+?(?=[ ;])/g, `lambda=${edit}e-6`)],
  ['bench.spectra', () => example('arbiter.spectra')],
];

async function megabytesAfter(editor, from, to) {
  for (let edit = from; edit <= to; edit++) {
    const [file, textOf] = MODELS[edit % MODELS.length];
    await editor.set(file, `${textOf(edit)}\n// ${edit}\n`);
    // Every version is read. One in ten is analysed to its hints, and the next edit cancels the others.
    await editor.ask('semanticTokens/full', file);
    if (edit % 10 === 0 || edit === 1)
      assert.ok((await editor.lenses(file)).length > 0, JSON.stringify(editor.published.at(-1)));
  }
  await delay(SETTLING_MS);
  editor.server.send('measure');
  const [shares] = await once(editor.server, 'message');
  assert.equal(shares.length, 3, 'the server, and the workers for hints and for counts');
  return shares.reduce((sum, bytes) => sum + bytes) / 2 ** 20;
}

export default async function () {
  const editor = await startEditor(tmpdir(), {}, { preload: path.join(import.meta.dirname, 'report-live-memory.cjs') });
  const early = await megabytesAfter(editor, 1, 100);
  const late = await megabytesAfter(editor, 101, 1000);
  await editor.stop();
  printTable('Live memory of all threads over rapid edits', [
    {
      'After 100 edits': `${early.toFixed(1)} MB`,
      'After 1,000': `${late.toFixed(1)} MB`,
      Ratio: (late / early).toFixed(2),
      Target: verdict(late / early, TARGET, String),
    },
  ]);
}
