import { range, sum } from '../core/collections.js';
import { HIGH, LEVEL, LOW, type Store } from './store.js';

const MOST_GROWTH = 1.1;

/**
 * Moves each group of adjacent levels to the place where the diagrams are smallest. Nodes are rewritten where they
 * are, so every edge keeps its function. The store must hold only BDD nodes that the roots reach.
 */
export class Sifter {
  /** By present level, the level that it had at the start. Meanwhile nodes are labelled with that one. */
  readonly order: number[];
  /** By label. */
  private readonly members: number[][];
  private references: Int32Array;
  /** The nodes of the level that is moving down, by their children. Made anew for each swap. */
  private table = new Int32Array(0);
  private tableMask = 0;
  private visitedNodes = 0;

  constructor(
    private readonly store: Store,
    roots: readonly number[],
    private readonly groupSizes: readonly number[],
  ) {
    const { nodes } = store;
    this.order = range(sum(groupSizes));
    this.members = this.order.map(() => []);
    this.references = new Int32Array(store.capacity);
    const isLive = store.mark(roots);
    for (let node = 1; node < isLive.length; node++) {
      if (!isLive[node]) continue;
      this.members[nodes[(node << 2) + LEVEL]].push(node);
      this.references[nodes[(node << 2) + LOW] >> 1]++;
      this.references[nodes[(node << 2) + HIGH] >> 1]++;
    }
    for (const root of roots) this.references[root >> 1]++;
  }

  /** If the budget ends it, the order reached so far is kept, and the store is sound. */
  sift(): void {
    let start = 0;
    const groups = this.groupSizes.map(size => ({
      size,
      weight: sum(this.members.slice(start, (start += size)).map(own => own.length)),
    }));
    try {
      for (const group of groups.filter(({ weight }) => weight > 0).sort((a, b) => b.weight - a.weight))
        this.siftGroup(groups, groups.indexOf(group));
    } finally {
      this.order.forEach((label, level) => this.members[label].forEach(node => (this.store.nodes[node << 2] = level)));
      this.store.rehash();
    }
  }

  private siftGroup(groups: { size: number }[], from: number): void {
    const { store } = this;
    let [at, best, bestSize] = [from, from, store.used];
    let level = sum(groups.slice(0, from).map(({ size }) => size));
    const move = (step: number): void => {
      const passed = groups[at + step].size;
      this.exchange(groups, step > 0 ? at : at - 1, step > 0 ? level : level - passed);
      at += step;
      level += step * passed;
      if (store.used < bestSize) [best, bestSize] = [at, store.used];
      store.budget.report(this.visitedNodes >> 2);
      this.visitedNodes = 0;
      store.budget.check();
    };
    for (const step of from > groups.length / 2 ? [1, -1] : [-1, 1]) {
      while (groups[at + step] && (store.used <= MOST_GROWTH * bestSize || (at - from) * step < 0)) move(step);
    }
    for (const target = best; at !== target;) move(Math.sign(target - at));
  }

  private exchange(groups: { size: number }[], upper: number, start: number): void {
    const [first, second] = [groups[upper], groups[upper + 1]];
    for (let risen = 0; risen < second.size; risen++) {
      for (let level = start + first.size + risen - 1; level >= start + risen; level--) this.swap(level);
    }
    [groups[upper], groups[upper + 1]] = [second, first];
  }

  private swap(level: number): void {
    const { store, members, order } = this;
    const upper = order[level];
    const lower = order[level + 1];
    order[level] = lower;
    order[level + 1] = upper;
    if (members[lower].length === 0) return;
    this.visitedNodes += members[upper].length + members[lower].length;
    const staying: number[] = [];
    const rising: number[] = [];
    for (const node of members[upper]) {
      const edge = node << 1;
      const readsLower = store.levelOf(store.lowOf(edge)) === lower || store.levelOf(store.highOf(edge)) === lower;
      (readsLower ? rising : staying).push(node);
    }
    if (rising.length === 0) return;
    members[upper] = staying;
    this.fillTable(staying, staying.length + 2 * rising.length);
    for (const node of rising) this.raise(node, upper, lower);
    // Only nodes of the lower level can have lost their last parent, and their children have new ones.
    for (const node of members[lower]) {
      if (this.references[node] > 0) rising.push(node);
      else {
        this.references[store.lowOf(node << 1) >> 1]--;
        this.references[store.highOf(node << 1) >> 1]--;
        store.release(node);
      }
    }
    members[lower] = rising;
  }

  private raise(node: number, upper: number, lower: number): void {
    const { store } = this;
    const f0 = store.lowOf(node << 1);
    const f1 = store.highOf(node << 1);
    const f0Splits = store.levelOf(f0) === lower;
    const f1Splits = store.levelOf(f1) === lower;
    const low = this.decision(upper, f0Splits ? store.lowOf(f0) : f0, f1Splits ? store.lowOf(f1) : f1);
    const high = this.decision(upper, f0Splits ? store.highOf(f0) : f0, f1Splits ? store.highOf(f1) : f1);
    store.write(node, lower, low, high);
    const { references } = this;
    references[low >> 1]++;
    references[high >> 1]++;
    references[f0 >> 1]--;
    references[f1 >> 1]--;
  }

  private decision(label: number, low: number, high: number): number {
    if (low === high) return low;
    const { store } = this;
    const flip = low & 1;
    const slot = this.slotOf(low ^ flip, high ^ flip);
    if (this.table[slot] === 0) {
      const node = (this.table[slot] = store.allocate());
      if (node >= this.references.length) {
        const grown = new Int32Array(store.capacity);
        grown.set(this.references);
        this.references = grown;
      }
      store.write(node, label, low ^ flip, high ^ flip);
      this.references[low >> 1]++;
      this.references[high >> 1]++;
      this.members[label].push(node);
    }
    return (this.table[slot] << 1) | flip;
  }

  private fillTable(nodes: readonly number[], room: number): void {
    const { store } = this;
    const size = 1 << (33 - Math.clz32(room));
    if (this.table.length < size) this.table = new Int32Array(size);
    else this.table.fill(0, 0, size);
    this.tableMask = size - 1;
    for (const node of nodes) this.table[this.slotOf(store.lowOf(node << 1), store.highOf(node << 1))] = node;
  }

  /** Of the node with these children, or else an empty one. */
  private slotOf(low: number, high: number): number {
    const { table, tableMask } = this;
    const { nodes } = this.store;
    const hash = Math.imul(low, 0x9e3779b1) + Math.imul(high, 0x85ebca77);
    for (let slot = (hash ^ (hash >>> 15)) & tableMask; ; slot = (slot + 1) & tableMask) {
      const at = table[slot] << 2;
      if (at === 0 || (nodes[at + LOW] === low && nodes[at + HIGH] === high)) return slot;
    }
  }
}
