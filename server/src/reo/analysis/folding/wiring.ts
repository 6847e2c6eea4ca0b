// The nodes of the folded circuit. A shared node that carries ids keeps its datum with the id erased, and gets a
// companion in each copy, which fires along with it when the id is that copy's.
import { getOrAdd, range } from '../../../core/collections.js';
import { ANY_DATUM } from '../automaton.js';
import { stemOf } from '../ids/slots.js';
import { Unfoldable, type Copies, type Copy } from './copies.js';
import type { DraftNode, Port } from './draft.js';

/** What stands for one port of an instance. */
export interface FoldedPort {
  readonly port: Port;
  /** By pool, the port on the companion node. */
  readonly companions: ReadonlyMap<number, Port>;
}

export interface Datum {
  /** As the first copy's. */
  readonly erased: number;
  /** The copy whose id it holds. */
  readonly owner?: Copy;
}

export class Wiring {
  private readonly nodes = new Map<string, DraftNode>();

  /** A reader may count on what the writers send, so every node with ids must have one. */
  constructor(private readonly copies: Copies) {
    const { instances, nodes, ends } = copies.circuit.netlist;
    const written = new Set(
      instances.flatMap(own => own.nodes.filter((_, port) => own.component.ends[port].direction === 'sink')),
    );
    const open = range(nodes.length).find(node => !written.has(node) && copies.poolsNamedAt(node).length > 0);
    if (open !== undefined) throw new Unfoldable(`ids come in from outside at ${nodes[open].name()}`);
    if (ends.some(({ node }) => copies.copyAtNode(node) ?? copies.poolsNamedAt(node).length > 0))
      throw new Unfoldable('an exported node tells the copies apart');
  }

  /** Corresponding nodes of the copies give the same one. */
  nodeFor(node: number): DraftNode {
    const first = this.copies.nodeIn(node, 0);
    return getOrAdd(this.nodes, `${first}`, () => {
      const { kind, name } = this.copies.circuit.netlist.nodes[first];
      return { kind, name: name(), pool: this.copies.copyAtNode(node)?.pool };
    });
  }

  portsOf(instance: number): FoldedPort[] {
    const { copies } = this;
    const { component, nodes } = copies.circuit.netlist.instances[instance];
    const ports = new Map<string, FoldedPort>();
    const seen = new Map<string, number>();
    return component.ends.map(({ name, direction }, at) => {
      const [node, side] = [nodes[at], `${direction} ${nodes[at]}`];
      // A symmetry keeps the order of the ports on one side of a node.
      seen.set(side, (seen.get(side) ?? 0) + 1);
      return getOrAdd(ports, `${direction} ${copies.nodeIn(node, 0)} ${seen.get(side)}`, () => {
        const folded = this.nodeFor(node);
        const pools = folded.pool === undefined ? copies.poolsNamedAt(node) : [];
        const companion = (pool: number): DraftNode =>
          getOrAdd(this.nodes, `${node} ${pool}`, () => ({ ...folded, pool }));
        return {
          port: { name: folded.pool === undefined ? name : stemOf(name), direction, node: folded },
          companions: new Map(pools.map(pool => [pool, { name, direction, node: companion(pool) }])),
        };
      });
    });
  }

  /** Any datum stands for itself, except where it may be an id. */
  spelt(node: number, datum: number): number[] {
    const { copies } = this;
    return datum === ANY_DATUM && copies.poolsNamedAt(node).length > 0
      ? range(copies.circuit.netlist.dataCount)
      : [datum];
  }

  /** None if it links two copies, as the id of one does at a node of another. No writer may send that, so none is read. */
  datumAt(instance: number, port: number, datum: number): Datum | undefined {
    if (datum === ANY_DATUM) return { erased: datum };
    const { copies } = this;
    const { component, nodes } = copies.circuit.netlist.instances[instance];
    const digits = copies.datumAt(nodes[port], datum);
    const [owners, home] = [copies.ownersOf(digits), copies.copyAtNode(nodes[port])];
    if (owners.every(owner => owner === (home ?? owners[0])))
      return { erased: copies.numberIn(digits, 0), owner: owners[0] };
    if (component.ends[port].direction === 'source') return undefined;
    throw new Unfoldable(`a datum at ${copies.circuit.netlist.nodes[nodes[port]].name()} links two copies`);
  }
}
