// How the time and memory of `check` grow from a usual size to ten times that.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { bushyTree, chain } from '../support/large-trees.mjs';
import { best, milliseconds, printTable, scenario, symlens, verdict } from './support.mjs';

/** Each job needs n log n at most, which at these sizes grows up to 15-fold. */
const TARGET = 15;
/** A run of this size is all start-up. */
const TINY = 4;

const lines = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join('\n');

const pipeline = size => `#include "builtin"
CIRCUIT main {
${lines(size, at => `  stage${at} = new FIFO1(${at ? `n${at}` : 'source[0]'}; n${at + 1}); // Stage ${at}.`)}
  sink[0] = n${size};
}
`;

const constants = size => `${lines(size, at => `// Number ${at}.\nCONST c${at} = ${at} + 1;`)}\n${pipeline(1)}`;

const lamps = size => `spec Lamps
${lines(size, at => `env boolean switch${at};\nsys boolean lamp${at};\ngar G switch${at} -> next(lamp${at}); // Lamp ${at}.`)}
`;

/** The tree of `bushyTree`, converted. */
function openPsa(size, folder) {
  const file = path.join(folder, 'source.dft');
  writeFileSync(file, bushyTree(size));
  return symlens('convert', file).text;
}

const MODELS = [
  ['Reo: copies in a pool', 'rsl', 1000, size => scenario(1, size)],
  ['Reo: lines of a pipeline', 'rsl', 500, pipeline],
  ['Reo: constants', 'rsl', 2000, constants],
  ['Galileo: events', 'dft', 2000, bushyTree],
  ['Galileo: depth', 'dft', 1000, size => chain(size)],
  ['Open-PSA: events', 'xml', 2000, openPsa],
  ['Spectra: guarantees', 'spectra', 50, lamps],
];

export default function scaling() {
  const folder = mkdtempSync(path.join(tmpdir(), 'symlens-scaling-'));
  try {
    printTable(
      'Growth of `check`, less start-up',
      MODELS.map(model => rowOf(model, folder)),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowOf([name, extension, size, textOf], folder) {
  const file = path.join(folder, `model.${extension}`);
  const measure = (count, rounds) => {
    writeFileSync(file, textOf(count, folder));
    return best(rounds, () => symlens('check', file));
  };
  const [startUp, usual, large] = [measure(TINY, 5), measure(size, 5), measure(10 * size, 2)];
  // What is too small to be measured counts as 1 ms or 1 MB.
  const ratio = field => (large[field] - startUp[field]) / Math.max(1, usual[field] - startUp[field]);
  const [time, memory] = [ratio('ms'), ratio('megabytes')];
  return {
    Model: name,
    Sizes: `${size.toLocaleString('en')} and ${(10 * size).toLocaleString('en')}`,
    'Time of the larger': milliseconds(large.ms - startUp.ms),
    'Ratio of time': time.toFixed(1),
    'Ratio of memory': memory.toFixed(1),
    Target: verdict(Math.max(time, memory), TARGET, String),
  };
}
