import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { findAutomorphisms } from '../../server/src/groups/automorphisms.js';
import { randomSource, times } from '../support/random.js';
import * as graphs from './graphs.js';

const folder = mkdtempSync(path.join(tmpdir(), 'symlens-bliss-'));
afterAll(() => rmSync(folder, { recursive: true }));

function blissOrder({ size, edges, colours = [] }) {
  const file = path.join(folder, 'graph.dimacs');
  const lines = [
    `p edge ${size} ${edges.length}`,
    ...colours.map((colour, vertex) => `n ${vertex + 1} ${colour}`),
    ...edges.map(([a, b]) => `e ${a + 1} ${b + 1}`),
  ];
  writeFileSync(file, `${lines.join('\n')}\n`);
  return BigInt(
    /\|Aut\|:\s+(\d+)\s/.exec(spawnSync('bliss', [file], { encoding: 'utf8', maxBuffer: 1 << 28 }).stdout)[1],
  );
}

function expectAgreement(graph, seed) {
  const found = findAutomorphisms(graphs.toColouredGraph(graph), new Budget());
  expect(found, `seed ${seed}`).toMatchObject({ complete: true, order: blissOrder(graph) });
}

// CI installs bliss and insists on it. Elsewhere Node alone must be enough.
const canRun = process.env.SYMLENS_REQUIRE_PEERS || !spawnSync('bliss', ['-version']).error;

describe.runIf(canRun)('group orders agree with bliss', () => {
  test('on random graphs', () => {
    for (const seed of times(200)) {
      const random = randomSource(seed);
      expectAgreement(graphs.randomGraph(random, random.int(1, 40)), seed);
    }
  });

  test('on nested copies', () => {
    for (const seed of times(100)) {
      const random = randomSource(seed);
      expectAgreement(graphs.relabelled(graphs.randomNested(random, 2), random), seed);
    }
  });

  test('on unions of random regular graphs', () => {
    for (const seed of times(100)) {
      const random = randomSource(seed);
      const degree = random.int(2, 4);
      const parts = times(random.int(1, 4), () => graphs.randomRegular(random, 2 * random.int(3, 12), degree));
      const union = graphs.relabelled(graphs.disjointUnion(...parts, parts[0]), random);
      expectAgreement(seed % 4 ? union : graphs.complement(union), seed);
    }
  });

  const lookalikes = graphs.disjointUnion(graphs.rook(4, 4), graphs.shrikhande, graphs.shrikhande, graphs.rook(4, 4));
  test.each([
    ['a ring of six beside two of three', graphs.disjointUnion(...[6, 3, 3].map(size => graphs.circulant(size, [1])))],
    ['a circulant', graphs.circulant(60, [1, 11, 15])],
    ['the Petersen graph', graphs.kneser(5)],
    ['a Kneser graph', graphs.kneser(12)],
    ['a hypercube', graphs.hypercube(7)],
    ["a rook's graph", graphs.rook(7, 7)],
    ['a Paley graph', graphs.paley(61)],
    ['a complete graph', graphs.complement({ size: 40, edges: [] })],
    ['strongly regular lookalikes', lookalikes],
    ['their complement', graphs.complement(lookalikes)],
  ])('on %s', (_, graph) => {
    expectAgreement(graph, 'none');
    for (const seed of times(3)) expectAgreement(graphs.relabelled(graph, randomSource(seed)), seed);
  });
});
