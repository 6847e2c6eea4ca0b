// Picks one vector of each orbit, where cells may point at one another. Copies are ordered by colour. Where colours tie
// and the copies are not twins, each is tried first in turn, and the least result is taken, so the choice is exact.
import type { Budget } from '../core/budget.js';
import { compareSequences, getOrAdd, range, unique } from '../core/collections.js';
import { Arrangement } from './arrangement.js';
import type { CellLayout } from './cell-layout.js';
import { Colouring } from './colouring.js';
import { factorial, product, type Group } from './group.js';
import { mix } from './hash.js';
import { Levels, type CosetLevel, type Level, type PoolLevel } from './levels.js';

/** Choices that the colours cannot tell apart: copies for the place `from` of a pool, or cosets. */
interface Tie {
  readonly level: number;
  readonly from: number;
  readonly options: readonly number[];
}

interface Leaf {
  readonly image: Int32Array;
  readonly sources: Int32Array;
  /** How many elements below the tie give that image. */
  readonly count: bigint;
  /** The image that taking the first option at every tie gives. */
  readonly first: Int32Array;
  readonly isOnlyLeaf: boolean;
}

export class Labelling {
  /** The pools whose copies can be twins: swapping two of them may leave a vector as it is. */
  readonly leafPools: readonly PoolLevel[];
  /** Roughly how many values one call reads. */
  readonly cost: number;
  readonly arrangement: Arrangement;
  private readonly colouring: Colouring;
  private readonly levels: readonly Level[];
  private readonly units: Int32Array;
  private readonly followed: Int32Array;
  private readonly order: bigint;
  private readonly factorials = new Map<number, bigint>();
  private readonly keys: Int32Array;
  private readonly ranking: Int32Array;
  private readonly scratch: Int32Array;
  private vector: Int32Array = new Int32Array(0);
  /** How many of the elements chosen so far give the same image. Only kept up while it is wanted. */
  private count?: bigint;
  private hasMarks = false;

  /** `isFollowed` names further points, whole orbits of them, whose positions the caller will read. */
  constructor(
    group: Group,
    layout: CellLayout,
    private readonly budget: Pick<Budget, 'tick'>,
    isFollowed: (point: number) => boolean = () => false,
  ) {
    this.arrangement = new Arrangement(group, layout);
    const levels = new Levels(group, this.arrangement, isFollowed, budget);
    [this.levels, this.units] = [levels.all, levels.units];
    this.colouring = new Colouring(this.arrangement, levels.units, levels.unitCount);
    this.leafPools = levels.all.filter((level): level is PoolLevel => level.kind === 'pool' && level.isLeaf);
    const pointsAt = (level: Level): number[] =>
      level.kind === 'pool' ? level.copies.flatMap(copy => [...copy]) : [...level.points];
    this.followed = Int32Array.from(unique(levels.all.flatMap(pointsAt)));
    this.order = product(
      levels.all.map(level =>
        level.kind === 'pool' ? factorial(level.copies.length) : BigInt(level.transversal.length),
      ),
    );
    const room = Math.max(this.arrangement.sources.length, layout.addresses.length);
    [this.keys, this.ranking, this.scratch] = range(3).map(() => new Int32Array(room));
    this.cost = layout.addresses.length + this.followed.length;
  }

  /** Whether the group changes no vector at all. */
  get isTrivial(): boolean {
    return this.levels.length === 0;
  }

  /** Whether it only ever sorts the copies of leaf pools. */
  get isFlat(): boolean {
    return this.leafPools.length === this.levels.length;
  }

  /** After `canonicalise`: by position, the point that went there. */
  get sources(): Int32Array {
    return this.arrangement.sources;
  }

  /** After `canonicalise`: by point, where it went. */
  get positions(): Int32Array {
    return this.arrangement.positions;
  }

  /** Writes the representative of the vector's orbit into `image`. */
  canonicalise(vector: Int32Array, image: Int32Array): void {
    this.begin(vector);
    if (this.hasMarks) this.colouring.marks.fill(0);
    this.colouring.compute(vector);
    const tie = this.advance(0, 0);
    this.hasMarks = tie !== undefined;
    if (tie) {
      const before = this.count;
      const { sources, count } = this.branch(tie, false);
      this.restore(sources);
      this.count = before && before * count;
    }
    this.arrangement.writeImage(vector, image);
  }

