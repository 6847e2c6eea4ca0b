// How a permutation of points acts on a vector whose places, and whose values too, may be named by points.

/** The number `base + Σ strides[k] × rank(points[k])`. Moving the points changes it. */
export interface Digits {
  readonly base: number;
  readonly points: readonly number[];
  readonly strides: readonly number[];
}

export interface ValueLayout {
  /** All that a value may name. */
  readonly points: readonly number[];
  digitsOf(value: number): Digits;
}

export interface CellLayout {
  /** By point, the number that it stands for. */
  readonly ranks: Int32Array;
  /** By cell, its own place in the vector. */
  readonly addresses: readonly Digits[];
  /** By cell. None if its values name no points. Cells with like values share one object. */
  readonly values: readonly (ValueLayout | undefined)[];
}

export function numberUnder({ base, points, strides }: Digits, ranks: Int32Array, images: Int32Array): number {
  let number = base;
  for (let at = 0; at < points.length; at++) number += strides[at] * ranks[images[points[at]]];
  return number;
}

export function permuted({ ranks, addresses, values }: CellLayout, vector: Int32Array, images: Int32Array): Int32Array {
  const result = new Int32Array(addresses.length);
  addresses.forEach((address, cell) => {
    const digits = values[cell]?.digitsOf(vector[cell]);
    result[numberUnder(address, ranks, images)] = digits ? numberUnder(digits, ranks, images) : vector[cell];
  });
  return result;
}
