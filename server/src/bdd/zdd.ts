import { getOrAdd } from '../core/collections.js';
import {
  family,
  intersect,
  join,
  NO_SETS,
  ONLY_EMPTY_SET,
  subtract,
  union,
  withoutSupersets,
  type FamilyOperation,
} from './families.js';
import { Handle } from './handle.js';
import type { Manager } from './manager.js';

/** A family of sets of a manager's variables. */
export class Zdd extends Handle {
  constructor(
    readonly manager: Manager,
    edge: number,
  ) {
    super(edge);
  }

  static of(manager: Manager, sets: readonly (readonly number[])[]): Zdd {
    return manager.zdd(store =>
      sets.reduce((sofar, set) => {
        const lowestFirst = [...new Set(set)].map(variable => manager.levelOf(variable)).sort((a, b) => b - a);
        return union(
          store,
          sofar,
          lowestFirst.reduce((rest, level) => family(store, level, NO_SETS, rest), ONLY_EMPTY_SET),
        );
      }, NO_SETS),
    );
  }

  equals(other: Zdd): boolean {
    return this.edge === other.edge;
  }

  union(other: Zdd): Zdd {
    return this.apply(union, other);
  }

  intersect(other: Zdd): Zdd {
    return this.apply(intersect, other);
  }

  subtract(other: Zdd): Zdd {
    return this.apply(subtract, other);
  }

  /** The union of each set here with each set there. */
  join(other: Zdd): Zdd {
    return this.apply(join, other);
  }

  withoutSupersetsOf(other: Zdd): Zdd {
    return this.apply(withoutSupersets, other);
  }

  /** How many sets there are of each size. */
  countsBySize(): bigint[] {
    const { store } = this.manager;
    const counts = new Map<number, bigint[]>([
      [NO_SETS, []],
      [ONLY_EMPTY_SET, [1n]],
    ]);
    const countsOf = (edge: number): bigint[] =>
      getOrAdd(counts, edge, () => {
        const [without, withIt] = [countsOf(store.lowOf(edge)), countsOf(store.highOf(edge))];
        store.budget.tick(withIt.length);
        return Array.from(
          { length: Math.max(without.length, withIt.length + 1) },
          (_, size) => (without[size] ?? 0n) + (withIt[size - 1] ?? 0n),
        );
      });
    return countsOf(this.edge);
  }

  /** Lists the sets one by one. They are read from the handle's nodes, so it must stay alive meanwhile. */
  *sets(): Generator<number[]> {
    const { manager } = this;
    const pending: [number, number[]][] = [[this.edge, []]];
    for (let next = pending.pop(); next; next = pending.pop()) {
      const [edge, set] = next;
      if (this.edge === NO_SETS || edge === NO_SETS) continue;
      if (edge === ONLY_EMPTY_SET) yield set;
      else
        pending.push(
          [manager.store.lowOf(edge), set],
          [manager.store.highOf(edge), [...set, manager.variableAt(manager.store.levelOf(edge))]],
        );
    }
  }

  private apply(operation: FamilyOperation, other: Zdd): Zdd {
    if (other.manager !== this.manager) throw new Error('These diagrams belong to different managers.');
    return this.manager.zdd(store => operation(store, this.edge, other.edge));
  }
}
