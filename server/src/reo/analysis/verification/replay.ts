import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { SILENT, type Move } from '../automaton.js';
import { plugsOf } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { StepSearch, type FoundStep } from '../states/step-search.js';
import type { ConcreteState } from '../symbolic/unit.js';

/** Checks steps on the unreduced circuit, instance by instance. It uses neither diagrams nor symmetry. */
export class Replayer {
  private readonly search: StepSearch;
  private readonly budget: Budget;

  constructor(private readonly builder: QuotientBuilder) {
    const { netlist } = builder;
    this.budget = builder.budget;
    this.search = new StepSearch(plugsOf(netlist), netlist.nodes.length);
  }

  isInitial(state: ConcreteState): boolean {
    return state.every((own, instance) => this.builder.automatonOf(instance).initialStates(this.budget).includes(own));
  }

  isDeadlock(state: ConcreteState): boolean {
    let canMove = false;
    this.search.run(
      instance => this.movesOf(instance, state),
      this.budget,
      () => (canMove = true),
    );
    return !canMove;
  }

  /** The data at all nodes in such a step, if the circuit has one. `label` has a datum or SILENT for each exported node. */
  flowOfStep(from: ConcreteState, label: readonly number[], to: ConcreteState): Int32Array | undefined {
    const step = this.stepBetween(from, label, to);
    return step && Int32Array.from(this.builder.netlist.nodes, (_, node) => step.data.get(node) ?? SILENT);
  }

  /** The same step, with the move of each instance. */
  stepBetween(from: ConcreteState, label: readonly number[], to: ConcreteState): FoundStep | undefined {
    const wanted = new Map(this.builder.netlist.ends.map(({ node }, end) => [node, label[end] ?? SILENT]));
    const changed = range(from.length).filter(instance => from[instance] !== to[instance]);
    const step = this.search.findStep(
      instance => this.movesOf(instance, from).filter(({ next }) => next === to[instance]),
      changed,
      wanted,
      this.budget,
    );
    const fired = [...wanted].filter(([, datum]) => datum !== SILENT);
    return step && { moves: step.moves, data: new Map([...step.data, ...fired]) };
  }

  private movesOf(instance: number, state: ConcreteState): readonly Move[] {
    return this.builder.automatonOf(instance).movesFrom(state[instance], this.budget);
  }
}
