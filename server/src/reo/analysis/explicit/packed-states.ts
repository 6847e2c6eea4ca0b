import type { Bounds } from '../values/types.js';

const FIRST_CAPACITY = 256;

/** Numbers vectors of cells from 0. Each takes only the bits that its cells need, off the garbage-collected heap. */
export class PackedStates {
  size = 0;
  private readonly lows: Int32Array;
  private readonly words: Int32Array;
  private readonly shifts: Int32Array;
  private readonly masks: Int32Array;
  private readonly width: number;
  private readonly packed: Int32Array;
  private items: Int32Array;
  /** Open addressing. A slot holds a hash, and then a state's number plus one. */
  private slots = new Int32Array(4 * FIRST_CAPACITY);

  constructor(cells: readonly Bounds[]) {
    this.lows = Int32Array.from(cells, ({ low }) => low);
    [this.words, this.shifts, this.masks] = [0, 1, 2].map(() => new Int32Array(cells.length));
    let [word, used] = [0, 0];
    cells.forEach(({ low, high }, cell) => {
      const bits = 32 - Math.clz32(high - low);
      if (used + bits > 32) [word, used] = [word + 1, 0];
      [this.words[cell], this.shifts[cell], this.masks[cell]] = [word, used, 2 ** bits - 1];
      used += bits;
    });
    this.width = word + 1;
    this.packed = new Int32Array(this.width);
    this.items = new Int32Array(FIRST_CAPACITY * this.width);
  }

  read(state: number, cells: Int32Array): Int32Array {
    const { lows, words, shifts, masks, items } = this;
    const start = state * this.width;
    for (let cell = 0; cell < lows.length; cell++)
      cells[cell] = ((items[start + words[cell]] >>> shifts[cell]) & masks[cell]) + lows[cell];
    return cells;
  }

  numberOf(cells: Int32Array): number {
    const { lows, words, shifts, packed, width, slots, items } = this;
    for (let word = 0; word < width; word++) packed[word] = 0;
    for (let cell = 0; cell < lows.length; cell++) packed[words[cell]] |= (cells[cell] - lows[cell]) << shifts[cell];
    let hash = 0;
    for (let word = 0; word < width; word++) {
      hash = Math.imul(hash ^ packed[word], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (; slots[slot + 1] !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] !== hash) continue;
      const start = (slots[slot + 1] - 1) * width;
      let word = 0;
      while (word < width && items[start + word] === packed[word]) word++;
      if (word === width) return slots[slot + 1] - 1;
    }
    return this.add(slot, hash);
  }

  private add(slot: number, hash: number): number {
    const { width, packed } = this;
    if ((this.size + 1) * width > this.items.length) {
      const larger = new Int32Array(2 * this.items.length);
      larger.set(this.items);
      this.items = larger;
    }
    for (let word = 0; word < width; word++) this.items[this.size * width + word] = packed[word];
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (4 * this.size > this.slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const [old, slots] = [this.slots, new Int32Array(2 * this.slots.length)];
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}
