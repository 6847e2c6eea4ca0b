import type { Budget } from '../../../core/budget.js';
import { Numbering } from '../../../core/collections.js';
import { canonicaliserOf } from '../../../groups/canonical.js';
import type { Move } from '../automaton.js';
import { Automata } from '../circuit/automata.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import { isBroadcast, roleAt, type Assembly, type Attachment, type Member } from './assembly.js';
import { CountedPool } from './counted-pool.js';
import { Network } from './network.js';
import type { Detail, Quotient } from './quotient.js';

/** An instance that may make only these moves, whatever its state. */
interface Held {
  readonly instance: number;
  readonly moves: readonly Move[];
  readonly mustMove: boolean;
}

/** Builds the automaton of an assembly from the inside out. */
export class QuotientBuilder extends Automata {
  constructor(
    netlist: Netlist,
    private readonly detail: Detail,
    budget: Budget,
    automata?: Map<string, ModuleAutomaton>,
  ) {
    super(netlist, budget, automata);
  }

  /** The same states, with moves in another detail. */
  withDetail(detail: Detail, budget: Budget = this.budget): QuotientBuilder {
    return new QuotientBuilder(this.netlist, detail, budget, this.automata);
  }

  /** The same states, for the same instances with other nodes exported. */
  forNetlist(netlist: Netlist): QuotientBuilder {
    return new QuotientBuilder(netlist, this.detail, this.budget, this.automata);
  }

  network({ members, ports, residual }: Assembly, held?: Held): Network {
    const shared = new Set(ports.map(port => port.node));
    const nodes = new Numbering<string>();
    const numberOf = ({ node, direction }: Attachment): number =>
      nodes.of(shared.has(node) ? `${node} ${direction}` : `${node}`);
    ports.forEach(numberOf);
    const built = members
      .map(member => ({ member, quotient: this.member(member, held) }))
      .sort((a, b) => Number(b.quotient.isStateful) - Number(a.quotient.isStateful));
    const plugs = built.map(({ member }) =>
      member.ports.map(port => ({ node: numberOf(port), role: roleAt(this.netlist, port) })),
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
        mustMove: held?.mustMove
          ? built.findIndex(({ member }) => member.kind === 'instance' && member.instance === held.instance)
          : undefined,
      },
      this.detail,
    );
  }

  private member(member: Member, held: Held | undefined): Quotient {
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
      movesFrom: (state, budget) => (held?.instance === instance ? held.moves : automaton.movesFrom(state, budget)),
      weightOf: () => 1n,
      census: state => [{ instance, state, count: 1 }],
    };
  }
}
