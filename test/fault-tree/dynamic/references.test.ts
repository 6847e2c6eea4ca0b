import { expect, test } from 'vitest';
import { decompose } from '../../../server/src/fault-tree/analysis/dynamic/decomposition.js';
import { isSettled, leavesAChoice, middleOf } from '../../../server/src/fault-tree/analysis/dynamic/estimate.js';
import { DynamicSolver } from '../../../server/src/fault-tree/analysis/dynamic/solver.js';
import { randomSource, times } from '../../support/random.js';
import { fullModel, meanTimeOf, unreliabilityOf } from './full-model.js';
import { isEffect, randomDynamicTree, textOf } from './random-trees.js';
import { simulate } from './simulation.js';
import { expectInside, sessionOf, UNLIMITED } from './support.js';

const SEEDS = times(Math.ceil(0.6 * Number(process.env.SYMLENS_SEEDS ?? 150)));
const MOST_STATES = 1000;
const RUNS = 500;
/** The error of Runge-Kutta, which is greater where the best choice changes. */
const STEP_ERROR = 1e-5;
const ENDS = ['least', 'greatest'];

/** The trees that have a number, with their whole state space if it is small. */
function casesOf(targetOf) {
  return SEEDS.flatMap(seed => {
    const tree = randomDynamicTree(seed);
    const [text, target] = [textOf(tree), targetOf(tree, randomSource(seed))];
    const open = (useSymmetry = true) => sessionOf(text, { useSymmetry, target });
    if (open().obstacles(UNLIMITED).length > 0) return [];
    const context = `seed ${seed}, ${target} of\n${text}`;
    return [{ seed, tree, open, context, states: fullModel(tree, target, MOST_STATES) }];
  });
}

const cases = casesOf(({ top }) => top);
const small = cases.filter(({ states }) => states);
const expectShare = (count, share) => expect(count).toBeGreaterThan(share * SEEDS.length);

function expectExact({ open, context, states }) {
  const session = open();
  const [unreliability, mttf] = [session.unreliability(UNLIMITED), session.mttf(UNLIMITED)];
  const [chance, mean] = [unreliabilityOf(states, 1), meanTimeOf(states)];
  for (const end of ENDS) {
    expectInside(unreliability[end], chance[end], STEP_ERROR, `${end} unreliability, ${context}`);
    expectInside(mttf[end], mean[end], 1e-13, `${end} MTTF, ${context}`);
  }
  expect([isSettled(unreliability), isSettled(mttf)], context).toEqual([true, true]);
  return { hasChoice: leavesAChoice(unreliability), isFinite: mean.least < Infinity };
}

test('unreliability and MTTF are those of the whole state space', () => {
  const results = small.map(expectExact);
  expectShare(results.length, 0.6);
  expectShare(results.filter(({ hasChoice }) => hasChoice).length, 0.05);
  expectShare(results.filter(({ isFinite }) => isFinite).length, 0.25);
});

test('any gate can be the target, and the rest of the tree goes on acting on it', () => {
  const inner = casesOf(({ top, elements }, random) => {
    const gates = [...elements].filter(([name, own]) => name !== top && own.type && !isEffect(own));
    return random.pick(gates)?.[0] ?? top;
  }).filter(({ states }) => states);
  inner.forEach(expectExact);
  expectShare(inner.length, 0.6);
});

test('with room for only a few states, the bounds hold the exact values', () => {
  let informative = 0;
  for (const { seed, open, context, states } of small) {
    const { tree, top } = open();
    const solver = new DynamicSolver(decompose(tree, top, true, UNLIMITED), true, UNLIMITED, 2 + (seed % 11));
    const [[unreliability], mttf] = [solver.unreliability([1], UNLIMITED), solver.mttf(UNLIMITED)];
    const [chance, mean] = [unreliabilityOf(states, 1), meanTimeOf(states)];
    for (const end of ENDS) {
      expectInside(unreliability[end], chance[end], STEP_ERROR, `${end} unreliability, ${context}`);
      expectInside(mttf[end], mean[end], 1e-13, `${end} MTTF, ${context}`);
    }
    if (!isSettled(unreliability) && unreliability.least.low > 0 && unreliability.greatest.high < 1) informative++;
  }
  expectShare(informative, 0.04);
});

test('symmetry changes the number of states and no value', () => {
  let merged = 0;
  for (const { open, context } of small) {
    const [on, off] = [open(true), open(false)];
    for (const figure of ['unreliability', 'mttf']) {
      const [reduced, plain] = [on[figure](UNLIMITED), off[figure](UNLIMITED)];
      expect([isSettled(reduced), isSettled(plain)], context).toEqual([true, true]);
      for (const end of ENDS) {
        expect(reduced[end].low, context).toBeLessThanOrEqual(plain[end].high);
        expect(plain[end].low, context).toBeLessThanOrEqual(reduced[end].high);
      }
    }
    if (on.size(UNLIMITED).states < off.size(UNLIMITED).states) merged++;
  }
  expectShare(merged, 0.1);
});

test('a simulation lies between the least and the greatest unreliability', () => {
  let [excess, variance] = [0, 0];
  for (const { seed, tree, open, context } of cases) {
    const estimate = open().unreliability(UNLIMITED);
    const [least, greatest] = ENDS.map(end => middleOf(estimate[end]));
    const share = simulate(tree, 1, RUNS, seed);
    const margin = mean => 5 * Math.sqrt(Math.abs(mean * (1 - mean)) / RUNS) + 4 / RUNS;
    expect(share, context).toBeGreaterThan(least - margin(least));
    expect(share, context).toBeLessThan(greatest + margin(greatest));
    if (leavesAChoice(estimate)) continue;
    excess += share - least;
    variance += (least * (1 - least)) / RUNS;
  }
  // A bias that is too small to show on one tree shows on all of them.
  expect(Math.abs(excess)).toBeLessThan(4 * Math.sqrt(variance));
});
