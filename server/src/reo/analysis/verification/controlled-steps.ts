import { getOrAdd, range } from '../../../core/collections.js';
import type { Move } from '../automaton.js';
import { Assembler } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Network } from '../states/network.js';
import type { ConcreteState } from '../symbolic/unit.js';

/** The steps of the unreduced circuit in which one instance, the control, is held to given moves. */
export class ControlledSteps {
  private readonly networks = new Map<string, Network>();
  private readonly free: Network;
  private readonly members: readonly number[];

  constructor(
    private readonly control: number,
    private readonly builder: QuotientBuilder,
  ) {
    this.free = this.networkWith(undefined);
    this.free.initialStates(builder.budget);
    this.members = this.free.census(0).map(({ instance }) => instance);
  }

  initialStates(): ConcreteState[] {
    return this.free.initialStates(this.builder.budget).map(number => this.stateOf(this.free, number));
  }

  /** `undefined` among the moves lets the control stay idle. */
  from(
    state: ConcreteState,
    moves: readonly (Move | undefined)[],
  ): { flow: readonly number[]; state: ConcreteState }[] {
    const network = getOrAdd(
      this.networks,
      moves.map(move => (move ? `${move.next}:${move.flow.join()}` : 'idle')).join(' '),
      () => this.networkWith(moves),
    );
    const steps = network.movesFrom(
      network.stateOf(this.members.map(instance => state[instance])),
      this.builder.budget,
    );
    return steps.map(({ flow, next }) => ({ flow, state: this.stateOf(network, next) }));
  }

  private networkWith(moves: readonly (Move | undefined)[] | undefined): Network {
    const { netlist } = this.builder;
    const whole = { ...new Assembler(netlist).whole([]), ports: netlist.ends };
    return this.builder.network(
      whole,
      moves && {
        instance: this.control,
        moves: moves.filter(move => move !== undefined),
        mustMove: !moves.includes(undefined),
      },
    );
  }

  private stateOf(network: Network, number: number): ConcreteState {
    const state = range(this.builder.netlist.instances.length).map(() => 0);
    for (const tally of network.census(number)) state[tally.instance] = tally.state;
    return state;
  }
}
