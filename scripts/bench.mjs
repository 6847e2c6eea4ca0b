import { cpus, totalmem } from 'node:os';
import { build } from './tasks.mjs';

const BENCHMARKS = [
  'start-up',
  'activation',
  'live-hints',
  'thesis',
  'protocols',
  'kernel',
  'aralia',
  'large-trees',
  'dynamic-trees',
  'gr1',
  'inference',
  'scaling',
  'endurance',
];

const wanted = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
if (wanted.some(name => !BENCHMARKS.includes(name))) {
  console.error(`The benchmarks are: ${BENCHMARKS.join(', ')}.`);
  process.exit(2);
}
build();
console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`);
for (const name of wanted) await (await import(`../test/bench/${name}.mjs`)).default();
