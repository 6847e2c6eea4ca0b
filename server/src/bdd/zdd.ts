import type { Bdd } from './bdd.js';
import {
  family,
  intersect,
  join,
  NO_SETS,
  ONLY_EMPTY_SET,
  renameSets,
  split,
  subtract,
  union,
  upwardClosure,
  withoutSupersets,
  type FamilyOperation,
} from './families.js';
import { Handle } from './handle.js';
import type { Manager, Renaming } from './manager.js';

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

  get isEmpty(): boolean {
    return this.edge === NO_SETS;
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

  /** The sets that have the variable, with it taken out. */
  having(variable: number): Zdd {
    return this.splitOn(variable, true);
  }

  lacking(variable: number): Zdd {
    return this.splitOn(variable, false);
  }

  rename(renaming: Renaming): Zdd {
    return this.manager.zdd(store => renameSets(store, this.edge, this.manager.levelMapOf(renaming)));
  }

  /** True when all of some set is. */
  upwardClosure(): Bdd {
    return this.manager.bdd(store => upwardClosure(store, this.edge));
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

  private splitOn(variable: number, isWanted: boolean): Zdd {
    return this.manager.zdd(store => {
      const single = family(store, this.manager.levelOf(variable), NO_SETS, ONLY_EMPTY_SET);
      return split(store, this.edge, single, Number(isWanted));
    });
  }

  private apply(operation: FamilyOperation, other: Zdd): Zdd {
    if (other.manager !== this.manager) throw new Error('These diagrams belong to different managers.');
    return this.manager.zdd(store => operation(store, this.edge, other.edge));
  }
}
