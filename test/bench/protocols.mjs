// Protocols with ids beside Rumur, which is told their symmetry, and every public circuit beside --no-symmetry.
import assert from 'node:assert/strict';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import {
  best,
  isInstalled,
  milliseconds,
  printTable,
  publicCases,
  symlens,
  timedRun,
  trySymlens,
  verdict,
} from './support.mjs';

const ROUNDS = 3;
const TWINS = [
  ['german', 6, 'coherent'],
  ['twophase', 20, 'consistent'],
  ['filter', 8, 'mutex'],
];
/** Sizes at which the unreduced check takes long enough to tell, beside those that the files have. */
const LARGER = [
  ['balancer', 'N=10'],
  ['balancer', 'N=50'],
  ['lock_fair', 'N=50'],
  ['lock_pairwise', 'N=100'],
  ['lock_ports', 'N=100'],
  ['lock_priority', 'N=10'],
  ['philosophers', 'N=1000'],
  ['racks', 'R=5', 'M=5'],
  ['token_ring', 'N=30'],
  ['twophase', 'N=5'],
  ['twophase', 'N=10'],
];
const WORST_SHOWN = 5;
const allowance = ms => 1.2 * ms + 200;

/** Without schedules it cannot name the real copies in a trace, but with them it does not finish twophase 20. */
function rumur(twin, size) {
  const folder = mkdtempSync(path.join(tmpdir(), 'symlens-'));
  writeFileSync(path.join(folder, 'model.m'), readFileSync(twin, 'utf8').replace(/const N: \d+/, `const N: ${size}`));
  const commands = [
    'rumur --threads 1 --deadlock-detection off --symmetry-reduction heuristic --scalarset-schedules off -o model.c model.m',
    'cc -O3 -march=native -mcx16 model.c -lpthread',
    './a.out',
  ];
  const { stdout, stderr, status, ms } = timedRun('sh', ['-c', `cd "$0" && ${commands.join(' && ')}`, folder]);
  rmSync(folder, { recursive: true });
  assert.equal(status, 0, stderr);
  return { ms, states: [...stdout.matchAll(/(\d+) states, \d+ rules fired/g)].at(-1)[1] };
}

function besideRumur(folder) {
  if (!isInstalled('rumur'))
    return console.log("\nRumur was not measured: that needs Debian's rumur, and a C compiler.");
  const rows = TWINS.map(([name, size, property]) => {
    const own = best(ROUNDS, () =>
      symlens('verify', path.join(folder, `${name}.rsl`), '-D', `N=${size}`, '--property', property),
    );
    const peer = best(ROUNDS, () => rumur(path.join(folder, `${name}.m`), size));
    assert.equal(own.properties[0].checkedStates, peer.states);
    return {
      Model: `${name}, ${size} copies`,
      Orbits: Number(peer.states).toLocaleString('en'),
      Symlens: milliseconds(own.ms),
      Rumur: milliseconds(peer.ms),
      Ratio: `${(own.ms / peer.ms).toFixed(2)} (${verdict(own.ms / peer.ms, 1, String)})`,
      Memory: `${Math.round(own.megabytes)} MB (${verdict(own.megabytes, 2048, () => '2 GiB')})`,
    };
  });
  printTable('Protocols, beside Rumur', rows);
}

function besideNoSymmetry(root) {
  const files = ['protocols', 'circuits', 'thesis'].flatMap(folder =>
    readdirSync(path.join(root, folder)).flatMap(name => (name.endsWith('.rsl') ? [[path.join(folder, name)]] : [])),
  );
  const sized = LARGER.map(([name, ...sizes]) => [path.join('protocols', `${name}.rsl`), ...sizes]);
  const runs = [...files, ...sized].flatMap(([file, ...sizes]) =>
    // At a large size, counting the orbits is a question of its own, which --no-symmetry does not answer.
    ['verify', ...(sizes.length === 0 ? ['analyze'] : [])].map(command => {
      const args = [command, path.join(root, file), ...sizes.flatMap(size => ['-D', size])];
      const [own, baseline] = [[], ['--no-symmetry']].map(flags => best(ROUNDS, () => trySymlens(...args, ...flags)));
      assert.equal(own.status, baseline.status, file);
      return {
        name: [command, path.basename(file), ...sizes].join(' '),
        own,
        baseline,
        share: own.ms / allowance(baseline.ms),
      };
    }),
  );
  const sorted = runs.toSorted((a, b) => b.share - a.share);
  printTable(
    `Symmetry on and off: the worst of ${runs.length} runs`,
    sorted
      .filter(({ share }, at) => at < WORST_SHOWN || share > 1)
      .map(({ name, own, baseline }) => ({
        Run: name,
        Default: milliseconds(own.ms),
        '--no-symmetry': milliseconds(baseline.ms),
        'Target: 1.2 times, plus 0.2 s': verdict(own.ms, allowance(baseline.ms), milliseconds),
      })),
  );
}

export default function protocols() {
  const root = publicCases('reo');
  if (!root) return;
  besideRumur(path.join(root, 'protocols'));
  besideNoSymmetry(root);
}
