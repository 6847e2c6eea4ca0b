// Which patterns lie inside which. Diagrams say where there is nothing to find, so pairs are not tried one by one.
import { family, NO_SETS, ONLY_EMPTY_SET, withoutSupersets } from '../../bdd/families.js';
import { Manager } from '../../bdd/manager.js';
import type { Store } from '../../bdd/store.js';
import type { Budget } from '../../core/budget.js';
import type { Patterns } from '../failure-data.js';
import type { BipartiteEdges } from './vertex-cover.js';

/** Sorted patterns that agree on the components before some level, and the diagram of what follows in them. */
interface Run {
  readonly sorted: readonly number[];
  readonly start: number;
  readonly end: number;
  readonly edge: number;
}

/** Every pair of an inner pattern and an outer one that includes it, or nothing if there are more than `most`. */
export function inclusions(
  patterns: Patterns,
  inner: readonly number[],
  outer: readonly number[],
  most: number,
  budget: Budget,
): BipartiteEdges | undefined {
  const manager = new Manager(budget);
  manager.addVariables(32 * patterns.wordCount);
  let found: BipartiteEdges | undefined;
  // One operation, so that no node is collected on the way.
  manager.zdd(store => {
    const runs = new Runs(patterns, store);
    const [lefts, rights]: number[][] = [[], []];
    const collect = (small: Run, large: Run): void => {
      budget.tick();
      if (lefts.length > most || !runs.hasInclusion(small, large)) return;
      if (small.end - small.start === 1 && large.end - large.start === 1) {
        lefts.push(small.sorted[small.start]);
        rights.push(large.sorted[large.start]);
        return;
      }
      const level = Math.min(runs.levelOf(small), runs.levelOf(large));
      const [smallWithout, smallWith] = runs.split(small, level);
      const [largeWithout, largeWith] = runs.split(large, level);
      collect(smallWithout, largeWithout);
      collect(smallWithout, largeWith);
      collect(smallWith, largeWith);
    };
    collect(runs.of(inner), runs.of(outer));
    found = lefts.length > most ? undefined : { lefts, rights };
    return NO_SETS;
  });
  return found;
}

class Runs {
  constructor(
    private readonly patterns: Patterns,
    private readonly store: Store,
  ) {}

  of(members: readonly number[]): Run {
    const sorted = members.toSorted((a, b) => this.compare(a, b));
    return { sorted, start: 0, end: sorted.length, edge: this.diagram(sorted, 0, sorted.length, 0) };
  }

  levelOf(run: Run): number {
    return this.store.levelOf(run.edge);
  }

  hasInclusion(small: Run, large: Run): boolean {
    return withoutSupersets(this.store, large.edge, small.edge) !== large.edge;
  }

  split({ sorted, start, end, edge }: Run, level: number): [Run, Run] {
    const { store } = this;
    const [low, high] = store.levelOf(edge) === level ? [store.lowOf(edge), store.highOf(edge)] : [edge, NO_SETS];
    const middle = high === NO_SETS ? end : this.firstWith(sorted, start, end, level);
    return [
      { sorted, start, end: middle, edge: low },
      { sorted, start: middle, end, edge: high },
    ];
  }

  /** The pattern that has the first component in which they differ comes last. */
  private compare(a: number, b: number): number {
    const { patterns } = this;
    this.store.budget.tick();
    for (let at = 0; at < patterns.wordCount; at++) {
      const word = patterns.word(a, at);
      const difference = word ^ patterns.word(b, at);
      if (difference !== 0) return word & difference & -difference ? 1 : -1;
    }
    return 0;
  }

  private diagram(sorted: readonly number[], start: number, end: number, from: number): number {
    if (start === end) return NO_SETS;
    this.store.budget.tick();
    const level = this.nextFailed(sorted[end - 1], from);
    if (level === undefined) return ONLY_EMPTY_SET;
    const middle = this.firstWith(sorted, start, end, level);
    const low = this.diagram(sorted, start, middle, level + 1);
    return family(this.store, level, low, this.diagram(sorted, middle, end, level + 1));
  }

  private nextFailed(pattern: number, from: number): number | undefined {
    for (let at = from >> 5, mask = -1 << (from & 31); at < this.patterns.wordCount; at++, mask = -1) {
      const rest = this.patterns.word(pattern, at) & mask;
      if (rest !== 0) return 32 * at + 31 - Math.clz32(rest & -rest);
    }
    return undefined;
  }

  private firstWith(sorted: readonly number[], start: number, end: number, component: number): number {
    while (start < end) {
      const middle = (start + end) >> 1;
      if ((this.patterns.word(sorted[middle], component >> 5) >>> (component & 31)) & 1) end = middle;
      else start = middle + 1;
    }
    return start;
  }
}