  orbitSize(vector: Int32Array): bigint {
    this.count = 1n;
    this.canonicalise(vector, new Int32Array(vector.length));
    const size = this.order / this.count;
    this.count = undefined;
    return size;
  }

  /** For each copy of the leaf pools in turn, writes whether swapping it with the one before keeps the vector. */
  findTwins(vector: Int32Array, isTwin: Uint8Array): void {
    this.begin(vector);
    let at = 0;
    for (const level of this.leafPools)
      for (let copy = 0; copy < level.copies.length; copy++)
        isTwin[at++] = Number(copy > 0 && this.areTwins(level, copy - 1, copy));
  }

  private begin(vector: Int32Array): void {
    const { followed, arrangement } = this;
    this.vector = vector;
    for (let at = 0; at < followed.length; at++) arrangement.put(followed[at], followed[at]);
  }

  /** Makes the choices that the colours decide, up to the first that they leave open. */
  private advance(firstLevel: number, firstCopy: number): Tie | undefined {
    for (let at = firstLevel; at < this.levels.length; at++) {
      const level = this.levels[at];
      const tie =
        level.kind === 'pool' ? this.sort(level, at, at === firstLevel ? firstCopy : 0) : this.turn(level, at);
      if (tie) return tie;
    }
    return undefined;
  }

  private sort(level: PoolLevel, index: number, from: number): Tie | undefined {
    const { keys, ranking, units } = this;
    const { colours } = this.colouring;
    const { sources } = this.arrangement;
    const { length } = level.copies;
    let isSorted = true;
    for (let copy = from; copy < length; copy++) {
      const points = level.keyPoints[copy];
      let key = 0;
      for (let at = 0; at < points.length; at++) key = (key + colours[units[sources[points[at]]]]) | 0;
      // Insertion is quickest, since a successor differs from a sorted vector in few copies.
      let place = copy;
      for (; place > from && keys[place - 1] > key; place--) {
        keys[place] = keys[place - 1];
        ranking[place] = ranking[place - 1];
        isSorted = false;
      }
      keys[place] = key;
      ranking[place] = copy;
    }
    if (!isSorted) this.reorder(level, from);
    for (let start = from, end = from + 1; start < length; start = end++) {
      let areAllTwins = level.isLeaf;
      for (; end < length && keys[end] === keys[start]; end++) areAllTwins &&= this.areTwins(level, end - 1, end);
      if (end - start === 1) continue;
      if (!areAllTwins) return { level: index, from: start, options: range(end).slice(start) };
      if (this.count) this.count *= getOrAdd(this.factorials, end - start, () => factorial(end - start));
    }
    return undefined;
  }

  private reorder({ copies }: PoolLevel, from: number): void {
    const { ranking, scratch, arrangement } = this;
    let next = 0;
    for (let copy = from; copy < copies.length; copy++) {
      if (ranking[copy] === copy) continue;
      const points = copies[ranking[copy]];
      for (let at = 0; at < points.length; at++) scratch[next++] = arrangement.sources[points[at]];
    }
    next = 0;
    for (let copy = from; copy < copies.length; copy++) {
      if (ranking[copy] === copy) continue;
      const points = copies[copy];
      for (let at = 0; at < points.length; at++) arrangement.put(points[at], scratch[next++]);
    }
  }

  private areTwins(level: PoolLevel, first: number, second: number): boolean {
    const { arrangement, scratch, vector } = this;
    const own = level.plainCells[first];
    const other = level.plainCells[second];
    for (let at = 0; at < own.length; at++)
      if (vector[arrangement.sourceOf(own[at])] !== vector[arrangement.sourceOf(other[at])]) return false;
    const cells = level.linkedCells[first];
    if (cells.length === 0) return true;
    for (let at = 0; at < cells.length; at++) scratch[at] = arrangement.valueAt(vector, cells[at]);
    this.swap(level, first, second);
    let at = 0;
    while (at < cells.length && scratch[at] === arrangement.valueAt(vector, cells[at])) at++;
    this.swap(level, first, second);
    return at === cells.length;
  }

  private swap({ copies }: PoolLevel, first: number, second: number): void {
    const { arrangement } = this;
    const a = copies[first];
    const b = copies[second];
    for (let at = 0; at < a.length; at++) {
      const point = arrangement.sources[a[at]];
      arrangement.put(a[at], arrangement.sources[b[at]]);
      arrangement.put(b[at], point);
    }
  }

