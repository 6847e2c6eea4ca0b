import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, spelling } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { getOrAdd } from '../../../core/collections.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import { vectorOfTerm } from '../symbolic/term-vector.js';
import { areEqual } from '../symbolic/unit.js';
import type { Term } from '../values/terms.js';
import type { Observable } from './formula.js';

/** A path of positions. With `loopStart`, the last is followed by that one. */
export interface Trail {
  readonly positions: readonly Bdd[];
  readonly loopStart?: number;
}

/**
 * The runs of a system. A position is a reachable state, the flow of a step that leaves it, and the values of any
 * promises. A deadlock repeats for ever, in silence.
 */
export class RunGraph {
  readonly manager: Manager;
  readonly all: Bdd;
  readonly initial: Bdd;
  private readonly deadlocks: Bdd;
  private readonly steps: Bdd;
  private readonly vectors = new Map<number, BitVector>();
  private readonly promises: { now: number[]; next: number[] } = { now: [], next: [] };
  /** Relates the promises of a position to the next position. */
  private kept: Bdd;
  private shift!: {
    toNext: Renaming;
    toNow: Renaming;
    stateAndFlow: Bdd;
    promises: Bdd;
    nextState: Bdd;
    nextRest: Bdd;
  };

  constructor(
    readonly system: SymbolicSystem,
    private readonly observables: readonly Observable[],
  ) {
    const { manager, reachable } = system;
    this.manager = manager;
    this.deadlocks = reachable.and(system.deadlocks());
    this.steps = system.steps.or(
      manager.all([
        this.deadlocks,
        spelling(manager, system.labels.flat(), 0),
        areEqual(manager, system.now, system.next),
      ]),
    );
    this.all = reachable.andExists(this.steps, manager.cube(system.next));
    this.initial = this.all.and(system.initial);
    this.kept = manager.true;
    this.prepareShifts();
  }

  get variables(): number[] {
    return [...this.system.now, ...this.system.labels.flat(), ...this.promises.now];
  }

  where(term: Term): Bdd {
    return this.manager.scope(() =>
      this.all.and(vectorOfTerm(this.manager, term, number => this.vectorOf(number)).isNonZero()),
    );
  }

  /** A new variable that is true just where the next position is in the set that `define` makes. Not inside a scope. */
  promise(define: (promised: Bdd) => Bdd): Bdd {
    const [now, next] = this.manager.addVariables(2);
    this.promises.now.push(now);
    this.promises.next.push(next);
    this.prepareShifts();
    const promised = this.manager.variable(now);
    const meaning = define(promised);
    this.kept = this.kept.and(promised.iff(meaning.rename(this.shift.toNext)));
    return promised;
  }

  /** All positions of each state that has one in the set. */
  anyFlow(set: Bdd): Bdd {
    return this.all.and(set.exists(this.manager.cube(this.system.labels.flat())));
  }

  before(set: Bdd): Bdd {
    const { toNext, nextRest, nextState } = this.shift;
    return this.manager.scope(() =>
      this.all.and(this.steps.andExists(this.kept.andExists(set.rename(toNext), nextRest), nextState)),
    );
  }

  after(set: Bdd): Bdd {
    const { toNow, stateAndFlow, promises } = this.shift;
    return this.manager.scope(() =>
      this.all.and(this.kept.andExists(this.steps.andExists(set, stateAndFlow), promises).rename(toNow)),
    );
  }

  /** The positions with a path through `way` into `goal`. */
  until(way: Bdd, goal: Bdd): Bdd {
    return this.manager.fixedPoint(goal, found => found.or(way.and(this.before(found))));
  }

  /** The positions with an endless path through `way` that meets each duty again and again. */
  forever(way: Bdd, duties: readonly Bdd[] = []): Bdd {
    return this.manager.fixedPoint(way, left =>
      duties.reduce(
        (rest, duty) => rest.and(this.before(this.until(rest, rest.and(duty)))),
        left.and(this.before(left)),
      ),
    );
  }

  pick(set: Bdd): Bdd {
    return set.pick(this.variables);
  }

  /** A shortest path from one of `starts` through `way` into `goal`. */
  path(starts: Bdd, way: Bdd, goal: Bdd): Bdd[] | undefined {
    const { layers } = this.manager.iterate({ layers: [starts], seen: starts }, ({ layers, seen }) => {
      const last = layers.at(-1)!;
      if (last.isFalse || !last.and(goal).isFalse) return undefined;
      const layer = this.after(last.and(way)).andNot(seen);
      return { layers: [...layers, layer], seen: seen.or(layer) };
    });
    if (layers.at(-1)!.isFalse) return undefined;
    const path = [this.pick(layers.at(-1)!.and(goal))];
    for (const layer of layers.slice(0, -1).reverse())
      path.push(this.manager.scope(() => this.pick(layer.and(way).and(this.before(path.at(-1)!)))));
    return path.reverse();
  }

  /** An endless path from one of `starts`, which must all be in `way`, a result of `forever` with these duties. */
  lasso(starts: Bdd, way: Bdd, duties: readonly Bdd[] = []): Trail {
    const positions = [this.pick(starts)];
    const extend = (goal: Bdd): Bdd[] | undefined =>
      this.path(this.after(positions.at(-1)!).and(way), way, goal.and(way));
    // A try that cannot close its loop has moved to a part of the graph from which there is no way back, so tries end.
    for (;;) {
      const loopStart = positions.length - 1;
      for (const duty of duties)
        if (positions.slice(loopStart).every(position => position.and(duty).isFalse)) positions.push(...extend(duty)!);
      const home = extend(positions[loopStart]);
      if (home) return { positions: [...positions, ...home.slice(0, -1)], loopStart };
      if (positions.length - 1 === loopStart) positions.push(...extend(way)!);
    }
  }

  private vectorOf(number: number): BitVector {
    const { manager, system } = this;
    return getOrAdd(this.vectors, number, () => {
      const observable = this.observables[number];
      const vector =
        observable.kind === 'sum'
          ? system.total(observable.summands)
          : observable.kind === 'flow'
            ? BitVector.unsigned(
                manager,
                system.labels[system.netlist.ends.findIndex(({ node }) => node === observable.node)],
              )
            : BitVector.ofBits(manager, [this.deadlocks]);
      vector.bits.forEach(bit => bit.keep());
      return vector;
    });
  }

  private prepareShifts(): void {
    const { manager, system, promises } = this;
    const nextRest = [...system.nextLabels.flat(), ...promises.next];
    const next = [...system.next, ...nextRest];
    this.shift = {
      toNext: new Renaming(this.variables, next),
      toNow: new Renaming(next, this.variables),
      stateAndFlow: manager.cube([...system.now, ...system.labels.flat()]),
      promises: manager.cube(promises.now),
      nextState: manager.cube(system.next),
      nextRest: manager.cube(nextRest),
    };
  }
}
