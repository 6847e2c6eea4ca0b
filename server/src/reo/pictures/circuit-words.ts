// The labels, descriptions and spans of a circuit's parts and nodes. Each may stand for all that was folded onto it.
import { groupBy, unique } from '../../core/collections.js';
import type { Mark, Shape } from '../../core/picture.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { instanceName, placementName, type Netlist, type Placement } from '../analysis/circuit/netlist.js';
import type { Folding } from './circuit-folding.js';
import { commonName, commonTypes, inBrief, nameWithin, spansOfNode, spansOfPart } from './circuit-names.js';
import type { OrbitLegend } from './circuit-orbits.js';
import { pathTo, type Nest, type Region } from './circuit-regions.js';

type Words = Omit<Mark, 'id'>;

const MOST_SPANS = 200;

export class CircuitWords {
  private readonly exports: Map<number, Netlist['ends'][number][]>;
  private readonly endCounts: Record<'source' | 'sink', Int32Array>;

  constructor(
    private readonly subject: Subject,
    private readonly netlist: Netlist,
    private readonly folding: Folding,
    private readonly legend: OrbitLegend,
  ) {
    const { instances, nodes, ends } = netlist;
    this.exports = groupBy(ends, end => end.node);
    this.endCounts = { source: new Int32Array(nodes.length), sink: new Int32Array(nodes.length) };
    for (const { component, nodes: own } of instances)
      own.forEach((node, port) => this.endCounts[component.ends[port].direction][node]++);
  }

  instance(vertex: number, nest: Nest): Words {
    const members = this.folding.members.get(vertex)!.map(member => this.netlist.instances[member]);
    const { component, placement, feeds } = this.netlist.instances[vertex];
    const [type] = component.prototype
      ? commonTypes([component.prototype, ...members.flatMap(own => own.component.prototype ?? [])])
      : ['SYNC'];
    return {
      label: this.labelOf(
        members.flatMap(member => member.placement ?? []),
        type,
        nest,
      ),
      description: placement
        ? `${inBrief(members.map(instanceName))}: ${type}.`
        : `The way into ${placementName(feeds!)}, whose node shares out data differently from the one outside.`,
      spans: this.spansOf(members.map(member => member.placement ?? member.feeds)),
      orbit: this.legend.ofInstance(vertex),
      ...copiesIn(members.length, nest),
    };
  }

  circuit({ placement, total, instances }: Region, outer: Nest): Words {
    const { standIn } = this.folding;
    const own = new Set(instances);
    const mates = total === 1 ? [] : this.legend.matesOf(placement!);
    const members = unique([placement!, ...mates.filter(mate => own.has(standIn[mate.firstInstance]))]);
    const [type] = commonTypes(members.map(({ part }) => part.prototype));
    return {
      label: this.labelOf(members, type, outer),
      description: `${inBrief(members.map(placementName))}: the circuit ${type}, of ${counted(instances.length, 'instance')}.`,
      spans: this.spansOf(members),
      orbit: this.legend.ofCircuit(placement!),
      opens: placementName(placement!),
      ...copiesIn(total, outer),
    };
  }

  node(vertex: number, nest: Nest): Words & Pick<Shape, 'kind' | 'isBoundary'> {
    const { instances, nodes } = this.netlist;
    const node = vertex - instances.length;
    const members = this.folding.members.get(vertex)!.map(member => member - instances.length);
    const [end] = this.exports.get(node) ?? [];
    const [readers, writers] = [this.endCounts.source[node], this.endCounts.sink[node]];
    const { kind } = nodes[node];
    const isOpen = !end && (readers === 0 || writers === 0);
    const namesOf = (member: number, depth: number): string[] => {
      const { own, home } = nodes[member];
      const named = own?.name === undefined ? [] : [[...nameWithin(home, depth), own.name].join('.')];
      return this.exports.get(member)?.map(({ name }) => name) ?? named;
    };
    const names = members.flatMap(member => namesOf(member, depthOf(nest)));
    const role = end ? `, exported as a ${end.direction}` : isOpen ? ', open: the environment may use it unseen' : '';
    return {
      kind: isOpen && (kind === 'replicate' || readers < 2) ? 'open-end' : kind === 'route' ? 'route-node' : 'node',
      label: names.length === 0 ? [] : [members.length > 1 ? commonName(names) : names.join(', ')],
      description: `${inBrief(members.map(member => nodes[member].name()))}: a ${kind} node${role}.`,
      spans: unique(members.flatMap(member => spansOfNode(nodes[member], this.subject))).slice(0, MOST_SPANS),
      ...(end && { isBoundary: true }),
      ...copiesIn(members.length, nest),
    };
  }

  relay(at: number): Words {
    const node = this.netlist.nodes[at];
    return {
      label: [],
      description: `Where the channels in this frame join ${node.name()}.`,
      spans: spansOfNode(node, this.subject).slice(0, MOST_SPANS),
    };
  }

  pool({ drawn, copies }: NonNullable<Region['pool']>, total: number, outer: Nest): Words {
    const instances = [...drawn].flatMap(vertex => this.netlist.instances[vertex] ?? []);
    return {
      label: [],
      description: `One of ${formatCount(copies)} interchangeable copies: ${inBrief(instances.map(instanceName))}.`,
      spans: this.spansOf(instances.slice(0, 1).map(({ placement }) => placement)),
      ...copiesIn(total, outer),
    };
  }

  glue(): Words {
    const instances = [...this.folding.glue].sort((a, b) => a - b).flatMap(at => this.netlist.instances[at] ?? []);
    const kinds = [...groupBy(instances, ({ component }) => component.prototype?.declaration.name.text ?? 'SYNC')].map(
      ([type, { length }]) => `${formatCount(length)} × ${type}`,
    );
    const held = kinds.length > 0 ? listed(kinds) : 'nodes';
    return {
      label: ['glue', ...(kinds.length > 3 ? [counted(instances.length, 'instance')] : kinds)],
      description: `Wiring of ${held} that is not symmetric, but is proved to treat the copies alike.`,
      spans: this.spansOf(instances.length > 0 ? instances.map(own => own.placement ?? own.feeds) : [undefined]),
    };
  }

  /** The name, if the user gave one, and the type. */
  private labelOf(members: readonly Placement[], type: string, nest: Nest): string[] {
    const named = members.filter(({ part }) => part.variable !== undefined);
    const nameOf = (member: Placement): string => nameWithin(member, depthOf(nest)).join('.') || member.part.name;
    return named.length > 0 ? [commonName(named.map(nameOf)), type] : [type];
  }

  private spansOf(members: readonly (Placement | undefined)[]): Mark['spans'] {
    return unique(members.flatMap(member => spansOfPart(member, this.subject))).slice(0, MOST_SPANS);
  }
}

/** How deep the innermost framed sub-circuit lies. Names inside it leave out that much. */
function depthOf(nest: Nest): number {
  return pathTo(nest.findLast(({ placement }) => placement)?.placement).length;
}

/** What the frames around a mark do not already count. */
function copiesIn(total: number, nest: Nest): Pick<Mark, 'copies'> {
  const copies = total / (nest.at(-1)?.total ?? 1);
  return copies > 1 ? { copies: formatCount(copies) } : {};
}
