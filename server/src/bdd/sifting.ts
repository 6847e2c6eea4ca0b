import { range, sum } from '../core/collections.js';
import { HIGH, LOW, TERMINAL_LEVEL, type Store } from './store.js';

const MOST_GROWTH = 1.2;
const KEY_STRIDE = 2 ** 26;

/**
 * Moves each group of adjacent levels to the place where the diagrams are smallest. Nodes are rewritten where they
 * are, so every edge keeps its function. The store must hold only BDD nodes that the roots reach.
 */
export class Sifter {
  /** By present level, the level that it had at the start. Meanwhile nodes are labelled with that one. */
  readonly order: number[];
  private readonly tables: Map<number, number>[];
  private readonly references = new Map<number, number>();

  constructor(
    private readonly store: Store,
    roots: readonly number[],
    private readonly groupSizes: readonly number[],
  ) {
    this.order = range(sum(groupSizes));
    this.tables = this.order.map(() => new Map<number, number>());
    store.mark(roots).forEach((isLive, node) => {
      if (!isLive || node === 0) return;
      const [low, high] = this.childrenOf(node);
      this.tables[store.levelOf(node << 1)].set(low * KEY_STRIDE + high, node);
      [low, high].forEach(child => this.refer(child));
    });
    roots.forEach(root => this.refer(root));
  }

  /** If the budget ends it, the order reached so far is kept, and the store is sound. */
  sift(): void {
    let start = 0;
    const groups = this.groupSizes.map(size => ({
      size,
      weight: sum(this.tables.slice(start, (start += size)).map(table => table.size)),
    }));
    try {
      for (const group of groups.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight))
        this.siftGroup(groups, groups.indexOf(group));
    } finally {
      this.order.forEach((label, level) => this.tables[label].forEach(node => (this.store.nodes[node << 2] = level)));
      this.store.rehash();
    }
  }

  private siftGroup(groups: { size: number }[], from: number): void {
    const { store } = this;
    let [at, best, bestSize] = [from, from, store.used];
    const move = (step: number): void => {
      this.exchange(groups, step > 0 ? at : at - 1);
      at += step;
      if (store.used < bestSize) [best, bestSize] = [at, store.used];
      store.budget.check();
    };
    for (const step of from > groups.length / 2 ? [1, -1] : [-1, 1]) {
      while (groups[at + step] && (store.used <= MOST_GROWTH * bestSize || (at - from) * step < 0)) move(step);
    }
    for (const target = best; at !== target;) move(Math.sign(target - at));
  }

  private exchange(groups: { size: number }[], upper: number): void {
    const start = sum(groups.slice(0, upper).map(({ size }) => size));
    const [first, second] = [groups[upper], groups[upper + 1]];
    for (let risen = 0; risen < second.size; risen++) {
      for (let level = start + first.size + risen - 1; level >= start + risen; level--) this.swap(level);
    }
    [groups[upper], groups[upper + 1]] = [second, first];
  }

  private swap(level: number): void {
    const { store, tables } = this;
    const [upper, lower] = [this.order[level], this.order[level + 1]];
    [this.order[level], this.order[level + 1]] = [lower, upper];
    const readsLower = (node: number): boolean => this.childrenOf(node).some(child => store.levelOf(child) === lower);
    const affected = [...tables[upper]].filter(([, node]) => readsLower(node));
    for (const [key] of affected) tables[upper].delete(key);
    for (const [, node] of affected) {
      const children = this.childrenOf(node);
      const [[f00, f01], [f10, f11]] = children.map(child =>
        store.levelOf(child) === lower ? [store.lowOf(child), store.highOf(child)] : [child, child],
      );
      const [low, high] = [this.decision(upper, f00, f10), this.decision(upper, f01, f11)];
      store.write(node, lower, low, high);
      tables[lower].set(low * KEY_STRIDE + high, node);
      children.forEach(child => this.drop(child));
    }
  }

  /** Counts one reference to the result. */
  private decision(label: number, low: number, high: number): number {
    if (low === high) return this.refer(low);
    const flip = low & 1;
    const key = (low ^ flip) * KEY_STRIDE + (high ^ flip);
    let node = this.tables[label].get(key);
    if (node === undefined) {
      node = this.store.allocate();
      this.store.write(node, label, this.refer(low ^ flip), this.refer(high ^ flip));
      this.tables[label].set(key, node);
    }
    return this.refer((node << 1) | flip);
  }

  private refer(edge: number): number {
    this.references.set(edge >> 1, (this.references.get(edge >> 1) ?? 0) + 1);
    return edge;
  }

  private drop(edge: number): void {
    const node = edge >> 1;
    const left = this.references.get(node)! - 1;
    this.references.set(node, left);
    if (left > 0 || this.store.levelOf(edge) === TERMINAL_LEVEL) return;
    const [low, high] = this.childrenOf(node);
    this.tables[this.store.levelOf(edge)].delete(low * KEY_STRIDE + high);
    this.store.release(node);
    this.drop(low);
    this.drop(high);
  }

  private childrenOf(node: number): [number, number] {
    return [this.store.nodes[(node << 2) + LOW], this.store.nodes[(node << 2) + HIGH]];
  }
}
