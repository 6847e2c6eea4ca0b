import { OutOfBudget, type Budget } from '../core/budget.js';
import { range } from '../core/collections.js';
import { formatCount } from '../core/wording.js';
import { Bdd } from './bdd.js';
import { conjoin, type LevelMap } from './boolean.js';
import { Handle, handlesIn } from './handle.js';
import { SiftingSchedule } from './sifting-schedule.js';
import { Sifter } from './sifting.js';
import { FALSE, Interrupted, Store, TRUE } from './store.js';
import { inStretches } from './stretches.js';
import { Zdd } from './zdd.js';

export interface ManagerOptions {
  /** The most nodes that may be alive. */
  readonly nodeLimit?: number;
  /** Sift when this many nodes are alive, and again each time that they have doubled. */
  readonly siftFrom?: number;
  /** Sift whenever the work done so far makes it seem worthwhile. */
  readonly siftsByEffort?: boolean;
  /** Diagrams may have paths longer than the stack is deep. Costs time where they are wide as well. */
  readonly isDeep?: boolean;
  /** For tests: says before each operation after how many new nodes to stop it, and collect and sift. */
  readonly disturb?: () => number;
}

const MOST_NODES = 2 ** 24;
/** Below this, more room costs less than a collection, which loses cached results. */
const SMALLEST_COLLECTED = 4_000_000;
const GROWTH_BETWEEN_COLLECTIONS = 4;
/** Nothing is collected within one operation. */
const MOST_OPERANDS_AT_ONCE = 8;

/** Sends each variable of `from` to the one at its place in `to`. Two may go to the same. */
export class Renaming {
  map?: LevelMap;
  orderVersion = -1;

  constructor(
    readonly from: readonly number[],
    readonly to: readonly number[],
  ) {}
}

/**
 * Owns the variables and nodes of some decision diagrams. There are no reference counts to balance: every result is
 * alive until the `scope` that made it ends, and using one after that throws.
 */
export class Manager {
  readonly #store: Store;
  readonly #handles: Handle[] = [];
  readonly false: Bdd;
  readonly true: Bdd;
  private levels: number[] = [];
  private variables: number[] = [];
  /** By variable. */
  private readonly groups: number[] = [];
  private orderVersion = 0;
  private renamingCount = 0;
  private readonly schedule = new SiftingSchedule();
  private siftFrom: number;
  private collectAt: number;

  constructor(
    budget: Budget,
    private readonly options: ManagerOptions = {},
  ) {
    this.#store = new Store(budget);
    this.siftFrom = options.siftFrom ?? Infinity;
    this.collectAt = Math.min(SMALLEST_COLLECTED, this.siftFrom);
    this.false = new Bdd(this, FALSE).keep();
    this.true = new Bdd(this, TRUE).keep();
  }

  /** For the diagram classes. Edges read from it are valid only until the next operation. */
  get store(): Store {
    return this.#store;
  }

  get budget(): Budget {
    return this.#store.budget;
  }

  get variableCount(): number {
    return this.levels.length;
  }

  /** New variables below all others. Sifting keeps them together and in this order. */
  addVariables(count: number): number[] {
    const first = this.variableCount;
    return range(count).map(offset => {
      this.levels.push(first + offset);
      this.variables.push(first + offset);
      this.groups.push(first);
      return first + offset;
    });
  }

  levelOf(variable: number): number {
    return this.levels[variable];
  }

  variableAt(level: number): number {
    return this.variables[level];
  }

  variable(variable: number): Bdd {
    return this.cube([variable]);
  }

  /** Each variable has its value, or else is true. Such a conjunction also names a set of variables to quantify. */
  cube(variables: readonly number[], values?: readonly boolean[]): Bdd {
    return this.bdd(store => {
      const lowestFirst = range(variables.length).sort((a, b) => this.levels[variables[b]] - this.levels[variables[a]]);
      return lowestFirst.reduce((rest, at) => {
        const level = this.levels[variables[at]];
        if (store.levelOf(rest) === level) throw new Error('A cube names a variable twice.');
        return values?.[at] === false ? store.decision(level, rest, FALSE) : store.decision(level, FALSE, rest);
      }, TRUE);
    });
  }

  all(operands: readonly Bdd[]): Bdd {
    if (operands.length <= MOST_OPERANDS_AT_ONCE)
      return this.bdd(store =>
        conjoin(
          store,
          operands.map(operand => this.edgeOf(operand)),
        ),
      );
    const middle = operands.length >> 1;
    return this.scope(() => this.all(operands.slice(0, middle)).and(this.all(operands.slice(middle))));
  }

  /** For the diagram classes. */
  edgeOf(operand: Bdd): number {
    if (operand.manager !== this) throw new Error('These diagrams belong to different managers.');
    return operand.edge;
  }

  any(operands: readonly Bdd[]): Bdd {
    return this.scope(() => this.all(operands.map(operand => operand.not())).not());
  }

