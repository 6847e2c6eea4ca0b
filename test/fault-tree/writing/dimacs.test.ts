import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { permutations, times } from '../../support/random.js';
import { declared, moved, ring, run, SEEDS, treeOfSets } from '../comparing.js';
import { randomTree, sourceOf } from '../random-trees.js';

function dimacs(text, breaksSymmetry = false) {
  const { output, fields } = run('convert', text, { breaksSymmetry });
  const lines = output.trim().split('\n');
  const clauses = lines.filter(line => /^-?\d/.test(line)).map(line => line.split(' ').slice(0, -1).map(Number));
  const events = [...output.matchAll(/^c event (\d+) "e(\d+)"$/gm)].map(([, own, bit]) => [Number(own), Number(bit)]);
  const units = (row, decided = -1) =>
    events.filter(([, bit]) => (decided >> bit) & 1).map(([own, bit]) => ((row >> bit) & 1 ? own : -own));
  return { output, fields, clauses, events, units, top: Number(/^c top (\d+)/m.exec(output)[1]) };
}

/** None on a conflict. */
function propagate(clauses, units) {
  const truths = new Set(units);
  for (let size = -1; size < truths.size;) {
    size = truths.size;
    for (const clause of clauses) {
      const left = new Set(clause.filter(literal => !truths.has(-literal)));
      if (left.size === 0) return undefined;
      if (left.size === 1) truths.add([...left][0]);
    }
  }
  return truths;
}

const coherentTree = seed => randomTree(seed, { mostEvents: 5, isCoherent: true });

test('unit propagation decides the top exactly when the decided events do', () => {
  for (const seed of SEEDS) {
    const { text, table } = coherentTree(seed);
    const { clauses, units, top } = dimacs(text);
    const rows = times(table.length);
    const wrong = rows.flatMap(decided =>
      rows.filter(row => {
        if (row & ~decided) return false;
        const truths = propagate(clauses, units(row, decided));
        return truths.has(top) !== table[row] || truths.has(-top) === table[row | (~decided & (table.length - 1))];
      }),
    );
    expect(wrong, `seed ${seed}`).toEqual([]);
  }
});

function expectOneOfEachOrbit(text, table) {
  const { clauses, units, top, fields } = dimacs(text, true);
  const bits = times(Math.log2(table.length));
  const idle = bits.filter(bit => table.every((fails, row) => fails === table[row ^ (1 << bit)]));
  const group = [...permutations(bits)].filter(
    images =>
      idle.every(bit => images[bit] === bit) && table.every((fails, row) => fails === table[moved(row, images)]),
  );
  const orbitOf = row => Math.min(...group.map(images => moved(row, images)));
  const kept = times(table.length).filter(row => propagate(clauses, units(row))?.has(top));
  const orbits = new Set(
    times(table.length)
      .filter(row => table[row])
      .map(orbitOf),
  );
  expect(fields.symmetryBreaking).toEqual({ order: `${group.length}`, complete: true, exact: true });
  expect(kept.map(orbitOf).sort(), text).toEqual([...orbits].sort());
}

const tableOfSets = (sets, count) => times(2 ** count, row => sets.some(set => set.every(bit => (row >> bit) & 1)));

test('symmetry breaking keeps exactly one failing state of each orbit', () => {
  for (const { text, table } of SEEDS.map(coherentTree)) expectOneOfEachOrbit(text, table);
  for (const sets of [
    ring(6),
    [...ring(3), ...ring(3, 3)],
    [
      [0, 5],
      [1, 3],
      [2, 4],
    ],
  ])
    expectOneOfEachOrbit(treeOfSets(sets, 6), tableOfSets(sets, 6));
});

test('two rings of 5, each with 8 necklaces, keep 36 states', () => {
  const { clauses, units } = dimacs(treeOfSets([...ring(5), ...ring(5, 5)], 10), true);
  expect(times(1024).filter(row => propagate(clauses, units(row)))).toHaveLength(36);
});

test('a vote takes a quadratic number of clauses', () => {
  const text = `toplevel T; T 30of60 ${times(60, at => `e${at}`).join(' ')}; ${declared(60)}`;
  expect(dimacs(text).clauses.length).toBeLessThan(6 * 30 * 31);
});

test('a name stays on its line', () => {
  expect(dimacs('toplevel T; T or "a\u2028b" c; "a\u2028b" prob=0.1; c prob=0.1;').output).toContain('1 "a\\u2028b"\n');
});

test('a tree that is not coherent is refused by the name of the gate', () => {
  const text = `toplevel T; T and e0 Odd; Odd xor e1 e2; ${declared(3)}`;
  const { status, output, diagnostics } = run('convert', text, { outputUri: 'file:///a.cnf' });
  expect([status, output, diagnostics[0].message]).toEqual(['unanswered', undefined, expect.stringContaining("'Odd'")]);
  expect(() => run('convert', text, { outputUri: sourceOf('').uri, breaksSymmetry: true })).toThrow('.cnf');
});

const canRun = process.env.SYMLENS_REQUIRE_PEERS || !spawnSync('cadical', ['--version']).error;

describe.runIf(canRun)('cadical', () => {
  test('reads the file strictly, and finds states on the side of the top that is asked for', () => {
    for (const seed of times(20)) {
      const { text, table } = coherentTree(seed);
      const { output, events, top } = dimacs(text, seed % 2 === 0);
      const solve = units => {
        const counted = output.replace(/^(p cnf \d+) (\d+)/m, (_, head, count) => `${head} ${+count + units.length}`);
        const input = counted + units.map(unit => `${unit} 0\n`).join('');
        return spawnSync('cadical', ['-q', '--strict'], { input, encoding: 'utf8' });
      };
      for (const goal of [top, -top]) {
        const { status, stdout } = solve([goal]);
        const truths = stdout.split(/\s+/).map(Number);
        const row = events.reduce((sofar, [own, bit]) => sofar | (truths.includes(own) << bit), 0);
        expect([status, table[row]], `seed ${seed}`).toEqual([10, goal > 0]);
      }
      expect(solve([top, ...events.map(([own]) => -own)]).status).toBe(20);
    }
  });
});
