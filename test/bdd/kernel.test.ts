import { describe, expect, test } from 'vitest';
import { BIG_INTEGERS, bySize, sumOfProducts } from '../../server/src/bdd/counting.js';
import { flatten } from '../../server/src/bdd/flat.js';
import { BitVector, spelling } from '../../server/src/bdd/integers.js';
import { Manager, Renaming } from '../../server/src/bdd/manager.js';
import { FALSE, Store, TRUE } from '../../server/src/bdd/store.js';
import { Zdd } from '../../server/src/bdd/zdd.js';
import { Budget, Cancelled, OutOfBudget } from '../../server/src/core/budget.js';
import { randomSource, times } from '../support/random.js';

const COUNT = 7;
const VARIABLES = times(COUNT);
const ROWS = times(2 ** COUNT);
const isSet = (row, variable) => ((row >> variable) & 1) === 1;
const maskOf = variables => variables.reduce((mask, variable) => mask | (1 << variable), 0);

function tableOf(bdd) {
  const table = ROWS.map(() => false);
  bdd.forEachSolution(VARIABLES, isTrue => (table[maskOf(VARIABLES.filter(isTrue))] = true));
  return table;
}

/** Stops most operations part of the way, collects, sifts and starts them again. */
function disturbedManager(random) {
  const manager = new Manager(new Budget(), { disturb: () => random.int(0, 12) });
  for (const size of [1, 2, 1, 1, 2]) manager.addVariables(size);
  return manager;
}

function randomOperation(random, manager, pool) {
  const [a, b, c] = times(3, () => random.pick(pool));
  const chosen = VARIABLES.filter(() => random.chance(0.3));
  const mask = maskOf(chosen);
  const variants = row => ROWS.filter(other => (other & ~mask) === (row & ~mask));
  const values = random.int(0, ROWS.length - 1);
  const images = random.chance(0.5) ? random.shuffled(VARIABLES) : VARIABLES.map(() => random.pick(VARIABLES));
  return random.pick([
    [() => a.bdd.and(b.bdd), row => a.table[row] && b.table[row]],
    [() => a.bdd.or(b.bdd.not()), row => a.table[row] || !b.table[row]],
    [() => a.bdd.xor(b.bdd), row => a.table[row] !== b.table[row]],
    [() => a.bdd.iff(b.bdd).andNot(c.bdd), row => a.table[row] === b.table[row] && !c.table[row]],
    [() => a.bdd.ite(b.bdd, c.bdd), row => (a.table[row] ? b : c).table[row]],
    [() => a.bdd.exists(manager.cube(chosen)), row => variants(row).some(other => a.table[other])],
    [
      () => a.bdd.implies(b.bdd).forAll(manager.cube(chosen)),
      row => variants(row).every(other => !a.table[other] || b.table[other]),
    ],
    [
      () => a.bdd.andExists(b.bdd, manager.cube(chosen)),
      row => variants(row).some(other => a.table[other] && b.table[other]),
    ],
    [
      () =>
        a.bdd.given(
          manager.cube(
            chosen,
            chosen.map(variable => isSet(values, variable)),
          ),
        ),
      row => a.table[(row & ~mask) | (values & mask)],
    ],
    [
      () => a.bdd.rename(new Renaming(VARIABLES, images)),
      row => a.table[maskOf(VARIABLES.filter(variable => isSet(row, images[variable])))],
    ],
  ]);
}

