// Where no copy points at another, all that a state says of a copy fits in one integer: its own cells, and a flag for
// each shared pointer that names it. Sorting those keys gives the representative, and a step changes few of them.
import { getOrAdd, range } from '../../../core/collections.js';
import { factorial, product } from '../../../groups/group.js';
import type { Labelling } from '../../../groups/labelling.js';
import { MOST_LISTED_VALUES, valueCountOf, valuesIn } from '../rules/rule.js';
import type { Bounds } from '../values/types.js';
import { PackedStates } from './packed-states.js';
import type { Representatives } from './representatives.js';

const MOST_KEY_BITS = 30;

/** The keys of one pool are at `first` up to `end` in a folded state. */
interface Keys {
  readonly first: number;
  readonly end: number;
}

/** A shared cell whose value may name a copy. What is left of the value without that copy is kept at its own place. */
interface Pointer {
  readonly flag: number;
  readonly keys: Keys;
  /** By value: the place of the key that it names, or -1, and what is left. */
  readonly targets: Int32Array;
  readonly rests: Int32Array;
  /** By place of a key, what naming its copy adds to the value. */
  readonly ids: Int32Array;
}

/** By cell: its place in a folded state, and the bits that it takes there. */
interface Folding {
  readonly pools: readonly Keys[];
  readonly places: Int32Array;
  readonly shifts: Int32Array;
  readonly masks: Int32Array;
  readonly pointers: readonly (Pointer | undefined)[];
  readonly bounds: readonly Bounds[];
}

/** None unless the group is a product of plain pools whose copies fit in a key. */
export function foldedStates(
  labelling: Labelling,
  cells: readonly Bounds[],
  ranks: Int32Array,
): Representatives | undefined {
  const { leafPools, isFlat, arrangement } = labelling;
  if (!isFlat) return undefined;
  const [places, shifts, masks] = range(3).map(() => new Int32Array(cells.length).fill(-1));
  const pointers: (Pointer | undefined)[] = cells.map(() => undefined);
  const bounds: Bounds[] = [];
  const pools: Keys[] = [];
  for (const { plainCells, linkedCells, copies } of leafPools) {
    const keys = { first: bounds.length, end: bounds.length + copies.length };
    let used = 0;
    plainCells[0].forEach((cell, at) => {
      const bits = 32 - Math.clz32(cells[cell].high - cells[cell].low);
      plainCells.forEach(
        (own, copy) => ([places[own[at]], shifts[own[at]], masks[own[at]]] = [keys.first + copy, used, 2 ** bits - 1]),
      );
      used += bits;
    });
    const placeOf = new Map(
      copies.flatMap((points, copy) => Array.from(points, point => [point, keys.first + copy] as const)),
    );
    for (const cell of linkedCells[0]) {
      const digits = arrangement.values[cell];
      const isShared =
        arrangement.addresses[cell].points.length === 0 && valueCountOf(cells[cell]) <= MOST_LISTED_VALUES;
      if (!isShared || digits?.points.length !== copies.length || !digits.points.every(point => placeOf.has(point)))
        return undefined;
      const all = valuesIn(cells[cell]).map(value => digits.of(value));
      if (all.some(({ strides }) => strides.length > 1 || (strides[0] ?? 1) !== 1)) return undefined;
      const ids = new Int32Array(keys.end);
      for (const point of digits.points) ids[placeOf.get(point)!] = ranks[point];
      const targets = Int32Array.from(all, ({ points }) => placeOf.get(points[0]) ?? -1);
      pointers[cell] = { flag: 2 ** used++, keys, targets, rests: Int32Array.from(all, ({ base }) => base), ids };
    }
    if (used > MOST_KEY_BITS) return undefined;
    bounds.push(...copies.map(() => ({ low: 0, high: 2 ** used - 1 })));
    pools.push(keys);
  }
  cells.forEach((own, cell) => {
    const rests = pointers[cell]?.rests;
    if (places[cell] >= 0) return;
    [places[cell], shifts[cell]] = [bounds.length, 0];
    bounds.push(rests ? { low: Math.min(...rests), high: Math.max(...rests) } : { low: 0, high: own.high - own.low });
  });
  return new FoldedStates(
    { pools, places, shifts, masks, pointers, bounds },
    Int32Array.from(cells, ({ low }) => low),
  );
}