  /** The stabiliser cannot change the sum of colours on one of its orbits, so the least cosets are the same for like vectors. */
  private turn(level: CosetLevel, index: number): Tie | undefined {
    const { points, orbitEnds, transversal } = level;
    const { keys, units, ranking } = this;
    const { colours } = this.colouring;
    for (let at = orbitEnds[orbitEnds.length - 1] - 1; at >= 0; at--)
      keys[at] = colours[units[this.sources[points[at]]]];
    let count = transversal.length;
    for (let coset = 0; coset < count; coset++) ranking[coset] = coset;
    let work = 0;
    for (let orbit = 0, start = 0; count > 1 && orbit < orbitEnds.length; start = orbitEnds[orbit++]) {
      let least = Infinity;
      let kept = 0;
      for (let option = 0; option < count; option++) {
        const element = transversal[ranking[option]];
        let sum = 0;
        for (let at = start; at < orbitEnds[orbit]; at++) sum = (sum + keys[element[at]]) | 0;
        if (sum < least) kept = 0;
        if (sum > least) continue;
        least = sum;
        ranking[kept++] = ranking[option];
      }
      work += count * (orbitEnds[orbit] - start);
      count = kept;
    }
    this.budget.tick(work >> 4);
    if (count > 1) return { level: index, from: 0, options: [...ranking.subarray(0, count)] };
    this.enterCoset(level, ranking[0]);
    return undefined;
  }

  private enterCoset({ points, transversal }: CosetLevel, coset: number): void {
    const { arrangement, scratch } = this;
    const element = transversal[coset];
    for (let at = 0; at < points.length; at++) scratch[at] = arrangement.sources[points[element[at]]];
    for (let at = 0; at < points.length; at++) arrangement.put(points[at], scratch[at]);
  }

  /** Two options whose first leaves are equal are images of each other under a symmetry of the vector. One is enough. */
  private branch(tie: Tie, wantsFirstOnly: boolean): Leaf {
    const { colours, marks } = this.colouring;
    const saved = { sources: this.sources.slice(), colours: colours.slice(), marks: marks.slice() };
    const enter = (option: number, isProbe: boolean): Leaf => {
      this.restore(saved.sources);
      colours.set(saved.colours);
      marks.set(saved.marks);
      return this.leafAfter(tie, option, isProbe);
    };
    const explored = [enter(tie.options[0], wantsFirstOnly)];
    let best = explored[0];
    for (const option of wantsFirstOnly ? [] : tie.options.slice(1)) {
      const probe = enter(option, true);
      const known = explored.find(({ first }) => compareSequences(first, probe.first) === 0);
      const leaf = known ?? (probe.isOnlyLeaf ? probe : enter(option, false));
      if (!known) explored.push(leaf);
      const order = compareSequences(leaf.image, best.image);
      if (order <= 0) best = order < 0 ? leaf : { ...best, count: best.count + leaf.count };
    }
    return { ...best, first: explored[0].first, isOnlyLeaf: false };
  }

  private leafAfter({ level: index, from }: Tie, option: number, wantsFirstOnly: boolean): Leaf {
    const level = this.levels[index];
    this.budget.tick(8 + (this.cost >> 2));
    if (level.kind === 'cosets') this.enterCoset(level, option);
    else {
      if (option !== from) this.swap(level, from, option);
      for (const point of level.keyPoints[from])
        this.colouring.marks[this.units[this.sources[point]]] += mix(index, from);
      this.colouring.compute(this.vector);
    }
    this.count &&= 1n;
    const tie = level.kind === 'cosets' ? this.advance(index + 1, 0) : this.advance(index, from + 1);
    const count = this.count ?? 1n;
    if (tie) {
      const leaf = this.branch(tie, wantsFirstOnly);
      return { ...leaf, count: leaf.count * count };
    }
    const image = new Int32Array(this.arrangement.addresses.length);
    this.arrangement.writeImage(this.vector, image);
    return { image, sources: this.sources.slice(), count, first: image, isOnlyLeaf: true };
  }

  private restore(sources: Int32Array): void {
    for (const position of this.followed) this.arrangement.put(position, sources[position]);
  }
}
