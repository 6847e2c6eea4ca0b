// The classes of input vectors, after Nagayama, Sasao, Butler and Lukac. A tally (their α) says, by value, how many
// inputs have it. Each tally splits into classes of vectors that are rotations of each other.
import type { Budget } from '../core/budget.js';
import { range, sum } from '../core/collections.js';
import { binomial, factorial, product } from '../groups/group.js';

export function gcd(a: number, b: number): number {
  return b === 0 ? a : gcd(b, a % b);
}

export function tallyCount(length: number, radix: number): bigint {
  return binomial(length + radix - 1, length);
}

/** Their Theorem 1. */
export function rotationClassCount(length: number, radix: number): bigint {
  return averageOverRotations(length, cycles => BigInt(radix) ** BigInt(cycles));
}

export function vectorsWith(tally: readonly number[]): bigint {
  return factorial(sum(tally)) / product(tally.map(factorial));
}

/** Their Corollary 2, with every value taken in, and each count divisible on its own. */
export function rotationClassesWith(tally: readonly number[]): bigint {
  const length = sum(tally);
  return averageOverRotations(length, cycles => {
    const share = tally.map(count => (count * cycles) / length);
    return share.every(Number.isInteger) ? vectorsWith(share) : 0n;
  });
}

/** Burnside's lemma, given how many vectors a rotation with so many cycles leaves as they are. */
function averageOverRotations(length: number, fixedBy: (cycles: number) => bigint): bigint {
  return range(length).reduce((total, step) => total + fixedBy(gcd(length, step + 1)), 0n) / BigInt(length);
}

/** Those with the most of the lowest values come first. */
export function* talliesOf(length: number, radix: number): Generator<number[]> {
  if (radix === 1) yield [length];
  else
    for (let count = length; count >= 0; count--)
      for (const rest of talliesOf(length - count, radix - 1)) yield [count, ...rest];
}

export interface RotationClass {
  /** The least of its vectors. */
  readonly representative: readonly number[];
  readonly size: number;
}

/** The first classes of a tally, in the order of their representatives. */
export function firstRotationClasses(tally: readonly number[], most: number, budget: Budget): RotationClass[] {
  const length = sum(tally);
  const left = [...tally];
  const vector: number[] = [];
  const classes: RotationClass[] = [];
  // A least rotation never falls below its own repetition with the period so far.
  const extend = (period: number): void => {
    budget.tick();
    if (vector.length === length && length % period === 0) classes.push({ representative: [...vector], size: period });
    const floor = vector[vector.length - period] ?? 0;
    for (let value = floor; value < left.length && classes.length < most; value++) {
      if (left[value] === 0) continue;
      left[value]--;
      vector.push(value);
      extend(value === floor ? period : vector.length);
      left[vector.pop()!]++;
      if (vector.length === 0) return;
    }
  };
  extend(1);
  return classes;
}
