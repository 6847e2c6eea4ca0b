import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { ANY_DATUM, type Move } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import type { Participant } from '../verification/formula.js';
import { StepFinder, type Step } from './step-finder.js';

/** What an engine says of a step. Whatever it leaves open is searched for. */
export interface ProposedStep {
  /** The number of a datum, ANY_DATUM or SILENT: for all exported nodes, and the hidden ones that the claim reads. */
  readonly data: ReadonlyMap<number, number>;
  /** Exactly these instances move. */
  readonly movers?: readonly number[];
  /** For an engine that knows it only of some instances: whether each of those moves. */
  readonly isMoving?: ReadonlyMap<number, boolean>;
}

/** For each instance, a state of its automaton here. */
export type State = readonly number[];

const NO_DATA: ReadonlyMap<number, number> = new Map();

/** Answers questions about single states. Its automata are its own, so it shares no table with an engine. */
export class WrittenCircuit {
  readonly automata: readonly ModuleAutomaton[];
  private readonly finder: StepFinder;

  constructor(
    private readonly netlist: Netlist,
    readonly budget: Budget,
  ) {
    const byKey = new Map<string, ModuleAutomaton>();
    this.automata = netlist.instances.map(({ component }) =>
      getOrAdd(byKey, component.key, () => new ModuleAutomaton(component)),
    );
    this.finder = new StepFinder(netlist, budget);
  }

  isInitial(state: State): boolean {
    return this.netlist.instances.every(({ component: { scalars, initial } }, instance) => {
      const automaton = this.automata[instance];
      const values = automaton.valuesOf(state[instance]);
      return (
        values.length === scalars.length &&
        scalars.every(({ low, high }, at) => low <= values[at] && values[at] <= high) &&
        automaton.holds(initial, state[instance])
      );
    });
  }

  isDeadlock(state: State): boolean {
    return !this.finder.find({ movesOf: instance => this.movesOf(instance, state), mustMove: [], data: NO_DATA });
  }

  isEnabled(participant: Participant, state: State): boolean {
    const step = this.finder.find({
      movesOf: instance => this.movesOf(instance, state),
      mustMove: 'instance' in participant ? [participant.instance] : [],
      data: 'node' in participant ? new Map([[participant.node, ANY_DATUM]]) : NO_DATA,
    });
    return step !== undefined;
  }

  stepBetween(from: State, { data, movers, isMoving }: ProposedStep, to: State): Step | undefined {
    const exact = movers && new Set(movers);
    const isTold = (instance: number): boolean | undefined => exact?.has(instance) ?? isMoving?.get(instance);
    const mustMove: number[] = [];
    for (let instance = 0; instance < from.length; instance++)
      if (from[instance] !== to[instance] || isTold(instance)) mustMove.push(instance);
    const movesOf = (instance: number): readonly Move[] =>
      isTold(instance) === false ? [] : this.movesOf(instance, from).filter(({ next }) => next === to[instance]);
    return this.finder.find({ movesOf, mustMove, data });
  }

  private movesOf(instance: number, state: State): readonly Move[] {
    return this.automata[instance].movesFrom(state[instance], this.budget);
  }
}