test('operations agree with truth tables, through collections and reorderings in their midst', () => {
  const orders = new Set();
  for (const seed of times(40)) {
    const random = randomSource(seed);
    const manager = disturbedManager(random);
    const variables = VARIABLES.map(variable => ({
      bdd: manager.variable(variable),
      table: ROWS.map(row => isSet(row, variable)),
    }));
    manager.iterate({ pool: [], round: 0 }, ({ pool, round }) => {
      const [compute, expected] = randomOperation(random, manager, [...variables, ...pool, ...pool]);
      const made = { bdd: compute(), table: ROWS.map(expected) };
      for (const { bdd, table } of [made, ...pool]) {
        expect(tableOf(bdd).join(), `seed ${seed}`).toBe(table.join());
        expect(bdd.equals(made.bdd)).toBe(table.join() === made.table.join());
      }
      expect(made.bdd.count(VARIABLES)).toBe(BigInt(made.table.filter(Boolean).length));
      expect(made.bdd.support()).toEqual(
        VARIABLES.filter(variable => ROWS.some(row => made.table[row] !== made.table[row ^ (1 << variable)])),
      );
      expect(made.bdd.isFalse || made.table[maskOf([...made.bdd.solution()])]).toBe(true);
      expect([manager.levelOf(2) - manager.levelOf(1), manager.levelOf(6) - manager.levelOf(5)]).toEqual([1, 1]);
      orders.add(VARIABLES.map(variable => manager.levelOf(variable)).join());
      return round < 80 ? { pool: [...pool.slice(-7), made], round: round + 1 } : undefined;
    });
  }
  expect(orders.size).toBeGreaterThan(50);
});

test('families agree with lists of sets', () => {
  for (const seed of times(150)) {
    const random = randomSource(seed);
    const manager = disturbedManager(random);
    const [a, b] = times(2, () => ROWS.filter(() => random.chance(random.pick([0.01, 0.1]))));
    const setOf = row => VARIABLES.filter(variable => isSet(row, variable));
    const minimal = manager.any(a.map(row => spelling(manager, VARIABLES, row))).minimalSolutions();
    const [f, g] = [a, b].map(rows => Zdd.of(manager, rows.map(setOf)));
    for (const [family, holds] of [
      [f.union(g), row => a.includes(row) || b.includes(row)],
      [f.intersect(g), row => a.includes(row) && b.includes(row)],
      [f.subtract(g), row => a.includes(row) && !b.includes(row)],
      [f.join(g), row => a.some(x => b.some(y => (x | y) === row))],
      [f.withoutSupersetsOf(g), row => a.includes(row) && !b.some(other => (other & row) === other)],
      [f.having(2), row => !isSet(row, 2) && a.includes(row | 4)],
      [f.lacking(2), row => !isSet(row, 2) && a.includes(row)],
      [
        f.rename(new Renaming([0, 1, 3], [1, 3, 0])),
        row => a.includes((row & ~11) | ((row >> 1) & 1) | ((row >> 2) & 2) | ((row & 1) << 3)),
      ],
      [
        f.upwardClosure().minimalSolutions(true),
        row => a.includes(row) && !a.some(other => other !== row && (other & row) === other),
      ],
      [minimal, row => a.includes(row) && !a.some(other => other !== row && (other & row) === other)],
    ]) {
      const rows = ROWS.filter(holds);
      expect(
        [...family.sets()].map(maskOf).sort((x, y) => x - y),
        `seed ${seed}`,
      ).toEqual(rows);
      expect(family.equals(Zdd.of(manager, rows.map(setOf)))).toBe(true);
      const { budget } = manager;
      const single = () => ({ least: 1, counts: [1n] });
      const [{ least, counts }] = sumOfProducts(flatten([family]), single, bySize(BIG_INTEGERS, budget), budget);
      [...Array(least).fill(0n), ...counts].forEach((count, size) =>
        expect(count).toBe(BigInt(rows.filter(row => setOf(row).length === size).length)),
      );
    }
  }
});

test('bit-vectors agree with arithmetic', () => {
  const manager = disturbedManager(randomSource(1));
  const number = value => BitVector.constant(manager, value);
  const [x, y] = [
    BitVector.unsigned(manager, [0, 1, 2, 3]).minus(number(8)),
    BitVector.unsigned(manager, [4, 5, 6]).plus(number(-4)),
  ];
  const { quotient, remainder } = x.dividedBy(y);
  const flag = condition => BitVector.ofBits(manager, [condition]);
  for (const [vector, expected] of [
    [x.plus(y), (a, b) => a + b],
    [x.times(y).negated(), (a, b) => -a * b],
    [quotient, (a, b) => (b ? Math.floor(a / b) : 0)],
    [remainder, (a, b) => (b ? a - b * Math.floor(a / b) : 0)],
    [flag(x.atMost(y)), (a, b) => Number(a <= b)],
    [BitVector.ifElse(x.equals(y), number(2 ** 40), y), (a, b) => (a === b ? 2 ** 40 : b)],
  ]) {
    const tables = vector.bits.map(tableOf);
    const valueAt = row =>
      tables.reduce((total, table, at) => total + (table[row] ? 2 ** at * (at === tables.length - 1 ? -1 : 1) : 0), 0);
    expect(ROWS.map(valueAt)).toEqual(ROWS.map(row => expected((row & 15) - 8, (row >> 4) - 4) + 0));
  }
});

