import type { Bdd } from '../../../bdd/bdd.js';
import { spelling, widthFor } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import { OutOfBudget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import { StrongMoves, WeakMoves } from './moves.js';

const CLASS_BITS = 24;

/** Weak bisimilarity does not see the steps that have no flow at an exported node. */
export type Bisimilarity = 'strong' | 'weak';

/** A system's steps with its flow spelt in variables that all the systems share. */
export type Relabelling = (system: SymbolicSystem, labels: readonly (readonly number[])[]) => Bdd;

/**
 * Bisimilarity on the reachable states of some systems together, by refinement of signatures. A state's
 * signature is its class and the set of its flows, each with a class that the flow leads to. The manager must not sift.
 */
export class Bisimulation {
  readonly manager: Manager;
  /** By round, then by system: the relation between states and the numbers of their classes. */
  rounds: Bdd[][] = [];
  readonly moves: readonly StrongMoves[];
  readonly labels: readonly number[];
  readonly digits: readonly number[];
  classCount = 1;
  private readonly isOwnClass: number;

  constructor(
    readonly systems: readonly SymbolicSystem[],
    labelCount: number,
    relabel: Relabelling,
    bisimilarity: Bisimilarity = 'strong',
  ) {
    const [{ manager, labels }] = systems;
    this.manager = manager;
    const stateCount = systems.reduce((count, { reachable, now }) => count + reachable.count(now), 0n);
    [this.isOwnClass] = manager.addVariables(1);
    const codes = labels.map(() => manager.addVariables(widthFor(labelCount)));
    this.labels = codes.flat();
    this.digits = manager.addVariables(Math.min(CLASS_BITS, stateCount.toString(2).length));
    const Moves = bisimilarity === 'weak' ? WeakMoves : StrongMoves;
    this.moves = systems.map(
      system =>
        new Moves(
          system,
          manager.scope(() => relabel(system, codes).and(system.reachable)),
          this.labels,
        ),
    );
  }

  /** Refines to bisimilarity itself, from a first partition that spares most rounds. */
  refineFully(): this {
    this.rounds = [this.classified(() => this.repetitions())];
    return this.refine(() => false);
  }

  /** Refines from one class, so that round n has the states together that n moves cannot tell apart. */
  refineStepwise(isEnough: () => boolean): this {
    this.rounds = [this.classified(() => this.systems.map(({ reachable }) => reachable))];
    return this.refine(isEnough);
  }

  private refine(isEnough: () => boolean): this {
    const { manager } = this;
    for (let before = 0; before < this.classCount && !isEnough();) {
      before = this.classCount;
      this.rounds.push(
        this.classified(() =>
          this.rounds
            .at(-1)!
            .map((classes, side) => manager.variable(this.isOwnClass).ite(classes, this.moves[side].into(classes))),
        ),
      );
    }
    return this;
  }

  private classified(signaturesOf: () => Bdd[]): Bdd[] {
    const numbers = new Map<number, number>();
    const classes = this.manager.scope(() =>
      signaturesOf().map(signatures => signatures.classify(this.isOwnClass, this.digits, numbers)),
    );
    if (numbers.size > 2 ** CLASS_BITS) throw new OutOfBudget('there are too many classes');
    this.classCount = numbers.size;
    return classes;
  }

  /** How many times in a row each state can repeat each flow. Bisimilar states agree in that, and it is cheap to find. */
  private repetitions(): Bdd[] {
    const { manager, systems, digits } = this;
    const start = systems.map(({ reachable }) => reachable);
    return manager.iterate(
      { length: 0, able: start, signatures: start.map(states => states.and(spelling(manager, digits, 0))) },
      ({ length, able, signatures }) => {
        const longer = able.map((states, side) => this.moves[side].into(states));
        if (length + 1 >= 2 ** digits.length || longer.every((states, side) => states.equals(able[side])))
          return undefined;
        return {
          length: length + 1,
          able: longer,
          signatures: signatures.map((own, side) => own.or(longer[side].and(spelling(manager, digits, length + 1)))),
        };
      },
    ).signatures;
  }

  /** By system, in the last round. */
  initialClasses(): Bdd[] {
    return this.systems.map(({ initial }, side) => this.classesOf(initial, side, this.rounds.length - 1));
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
