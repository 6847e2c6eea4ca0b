// The distinct patterns of a table, in pages, so that growing copies none of them.
import type { Patterns } from '../failure-data.js';

const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;
const IN_PAGE = PAGE_SIZE - 1;

interface Page {
  readonly words: Int32Array;
  readonly weights: Float64Array;
  readonly rows: Uint32Array;
  readonly lines: Uint32Array;
}

/** Patterns are numbered in the order of their first rows. Words are signed, as the results of `&` are. */
export class PatternTable implements Patterns {
  size = 0;
  readonly wordCount: number;
  private readonly pages: Page[] = [];
  /** Open addressing. A slot holds a pattern plus 1 in the bits that number slots, and the rest of its hash above. */
  private slots = new Int32Array(1024);

  constructor(componentCount: number) {
    this.wordCount = Math.max(1, Math.ceil(componentCount / 32));
  }

  word(pattern: number, at: number): number {
    return this.pages[pattern >> PAGE_BITS].words[(pattern & IN_PAGE) * this.wordCount + at];
  }

  weight(pattern: number, state: 0 | 1): number {
    return this.pages[pattern >> PAGE_BITS].weights[2 * (pattern & IN_PAGE) + state];
  }

  rows(pattern: number, state: 0 | 1): number {
    return this.pages[pattern >> PAGE_BITS].rows[2 * (pattern & IN_PAGE) + state];
  }

  line(pattern: number, state: 0 | 1): number {
    return this.pages[pattern >> PAGE_BITS].lines[2 * (pattern & IN_PAGE) + state];
  }

  /** Adds a row. The words are copied. */
  add(words: Int32Array, state: 0 | 1, weight: number, line: number): void {
    const pattern = this.intern(words);
    const page = this.pages[pattern >> PAGE_BITS];
    const at = 2 * (pattern & IN_PAGE) + state;
    page.weights[at] += weight;
    if (page.rows[at]++ === 0) page.lines[at] = line;
  }

  private intern(words: Int32Array): number {
    const { slots } = this;
    const mask = slots.length - 1;
    const hash = hashOf(words, 0, this.wordCount);
    let slot = hash & mask;
    for (; slots[slot] !== 0; slot = (slot + 1) & mask) {
      const pattern = (slots[slot] & mask) - 1;
      if (((slots[slot] ^ hash) & ~mask) === 0 && this.equals(pattern, words)) return pattern;
    }
    this.append(words);
    slots[slot] = (hash & ~mask) | this.size;
    if (4 * this.size > 3 * slots.length) this.widenIndex();
    return this.size - 1;
  }

  private equals(pattern: number, words: Int32Array): boolean {
    for (let at = 0; at < this.wordCount; at++) if (this.word(pattern, at) !== words[at]) return false;
    return true;
  }

  private append(words: Int32Array): void {
    if ((this.size & IN_PAGE) === 0)
      this.pages.push({
        words: new Int32Array(PAGE_SIZE * this.wordCount),
        weights: new Float64Array(2 * PAGE_SIZE),
        rows: new Uint32Array(2 * PAGE_SIZE),
        lines: new Uint32Array(2 * PAGE_SIZE),
      });
    const target = this.pages[this.size >> PAGE_BITS].words;
    const start = (this.size++ & IN_PAGE) * this.wordCount;
    for (let at = 0; at < this.wordCount; at++) target[start + at] = words[at];
  }

  private widenIndex(): void {
    const slots = new Int32Array(2 * this.slots.length);
    const mask = slots.length - 1;
    for (let pattern = 0; pattern < this.size; pattern++) {
      const hash = hashOf(this.pages[pattern >> PAGE_BITS].words, (pattern & IN_PAGE) * this.wordCount, this.wordCount);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (pattern + 1);
    }
    this.slots = slots;
  }
}

function hashOf(words: Int32Array, start: number, count: number): number {
  let hash = 0;
  for (let at = start; at < start + count; at++) {
    hash = Math.imul(hash ^ words[at], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    hash ^= hash >>> 16;
  }
  return hash;
}