describe('the manager', () => {
  /** Two words are equal: exponential while they lie apart, and linear once interleaved. */
  function equality(width, budget = new Budget(), options = {}) {
    const manager = new Manager(budget, options);
    const variables = times(2 * width, () => manager.addVariables(1)[0]);
    const bdd = manager.iterate({ at: 0, sofar: manager.true }, ({ at, sofar }) =>
      at < width ? { at: at + 1, sofar: sofar.and(manager.variable(at).iff(manager.variable(width + at))) } : undefined,
    ).sofar;
    return { manager, variables, bdd };
  }

  test('sifts a bad order into a good one, by itself if asked', () => {
    const { manager, bdd } = equality(10);
    expect(bdd.nodeCount).toBeGreaterThan(2000);
    manager.sift();
    expect(bdd.nodeCount).toBeLessThanOrEqual(30);
    const wide = equality(24, new Budget(), { siftFrom: 1000 });
    expect(wide.bdd.count(wide.variables)).toBe(2n ** 24n);
    expect(wide.bdd.nodeCount).toBeLessThan(2 ** 20);
  });

  test('counts exactly', () => {
    const manager = new Manager(new Budget());
    const variables = manager.addVariables(300);
    expect(manager.cube(variables).not().count(variables)).toBe(2n ** 300n - 1n);
    expect(() => manager.variable(0).count([1])).toThrow(/not being counted/);
  });

  test('frees what a scope made, and refuses a diagram that escaped it', () => {
    const manager = new Manager(new Budget());
    const variables = manager.addVariables(50);
    let escaped;
    const { kept } = manager.scope(() => {
      escaped = manager.cube(variables);
      return { kept: [manager.variable(3)] };
    });
    expect(manager.collect()).toBe(2);
    expect(kept[0].support()).toEqual([3]);
    expect(() => escaped.not()).toThrow(/released/);
  });

  test('stops at its node budget, and when cancelled', () => {
    expect(() => equality(20, new Budget(), { nodeLimit: 5000 })).toThrow(OutOfBudget);
    expect(() => equality(20, new Budget({ isCancelled: () => true }))).toThrow(Cancelled);
  });
});

test('nodes stay unique when they crowd into few buckets and are scattered anew', () => {
  const store = new Store(new Budget());
  const make = () => times(50_000, level => store.decision(level, FALSE, TRUE));
  const first = make();
  expect(make()).toEqual(first);
  expect(store.used).toBe(50_001);
});

test('operations on paths of 30,000 nodes overflow no stack', () => {
  const manager = new Manager(new Budget(), { isDeep: true });
  const variables = manager.addVariables(30_000);
  const [evens, odds] = [0, 1].map(rest => variables.filter(variable => variable % 2 === rest));
  const [even, odd, all] = [evens, odds, variables].map(own => manager.cube(own));
  expect(even.and(odd).equals(all)).toBe(true);
  expect(even.xor(odd).xor(even).equals(odd)).toBe(true);
  expect(even.ite(odd, odd.not()).equals(even.iff(odd))).toBe(true);
  expect(all.given(odd).equals(even)).toBe(true);
  const [evenSet, oddSet, whole] = [even, odd, all].map(own => own.minimalSolutions());
  expect(evenSet.join(oddSet).equals(whole)).toBe(true);
  expect(whole.withoutSupersetsOf(oddSet).isEmpty).toBe(true);
  expect(whole.upwardClosure().equals(all)).toBe(true);
  expect(evenSet.rename(new Renaming(evens, odds)).equals(oddSet)).toBe(true);
  const shorter = whole.having(variables.at(-1));
  expect(whole.union(shorter).subtract(whole).equals(shorter)).toBe(true);
});
