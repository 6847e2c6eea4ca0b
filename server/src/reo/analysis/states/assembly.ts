import { compareValues, range } from '../../../core/collections.js';
import type { Factor, Group, Pool } from '../../../groups/group.js';
import type { Direction } from '../../model.js';
import type { Netlist } from '../circuit/netlist.js';
import type { Plug } from './step-search.js';

export interface Attachment {
  readonly node: number;
  readonly direction: Direction;
}

/** Part of a netlist, in which each pool of interchangeable blocks has become a single member. */
export interface Assembly {
  readonly members: readonly Member[];
  /** Where it meets nodes that are not its own. All its ends on one side of such a node make one port. */
  readonly ports: readonly Attachment[];
  /** The symmetries that no pool accounts for. They move only members that are instances. */
  readonly residual: Group;
}

export type Member = InstanceMember | PoolMember;

export interface InstanceMember {
  readonly kind: 'instance';
  readonly instance: number;
  readonly ports: readonly Attachment[];
}

export interface PoolMember {
  readonly kind: 'pool';
  /** The instances of each copy. */
  readonly copies: readonly (readonly number[])[];
  /** The first copy. */
  readonly block: Assembly;
  readonly ports: readonly Attachment[];
}

export class Assembler {
  private readonly instancesAtNode: number[][];
  private readonly exported: Set<number>;

  constructor(
    private readonly netlist: Netlist,
    private readonly isWorthCounting: (pool: PoolMember) => boolean = () => true,
  ) {
    this.instancesAtNode = netlist.nodes.map(() => []);
    netlist.instances.forEach(({ nodes }, instance) =>
      nodes.forEach(node => this.instancesAtNode[node].push(instance)),
    );
    this.exported = new Set(netlist.ends.map(end => end.node));
  }

  /** `uncounted` are further factors, which stay residual whatever their shape. */
  whole(group: Group, uncounted: Group = []): Assembly {
    const assembly = this.assemble(range(this.netlist.instances.length), group, []);
    return { ...assembly, residual: [...assembly.residual, ...uncounted] };
  }

  /** The instances as one block, which shares the nodes that anything else uses. */
  block(instances: readonly number[], group: Group): Assembly {
    const own = new Set(instances);
    const ports = new Map<string, Attachment>();
    for (const port of instances.flatMap(instance => portsOf(this.netlist, instance))) {
      const isShared = this.exported.has(port.node) || this.instancesAtNode[port.node].some(other => !own.has(other));
      if (isShared) ports.set(`${port.direction} ${port.node}`, port);
    }
    return this.assemble(
      instances,
      group,
      [...ports.values()].sort((a, b) => compareValues(b.direction, a.direction)),
    );
  }

  /** The instances outside a pool that have a port for each copy. A pool that has none hangs on shared nodes alone. */
  hubsOf({ copies }: Pool): number[] {
    const own = new Set(copies[0]);
    const nodes = [...own].map(vertex => vertex - this.netlist.instances.length);
    return [...new Set(nodes.flatMap(node => this.instancesAtNode[node] ?? []))].filter(instance => !own.has(instance));
  }

  instancesAmong(vertices: Iterable<number>): number[] {
    return [...vertices].filter(vertex => vertex < this.netlist.instances.length);
  }

  private assemble(instances: readonly number[], group: Group, ports: readonly Attachment[]): Assembly {
    const pools: PoolMember[] = [];
    const residual: Factor[] = [];
    for (const factor of group) {
      const pool = factor.kind === 'pool' ? this.counted(factor) : undefined;
      if (pool) pools.push(pool);
      else residual.push(factor);
    }
    const pooled = new Set(pools.flatMap(pool => pool.copies.flat()));
    const singles = instances.filter(instance => !pooled.has(instance));
    return {
      members: [
        ...pools,
        ...singles.map((instance): Member => ({ kind: 'instance', instance, ports: portsOf(this.netlist, instance) })),
      ],
      ports,
      residual,
    };
  }

  private counted(pool: Pool): PoolMember | undefined {
    if (this.hubsOf(pool).length > 0) return undefined;
    const copies = pool.copies.map(copy => this.instancesAmong(copy));
    if (copies[0].length === 0) return undefined;
    const block = this.block(copies[0], pool.inner);
    const member: PoolMember = { kind: 'pool', copies, block, ports: block.ports };
    return this.isWorthCounting(member) ? member : undefined;
  }
}

export function portsOf({ instances }: Netlist, instance: number): Attachment[] {
  const { component, nodes } = instances[instance];
  return component.ends.map(({ direction }, port) => ({ node: nodes[port], direction }));
}

export function roleAt(netlist: Netlist, port: Attachment): Plug['role'] {
  return port.direction === 'sink' ? 'writes' : isBroadcast(netlist, port) ? 'reads with all' : 'reads alone';
}

/** For a search of the unreduced circuit: by instance, then by port. */
export function plugsOf(netlist: Netlist): Plug[][] {
  return netlist.instances.map((_, instance) =>
    portsOf(netlist, instance).map(port => ({ node: port.node, role: roleAt(netlist, port) })),
  );
}

/** Whether every reader must take what the node passes on. At any other port, one end takes part. */
export function isBroadcast({ nodes }: Netlist, { node, direction }: Attachment): boolean {
  return direction === 'source' && nodes[node].kind === 'replicate';
}
