import type { Bdd } from '../../../bdd/bdd.js';
import { widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { OutOfBudget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import type { SymbolicSystem } from '../symbolic/system.js';

const CLASS_BITS = 24;

/** A system's steps with its flow spelt in variables that all the systems share. */
export type Relabelling = (system: SymbolicSystem, labels: readonly (readonly number[])[]) => Bdd;

/**
 * Strong bisimilarity on the reachable states of some systems together, by refinement of signatures. A state's
 * signature is its class and the set of its flows, each with a class that the flow leads to. The manager must not sift.
 */
export class Bisimulation {
  readonly manager: Manager;
  /** By round, then by system: the relation between states and the numbers of their classes. */
  readonly rounds: Bdd[][];
  readonly steps: readonly Bdd[];
  readonly labels: readonly number[];
  readonly digits: readonly number[];
  classCount = 1;

  constructor(
    readonly systems: readonly SymbolicSystem[],
    labelCount: number,
    relabel: Relabelling,
  ) {
    const [{ manager, labels }] = systems;
    this.manager = manager;
    const stateCount = systems.reduce((count, { reachable, now }) => count + reachable.count(now), 0n);
    const [isOwnClass] = manager.addVariables(1);
    const codes = labels.map(() => manager.addVariables(widthFor(labelCount)));
    this.labels = codes.flat();
    this.digits = manager.addVariables(Math.min(CLASS_BITS, stateCount.toString(2).length));
    this.steps = systems.map(system => manager.scope(() => relabel(system, codes).and(system.reachable)));
    const firstClass = manager.cube(
      this.digits,
      this.digits.map(() => false),
    );
    this.rounds = [systems.map(({ reachable }) => reachable.and(firstClass))];

    for (let isStable = false; !isStable;) {
      const numbers = new Map<number, number>();
      this.rounds.push(
        manager.scope(() =>
          this.rounds
            .at(-1)!
            .map((classes, side) => manager.variable(isOwnClass).ite(classes, this.movesInto(classes, side)))
            .map(signatures => signatures.classify(isOwnClass, this.digits, numbers)),
        ),
      );
      if (numbers.size > 2 ** CLASS_BITS) throw new OutOfBudget('there are too many classes');
      isStable = numbers.size === this.classCount;
      this.classCount = numbers.size;
    }
  }

  /** Over a state, a flow and a class. */
  movesInto(classes: Bdd, side: number): Bdd {
    const { next, toNext } = this.systems[side];
    return this.steps[side].andExists(classes.rename(toNext), this.manager.cube(next));
  }

  classesOf(states: Bdd, side: number, round: number): Bdd {
    return this.rounds[round][side].andExists(states, this.manager.cube(this.systems[side].now));
  }

  statesIn(classes: Bdd, side: number, round: number): Bdd {
    return this.rounds[round][side].andExists(classes, this.manager.cube(this.digits));
  }

  /** The first round in which none of the second system's states is in the class of the first's. */
  roundApart(state: Bdd, side: number, others: Bdd): number | undefined {
    return range(this.rounds.length).find(
      round => this.classesOf(state, side, round).and(this.classesOf(others, 1 - side, round)).isFalse,
    );
  }
}

export const sameLabels: Relabelling = ({ steps, labels }, codes) =>
  steps.rename(new Renaming(labels.flat(), codes.flat()));
