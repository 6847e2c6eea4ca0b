export function getOrAdd<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) getOrAdd(groups, keyOf(item), () => []).push(item);
  return groups;
}

export function range(length: number): number[] {
  const numbers: number[] = [];
  for (let index = 0; index < length; index++) numbers.push(index);
  return numbers;
}

export function sum(numbers: Iterable<number>): number {
  let total = 0;
  for (const number of numbers) total += number;
  return total;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

export function compareSequences(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const common = Math.min(a.length, b.length);
  for (let index = 0; index < common; index++) if (a[index] !== b[index]) return a[index] - b[index];
  return a.length - b.length;
}

/** Text goes by code unit: `localeCompare` follows the machine, and its first call takes longer than a small analysis. */
export function compareValues<T extends string | bigint>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

/** Numbers distinct keys from 0, in order of first use. */
export class Numbering<K> {
  private readonly numbers = new Map<K, number>();

  get size(): number {
    return this.numbers.size;
  }

  of(key: K): number {
    let number = this.numbers.get(key);
    if (number === undefined) this.numbers.set(key, (number = this.numbers.size));
    return number;
  }
}

/** Keeps the most recently used entries. */
export class RecentCache<K, V> {
  private readonly entries = new Map<K, V>();
  private weight = 0;

  constructor(
    private readonly capacity: number,
    private readonly weightOf: (value: V) => number = () => 1,
  ) {}

  get(key: K, create: () => V): V {
    const value = this.entries.get(key) ?? create();
    this.remove(key);
    this.entries.set(key, value);
    this.weight += this.weightOf(value);
    while (this.weight > this.capacity) this.remove(this.entries.keys().next().value!);
    return value;
  }

  private remove(key: K): void {
    if (this.entries.has(key)) this.weight -= this.weightOf(this.entries.get(key)!);
    this.entries.delete(key);
  }
}

export class DisjointSets {
  private readonly parents: number[];

  constructor(size: number = 0) {
    this.parents = range(size);
  }

  get size(): number {
    return this.parents.length;
  }

  add(): number {
    return this.parents.push(this.parents.length) - 1;
  }

  /** The least member of the element's set. */
  find(element: number): number {
    const { parents } = this;
    while (parents[element] !== element) element = parents[element] = parents[parents[element]];
    return element;
  }

  union(a: number, b: number): void {
    const [first, second] = [this.find(a), this.find(b)];
    this.parents[Math.max(first, second)] = Math.min(first, second);
  }
}

/** Adds the first items to `taken`, which keeps them even if the iteration then throws. */
export function take<T>(items: Iterable<T>, count: number, taken: T[] = []): T[] {
  if (count > 0) for (const item of items) if (taken.push(item) >= count) break;
  return taken;
}

/** The starts and all that they lead to, breadth first. */
export function closureOf<T>(starts: Iterable<T>, nextOf: (item: T) => Iterable<T>): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const next of nextOf(item)) found.add(next);
  return found;
}