class FoldedStates implements Representatives {
  private readonly states: PackedStates;
  /** The state that was read last, and the one that is being numbered. */
  private readonly current: Int32Array;
  private readonly folded: Int32Array;
  private readonly sizes = new Map<string, bigint>();

  constructor(
    private readonly folding: Folding,
    private readonly lows: Int32Array,
  ) {
    this.states = new PackedStates(folding.bounds);
    [this.current, this.folded] = range(2).map(() => new Int32Array(folding.bounds.length));
  }

  get size(): number {
    return this.states.size;
  }

  numberOf(cells: Int32Array): number {
    const { folded, lows } = this;
    for (let place = 0; place < folded.length; place++) folded[place] = 0;
    for (let cell = 0; cell < lows.length; cell++) this.add(cell, cells[cell], 1);
    return this.numberOfFolded();
  }

  numberAfter(before: Int32Array, after: Int32Array, changed: readonly number[]): number {
    const { folded, current } = this;
    for (let place = 0; place < folded.length; place++) folded[place] = current[place];
    for (let at = 0; at < changed.length; at++) {
      const cell = changed[at];
      if (before[cell] === after[cell]) continue;
      this.add(cell, before[cell], -1);
      this.add(cell, after[cell], 1);
    }
    return this.numberOfFolded();
  }

  read(state: number, cells: Int32Array): void {
    const { current, lows } = this;
    const { places, shifts, masks, pointers } = this.folding;
    this.states.read(state, current);
    for (let cell = 0; cell < lows.length; cell++) {
      const pointer = pointers[cell];
      let value = current[places[cell]];
      if (!pointer) value = ((value >> shifts[cell]) & masks[cell]) + lows[cell];
      else
        for (let key = pointer.keys.first; key < pointer.keys.end; key++)
          if (current[key] & pointer.flag) value += pointer.ids[key];
      cells[cell] = value;
    }
  }

  findTwins(_: Int32Array, isTwin: Uint8Array): void {
    const { current } = this;
    for (const { first, end } of this.folding.pools)
      for (let key = first; key < end; key++) isTwin[key] = key > first && current[key] === current[key - 1] ? 1 : 0;
  }

  orbitSize(): bigint {
    const { current } = this;
    const { pools } = this.folding;
    const runs: number[] = [];
    for (const { first, end } of pools)
      for (let key = first; key < end; key++)
        if (key > first && current[key] === current[key - 1]) runs[runs.length - 1]++;
        else runs.push(1);
    return getOrAdd(
      this.sizes,
      runs.join(),
      () => product(pools.map(({ first, end }) => factorial(end - first))) / product(runs.map(factorial)),
    );
  }

  /** Puts a value of the cell into the folded state, or with the sign -1 takes it out. */
  private add(cell: number, value: number, sign: number): void {
    const { folded } = this;
    const { places, shifts, pointers } = this.folding;
    const pointer = pointers[cell];
    const at = value - this.lows[cell];
    if (!pointer) folded[places[cell]] += sign * (at << shifts[cell]);
    else {
      folded[places[cell]] += sign * pointer.rests[at];
      if (pointer.targets[at] >= 0) folded[pointer.targets[at]] += sign * pointer.flag;
    }
  }

  private numberOfFolded(): number {
    const { folded } = this;
    const { pools } = this.folding;
    for (let pool = 0; pool < pools.length; pool++) {
      const { first, end } = pools[pool];
      for (let at = first + 1; at < end; at++) {
        const key = folded[at];
        let place = at;
        for (; place > first && folded[place - 1] > key; place--) folded[place] = folded[place - 1];
        folded[place] = key;
      }
    }
    return this.states.numberOf(folded);
  }
}