  /** Releases the diagrams made inside, except those that the result holds. */
  scope<T>(compute: () => T): T {
    const mark = this.#handles.length;
    let result: T | undefined;
    try {
      return (result = compute());
    } finally {
      this.releaseFrom(mark, result);
    }
  }

  /** A scope whose work is charged to another budget. */
  within<T>(budget: Budget, compute: () => T): T {
    const outer = this.budget;
    this.#store.budget = budget;
    try {
      return this.scope(compute);
    } finally {
      this.#store.budget = outer;
    }
  }

  /** Repeats a step until it gives nothing, and returns the last state. Only the present state is kept alive. */
  iterate<T>(first: T, step: (state: T) => T | undefined): T {
    const mark = this.#handles.length;
    for (let state = first; ;) {
      this.budget.tick();
      const next = step(state);
      this.releaseFrom(mark, next ?? state);
      if (next === undefined) return state;
      state = next;
    }
  }

  fixedPoint(first: Bdd, step: (current: Bdd) => Bdd): Bdd {
    return this.iterate(first, current => {
      const next = step(current);
      return next.equals(current) ? undefined : next;
    });
  }

  /** Gives the number of nodes that are alive. */
  collect(): number {
    this.#store.collect(this.roots());
    this.collectAt = Math.max(
      Math.min(SMALLEST_COLLECTED, 2 * this.siftFrom),
      GROWTH_BETWEEN_COLLECTIONS * this.#store.used,
    );
    return this.#store.used;
  }

  /** Does nothing while a ZDD is alive, since those depend on the order that they were made in. */
  sift(): void {
    const before = this.collect();
    if (this.#handles.some(handle => handle instanceof Zdd)) return;
    const sizes: number[] = [];
    this.variables.forEach((variable, level) =>
      level > 0 && this.groups[variable] === this.groups[this.variables[level - 1]]
        ? sizes[sizes.length - 1]++
        : sizes.push(1),
    );
    const sifter = new Sifter(this.#store, this.roots(), sizes);
    try {
      this.#store.cache.fill(0);
      sifter.sift();
    } finally {
      this.variables = sifter.order.map(level => this.variables[level]);
      this.variables.forEach((variable, level) => (this.levels[variable] = level));
      this.orderVersion++;
      this.schedule.record(this.#store.work, before, this.#store.used);
    }
  }

  /** Runs a recursion on edges. It must read its operands inside, since it may be run a second time. */
  bdd(compute: (store: Store) => number): Bdd {
    return this.hold(new Bdd(this, this.run(compute)));
  }

  zdd(compute: (store: Store) => number): Zdd {
    return this.hold(new Zdd(this, this.run(compute)));
  }

  levelMapOf(renaming: Renaming): LevelMap {
    if (renaming.orderVersion !== this.orderVersion) {
      const end = renaming.from.reduce((last, variable) => Math.max(last, this.levels[variable] + 1), 0);
      const levels = new Int32Array(end).map((_, level) => level);
      renaming.from.forEach((variable, at) => (levels[this.levels[variable]] = this.levels[renaming.to[at]]));
      renaming.map = { id: this.renamingCount++, levels, end };
      renaming.orderVersion = this.orderVersion;
    }
    return renaming.map!;
  }

  private hold<T extends Handle>(handle: T): T {
    this.#handles.push(handle);
    return handle;
  }

  private roots(): number[] {
    return this.#handles.map(handle => handle.edge);
  }

  private releaseFrom(mark: number, result: unknown): void {
    const handles = this.#handles;
    if (mark === handles.length) return;
    const survivors = result instanceof Handle ? undefined : handlesIn(result);
    let end = mark;
    for (let at = mark; at < handles.length; at++) {
      if (handles[at].isKept || handles[at] === result || survivors?.has(handles[at])) handles[end++] = handles[at];
      else handles[at].release();
    }
    handles.length = end;
  }

  private run(compute: (store: Store) => number): number {
    const store = this.#store;
    const { disturb, nodeLimit = MOST_NODES } = this.options;
    if (store.used > this.collectAt && this.collect() > this.siftFrom) {
      this.sift();
      this.siftFrom = Math.max(this.siftFrom, 2 * store.used);
    }
    if (this.options.siftsByEffort && store.work >= this.schedule.nextLook) {
      const liveNodes = store.mark(this.roots()).reduce((count, isLive) => count + isLive, 0);
      if (this.schedule.isDue(store.work, liveNodes, this.variableCount)) this.sift();
    }
    for (let isRetry = false; ; isRetry = true) {
      store.operationSize = 0;
      store.interruptAt = Math.min(nodeLimit, disturb && !isRetry ? store.used + disturb() : MOST_NODES);
      try {
        return this.options.isDeep ? inStretches(store, compute) : compute(store);
      } catch (error) {
        if (!(error instanceof Interrupted)) throw error;
        if (isRetry) throw new OutOfBudget(`the limit of ${formatCount(nodeLimit)} diagram nodes was reached`);
        if (disturb) this.sift();
        else this.collect();
      }
    }
  }
}
