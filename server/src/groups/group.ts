import { DisjointSets, getOrAdd, groupBy, range, sum } from '../core/collections.js';

/**
 * A permutation group as a direct product of factors that move disjoint sets of points.
 * The shape is kept so that 2,000 interchangeable copies cost 2,000 lists, not a stabiliser chain of that depth.
 */
export type Group = readonly Factor[];

export type Factor = Pool | Cosets;

/** Blocks that can change places in every way: the wreath product of `inner` with a symmetric group. */
export interface Pool {
  readonly kind: 'pool';
  /** Points at the same position correspond. */
  readonly copies: readonly Int32Array[];
  /** What the first copy can do while it stays in its place. */
  readonly inner: Group;
}

/** Any other group, as one level of a stabiliser chain. */
export interface Cosets {
  readonly kind: 'cosets';
  readonly points: Int32Array;
  /** The images of the base point, which comes first. */
  readonly orbit: readonly number[];
  /** With the stabiliser, these generate the group. */
  readonly movers: readonly Permutation[];
  readonly stabiliser: Group;
  /** How many elements fix every observed point. */
  readonly unobservedOrder: bigint;
}

/** Sends from[i] to to[i], and fixes every other point. */
export interface Permutation {
  readonly from: ArrayLike<number>;
  readonly to: ArrayLike<number>;
}

export type IsObserved = (point: number) => boolean;

export function* generatorsOf(group: Group): Generator<Permutation> {
  for (const factor of group) {
    if (factor.kind === 'cosets') {
      yield* factor.movers;
      yield* generatorsOf(factor.stabiliser);
      continue;
    }
    const [first, ...others] = factor.copies;
    for (const other of others) yield { from: concatenate(first, other), to: concatenate(other, first) };
    yield* generatorsOf(factor.inner);
  }
}

/** At most two generators for each pool, a swap and a cycle, for where each costs a pass over the whole model. */
export function* fewGeneratorsOf(group: Group): Generator<Permutation> {
  for (const factor of group) {
    if (factor.kind === 'cosets') {
      yield* factor.movers;
      yield* fewGeneratorsOf(factor.stabiliser);
      continue;
    }
    const [first, second, third] = factor.copies;
    yield { from: concatenate(first, second), to: concatenate(second, first) };
    if (third) {
      const from = pointsOf(factor);
      yield { from, to: [...from.slice(first.length), ...first] };
    }
    yield* fewGeneratorsOf(factor.inner);
  }
}

/** The image of each of the first points, which the permutation must keep among themselves. */
export function imagesOf({ from, to }: Permutation, pointCount: number): Int32Array {
  const images = Int32Array.from(range(pointCount));
  for (let at = 0; at < from.length; at++) if (from[at] < pointCount) images[from[at]] = to[at];
  return images;
}

/** Generators in which a pool's copies change places only with their neighbours in the order of a key. */
export function* neighbourSwapsOf(group: Group, keyOf: (copy: Int32Array) => number): Generator<Permutation> {
  for (const factor of group) {
    if (factor.kind === 'cosets') yield* factor.movers;
    const copies = factor.kind === 'pool' ? factor.copies.toSorted((a, b) => keyOf(a) - keyOf(b)) : [];
    for (let at = 1; at < copies.length; at++)
      yield { from: concatenate(copies[at - 1], copies[at]), to: concatenate(copies[at], copies[at - 1]) };
    yield* neighbourSwapsOf(factor.kind === 'pool' ? factor.inner : factor.stabiliser, keyOf);
  }
}

export function concatenate(a: Int32Array, b: Int32Array): Int32Array {
  const both = new Int32Array(a.length + b.length);
  both.set(a);
  both.set(b, a.length);
  return both;
}

export function pointsOf(factor: Factor): number[] {
  return factor.kind === 'cosets' ? [...factor.points] : factor.copies.flatMap(copy => [...copy]);
}

export function uniteOrbits(orbits: DisjointSets, { from, to }: Permutation): void {
  for (let at = 0; at < from.length; at++) if (from[at] < orbits.size) orbits.union(from[at], to[at]);
}

/** Of the first points only, if the group keeps those among themselves. */
export function orbitSets(group: Group, pointCount: number): DisjointSets {
  const orbits = new DisjointSets(pointCount);
  for (const generator of generatorsOf(group)) uniteOrbits(orbits, generator);
  return orbits;
}

export function orbitsOf(group: Group, pointCount: number): number[][] {
  const orbits = orbitSets(group, pointCount);
  return [...groupBy(range(pointCount), point => orbits.find(point)).values()];
}

export function fullOrder(group: Group): bigint {
  return product(
    group.map(factor =>
      factor.kind === 'cosets'
        ? BigInt(factor.orbit.length) * fullOrder(factor.stabiliser)
        : wreathOrder(factor, fullOrder(factor.inner)),
    ),
  );
}

/** The order of the group as it acts on the points that its search was told to observe. */
export function observedOrder(group: Group, isObserved: IsObserved): bigint {
  return product(
    group.map(factor => {
      if (factor.kind === 'cosets') return fullOrder([factor]) / factor.unobservedOrder;
      return factor.copies[0].some(isObserved) ? wreathOrder(factor, observedOrder(factor.inner, isObserved)) : 1n;
    }),
  );
}

function wreathOrder({ copies }: Pool, innerOrder: bigint): bigint {
  return factorial(copies.length) * innerOrder ** BigInt(copies.length);
}

export function factorial(n: number): bigint {
  return product(range(n).map(index => BigInt(index + 1)));
}

export function binomial(n: number, k: number): bigint {
  const fewer = Math.min(k, n - k);
  return product(range(fewer).map(index => BigInt(n - index))) / factorial(fewer);
}

/** By halves, which is much faster than one by one when the result is long. */
export function product(factors: readonly bigint[], start: number = 0, end: number = factors.length): bigint {
  if (end - start < 2) return end > start ? factors[start] : 1n;
  const middle = (start + end) >> 1;
  return product(factors, start, middle) * product(factors, middle, end);
}

/** The same group on other points. */
export function renamePoints(group: Group, rename: (point: number) => number): Group {
  const renamed = (points: ArrayLike<number>): Int32Array => Int32Array.from(points, rename);
  return group.map(factor =>
    factor.kind === 'pool'
      ? { kind: 'pool', copies: factor.copies.map(renamed), inner: renamePoints(factor.inner, rename) }
      : {
          ...factor,
          points: renamed(factor.points),
          orbit: factor.orbit.map(rename),
          movers: factor.movers.map(({ from, to }) => ({ from: renamed(from), to: renamed(to) })),
          stabiliser: renamePoints(factor.stabiliser, rename),
        },
  );
}

/** The pool's inner group as it acts on one of its copies. */
export function innerAt({ copies, inner }: Pool, copy: Int32Array): Group {
  if (inner.length === 0) return inner;
  const positions = new Map(Array.from(copies[0], (point, position) => [point, position]));
  return renamePoints(inner, point => copy[positions.get(point)!]);
}

/** Gives in how many ways some copies can be dealt into groups of these sizes. It keeps the factorials that it needs. */
export function multinomials(): (sizes: readonly number[]) => bigint {
  const known = new Map<number, bigint>();
  const factorialOf = (count: number): bigint => getOrAdd(known, count, () => factorial(count));
  return sizes => factorialOf(sum(sizes)) / product(sizes.map(factorialOf));
}
