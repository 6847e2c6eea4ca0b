/** Numbers sequences of integers from 0. Millions of them stay off the garbage-collected heap. */
export class SequenceTable {
  size = 0;
  private items: Int32Array = new Int32Array(64);
  private starts: Int32Array = new Int32Array(16);
  /** Open addressing. A slot holds a sequence's number plus one. */
  private slots: Int32Array = new Int32Array(16);

  /** Do not change it. */
  at(number: number): Int32Array {
    return this.items.subarray(this.starts[number], this.starts[number + 1]);
  }

  numberOf(sequence: ArrayLike<number>): number {
    const { slots, starts, items } = this;
    const mask = slots.length - 1;
    let slot = hash(sequence, 0, sequence.length) & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const start = starts[slots[slot] - 1];
      if (starts[slots[slot]] - start !== sequence.length) continue;
      let at = 0;
      while (at < sequence.length && items[start + at] === sequence[at]) at++;
      if (at === sequence.length) return slots[slot] - 1;
    }
    const end = starts[this.size] + sequence.length;
    if (end > items.length) this.items = grown(items, end);
    if (this.size + 2 > starts.length) this.starts = grown(starts, this.size + 2);
    this.items.set(sequence, starts[this.size]);
    this.starts[++this.size] = end;
    slots[slot] = this.size;
    if (2 * this.size > slots.length) this.rehash();
    return this.size - 1;
  }

  private rehash(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let number = 0; number < this.size; number++) {
      let slot = hash(this.items, this.starts[number], this.starts[number + 1]) & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = number + 1;
    }
    this.slots = slots;
  }
}

function grown(array: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(Math.max(needed, 2 * array.length));
  larger.set(array);
  return larger;
}

function hash(items: ArrayLike<number>, start: number, end: number): number {
  let value = end - start;
  for (let at = start; at < end; at++) {
    value = Math.imul(value ^ items[at], 0x9e3779b1);
    value ^= value >>> 15;
  }
  return value;
}
