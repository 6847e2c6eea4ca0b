import type { Budget } from '../../../core/budget.js';
import { getOrAdd, Numbering } from '../../../core/collections.js';
import { canonicaliserOf } from '../../../groups/canonical.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import { isBroadcast, type Assembly, type Attachment, type Member } from './assembly.js';
import { CountedPool } from './counted-pool.js';
import { Network } from './network.js';
import type { Detail, Quotient } from './quotient.js';
import type { Plug } from './step-search.js';

/** Builds the automaton of an assembly from the inside out. */
export class QuotientBuilder {
  /** Instances that behave alike share one automaton, so that their states can be compared. */
  private readonly automata = new Map<string, ModuleAutomaton>();

  constructor(
    private readonly netlist: Netlist,
    private readonly detail: Detail,
    private readonly budget: Budget,
  ) {}

  /** Numbers states as a census does, and gives the values of the instance's own variables. */
  automatonOf(instance: number): ModuleAutomaton {
    const { component } = this.netlist.instances[instance];
    const { isTabulated, automaton, key } = behaviourOf(component, this.budget);
    return isTabulated ? automaton : getOrAdd(this.automata, key, () => new ModuleAutomaton(component));
  }

  network({ members, ports, residual }: Assembly): Network {
    const shared = new Set(ports.map(port => port.node));
    const nodes = new Numbering<string>();
    const numberOf = ({ node, direction }: Attachment): number =>
      nodes.of(shared.has(node) ? `${node} ${direction}` : `${node}`);
    ports.forEach(numberOf);
    const built = members
      .map(member => ({ member, quotient: this.member(member) }))
      .sort((a, b) => Number(b.quotient.isStateful) - Number(a.quotient.isStateful));
    const plugs = built.map(({ member }) =>
      member.ports.map((port): Plug => ({
        node: numberOf(port),
        role: port.direction === 'sink' ? 'writes' : isBroadcast(this.netlist, port) ? 'reads with all' : 'reads alone',
      })),
    );
    const places = new Map(
      built.flatMap(({ member, quotient }, place) =>
        member.kind === 'instance' && quotient.isStateful ? [[member.instance, place]] : [],
      ),
    );
    const canonicaliser = canonicaliserOf(residual, vertex => places.get(vertex), this.budget);
    return new Network(
      {
        members: built.map(({ quotient }) => quotient),
        plugs,
        nodeCount: nodes.size,
        portCount: ports.length,
        canonicaliser,
      },
      this.detail,
    );
  }

  private member(member: Member): Quotient {
    const { netlist } = this;
    if (member.kind === 'pool') {
      return new CountedPool(
        this.network(member.block),
        member.copies.length,
        member.ports.map(port => isBroadcast(netlist, port)),
        netlist.dataCount,
        this.detail,
      );
    }
    const { instance } = member;
    const automaton = this.automatonOf(instance);
    return {
      isStateful: behaviourOf(netlist.instances[instance].component, this.budget).isStateful,
      get stateCount(): number {
        return automaton.stateCount;
      },
      initialStates: budget => automaton.initialStates(budget),
      movesFrom: (state, budget) => automaton.movesFrom(state, budget),
      weightOf: () => 1n,
      census: state => [{ instance, state, count: 1 }],
    };
  }
}
