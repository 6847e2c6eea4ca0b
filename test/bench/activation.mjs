// From opening the first model in real VS Code to its lens. The baseline is Node starting and doing nothing.
import assert from 'node:assert/strict';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { runInBrowser } from '../../scripts/browser-suite.mjs';
import { packageExtension, root } from '../../scripts/tasks.mjs';
import { best, milliseconds, percentile, printTable, timedRun, verdict } from './support.mjs';

const ROUNDS = 3;
const TARGET_MS = 1000;

export default async function activation() {
  delete process.env.NODE_EXTRA_CA_CERTS;
  packageExtension();
  const workspace = mkdtempSync(path.join(tmpdir(), 'symlens-bench-'));
  cpSync(path.join(root, 'examples'), workspace, { recursive: true });
  const baseline = best(ROUNDS, () => timedRun(process.execPath, ['-e', '0'])).ms;
  const times = [];
  const record = line => times.push(...(/^first hint after (\S+)/.exec(line)?.slice(1).map(Number) ?? []));
  for (let round = 0; round < ROUNDS; round++)
    assert.equal(await runInBrowser(workspace, path.join(root, 'test', 'editor', 'activation.cjs'), record), 0);
  rmSync(workspace, { recursive: true });
  assert.equal(times.length, ROUNDS);
  const ms = percentile(times, 0.5);
  printTable('Activation', [
    {
      What: 'Opening workers.rsl to its lens',
      Median: milliseconds(ms),
      'Ratio to bare Node': (ms / baseline).toFixed(1),
      Target: verdict(ms, TARGET_MS, milliseconds),
    },
  ]);
}
