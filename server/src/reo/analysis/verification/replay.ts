import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { SILENT, type Move } from '../automaton.js';
import { portsOf, roleAt } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { StepSearch } from '../states/step-search.js';
import type { ConcreteState } from '../symbolic/unit.js';

/** Checks steps on the unreduced circuit, instance by instance. It uses neither diagrams nor symmetry. */
export class Replayer {
  private readonly search: StepSearch;
  private readonly budget: Budget;

  constructor(private readonly builder: QuotientBuilder) {
    const { netlist } = builder;
    this.budget = builder.budget;
    const plugs = netlist.instances.map((_, instance) =>
      portsOf(netlist, instance).map(port => ({ node: port.node, role: roleAt(netlist, port) })),
    );
    this.search = new StepSearch(plugs, netlist.nodes.length);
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
    const wanted = new Map(this.builder.netlist.ends.map(({ node }, end) => [node, label[end] ?? SILENT]));
    const changed = range(from.length).filter(instance => from[instance] !== to[instance]);
    const data = this.search.findStep(
      instance => this.movesOf(instance, from).filter(({ next }) => next === to[instance]),
      changed,
      wanted,
      this.budget,
    );
    if (data) for (const [node, datum] of wanted) data[node] = datum;
    return data;
  }

  private movesOf(instance: number, state: ConcreteState): readonly Move[] {
    return this.builder.automatonOf(instance).movesFrom(state[instance], this.budget);
  }
}
