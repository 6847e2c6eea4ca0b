// States and time of the Markov model of a dynamic tree, with and without symmetry, as its redundant units grow.
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { milliseconds, printTable, symlens } from './support.mjs';

const named = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
const warm = name => `${name} lambda=1 dorm=0.5;`;

function pool(count) {
  const [units, spares] = [named('Unit', count), named('spare', count)];
  return [
    `Top ${count / 2}of${count} ${units.join(' ')};`,
    ...units.map(unit => `${unit} wsp ${unit}main ${spares.join(' ')}; ${unit}main lambda=1;`),
    ...spares.map(warm),
  ];
}

function trains(count) {
  const names = named('Train', count);
  return [
    `Top or Late wear; Late pand Trains alarm; Trains and ${names.join(' ')}; alarm lambda=0.1; wear lambda=0.1;`,
    ...names.map(name => `${name} wsp ${name}a ${name}b; ${name}a lambda=1; ${warm(`${name}b`)}`),
  ];
}

function stock(count) {
  const spares = named('spare', count);
  return [`Top wsp main ${spares.join(' ')}; main lambda=1;`, ...spares.map(warm)];
}

/** `degree` is that of the polynomial that counts the states up to symmetry. `both` also run without it. */
const FAMILIES = [
  { name: 'Pool', linesOf: pool, degree: 2, both: [2, 4, 6], more: [16, 32, 64] },
  { name: 'Trains', linesOf: trains, degree: 3, both: [4, 6, 7], more: [8, 16, 32] },
  { name: 'Stock', linesOf: stock, degree: 1, both: [4, 8, 14], more: [64, 128, 256] },
];

function measure(file, ...flags) {
  const { markov, probabilityRange, mttfRange, ms } = symlens('analyze', file, '--mttf', '--time', '10', ...flags);
  assert.ok(markov.whole && markov.modules === 1, `${file} should be one whole Markov model`);
  return { states: Number(markov.states), ranges: [probabilityRange, mttfRange], ms };
}

/** The slope of the line of least squares through the logarithms. */
function exponent(runs, figure) {
  const centred = values => values.map(value => value - values.reduce((a, b) => a + b) / values.length);
  const [xs, ys] = ['count', figure].map(key => centred(runs.map(run => Math.log(run[key]))));
  const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);
  return dot(xs, ys) / dot(xs, xs);
}

export default function dynamicTrees() {
  const folder = mkdtempSync(path.join(tmpdir(), 'symlens-bench-'));
  const [rows, growth] = [[], []];
  for (const { name, linesOf, degree, both, more } of FAMILIES) {
    const runs = [...both, ...more].map(count => {
      const file = path.join(folder, `${name}${count}.dft`);
      writeFileSync(file, ['toplevel Top;', ...linesOf(count)].join('\n'));
      const reduced = measure(file);
      const plain = both.includes(count) ? measure(file, '--no-symmetry') : undefined;
      for (const [at, { low, high }] of plain?.ranges.entries() ?? [])
        assert.ok(low <= reduced.ranges[at].high && reduced.ranges[at].low <= high, `${file} has two values`);
      rows.push({
        Family: name,
        n: count,
        States: reduced.states.toLocaleString('en'),
        Time: milliseconds(reduced.ms),
        'States, --no-symmetry': plain?.states.toLocaleString('en') ?? '',
        'Time, --no-symmetry': plain ? milliseconds(plain.ms) : '',
      });
      return { count, ...reduced, plain };
    });
    const largest = runs.slice(both.length);
    const [first, last] = runs.slice(both.length - 2);
    const [ofStates, ofTime] = [exponent(largest, 'states'), exponent(largest, 'ms')];
    const factor = (last.plain.states / first.plain.states) ** (1 / (last.count - first.count));
    const isMet = ofStates <= degree + 0.1 && ofTime <= degree + 2;
    growth.push({
      Family: name,
      States: `n^${ofStates.toFixed(1)}`,
      Time: `n^${ofTime.toFixed(1)}`,
      'States, --no-symmetry': `${factor.toFixed(1)}^n`,
      'Polynomial with symmetry': `states n^${degree}, time n^${degree + 2}: ${isMet ? 'met' : 'MISSED'}`,
    });
  }
  rmSync(folder, { recursive: true });
  printTable('Dynamic fault trees', rows);
  printTable('Growth of dynamic fault trees', growth);
}
