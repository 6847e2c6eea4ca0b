// Gives the shapes and links of a scene their ids, words and spans.
import { getOrAdd, groupBy, unique } from '../../core/collections.js';
import type { Diagram, Frame, Link, Mark, Shape } from '../../core/picture.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import { shapesOf } from '../../groups/shape.js';
import type { Subject } from '../analysis/built-model.js';
import { instanceName, placementName, type Netlist, type Placement } from '../analysis/circuit/netlist.js';
import type { Symmetry } from '../analysis/symmetry/detect.js';
import { textOfValue } from '../analysis/values/value.js';
import type { Folding } from './circuit-folding.js';
import type { CircuitMarks } from './circuit-marks.js';
import { commonName, inBrief, nameWithin, spansOfNode, spansOfPart } from './circuit-names.js';
import type { Oddity } from './circuit-oddities.js';
import { OrbitLegend } from './circuit-orbits.js';
import { pathTo, type Nest, type Region } from './circuit-regions.js';
import { framesOf, type Line, type Scene, type Spot } from './circuit-scene.js';

type Words = Omit<Mark, 'id'>;
type Item = Spot | Line | Region;

const MOST_SPANS = 200;

export class CircuitDiagram {
  private readonly netlist: Netlist;
  private readonly legend: OrbitLegend;
  private readonly hasRing: boolean;
  private readonly frames: ReadonlySet<Region>;
  private readonly ids = new Map<Item, string>();
  private readonly boxes = new Map<Spot, Shape>();
  private readonly uses = new Map<string, number>();
  private readonly odditiesAt: Map<Item, (readonly [number, Oddity])[]>;
  private readonly exports: Map<number, Netlist['ends'][number][]>;
  private readonly endCounts: Record<'source' | 'sink', Int32Array>;

  constructor(
    private readonly subject: Subject,
    symmetry: Symmetry,
    private readonly folding: Folding,
    private readonly scene: Scene,
    oddities: ReadonlyMap<number, Oddity>,
  ) {
    const { instances, nodes, ends } = (this.netlist = symmetry.netlist);
    this.legend = new OrbitLegend(symmetry);
    this.hasRing = shapesOf(symmetry.groupWithInterface, symmetry.isStateful).some(({ kind }) => kind.endsWith('ring'));
    this.frames = new Set(framesOf(scene));
    this.odditiesAt = groupBy(oddities, ([vertex]) => scene.showing(vertex));
    this.exports = groupBy(ends, end => end.node);
    this.endCounts = { source: new Int32Array(nodes.length), sink: new Int32Array(nodes.length) };
    for (const { component, nodes: own } of instances)
      own.forEach((node, port) => this.endCounts[component.ends[port].direction][node]++);
  }

  get marks(): CircuitMarks {
    const { scene, netlist } = this;
    return {
      ofInstance: instance => [this.idOf(scene.showing(instance))],
      ofNode: node => [this.idOf(scene.showing(netlist.instances.length + node))],
      ofPort: (instance, port) => scene.leadOf(instance, port).map(item => this.idOf(item)),
    };
  }

  diagram(): Diagram {
    const { spots, lines } = this.scene;
    const outerOf = new Map(
      spots.flatMap(({ nest }) => nest.map((region, at) => [region, nest.slice(0, at)] as const)),
    );
    const shapes = spots.map(spot => this.flagged(spot, this.shape(spot)));
    const links = lines.map(line => this.flagged(line, this.link(line)));
    const frames = [...outerOf].map(([region, outer]) => this.frame(region, outer));
    const isRing = this.hasRing && frames.length === 0 && shapes.every(({ copies }) => copies === undefined);
    return { kind: 'diagram', flow: isRing ? 'ring' : 'right', shapes, links, frames, orbits: this.legend.entries };
  }

  private shape(spot: Spot): Shape {
    const place = { id: this.idOf(spot), frame: this.frameOf(spot.nest) };
    switch (spot.kind) {
      case 'node':
        return { ...place, ...this.node(spot.vertex, spot.nest) };
      case 'relay': {
        const node = this.netlist.nodes[spot.node];
        const description = `Where the channels in this frame join ${node.name()}.`;
        const spans = spansOfNode(node, this.subject).slice(0, MOST_SPANS);
        return { ...place, kind: spot.isRoute ? 'route-node' : 'node', label: [], description, spans };
      }
      case 'component':
        return { ...place, kind: 'component', ...this.instance(spot.vertex, spot.nest) };
      case 'closed':
        return { ...place, kind: 'sub-circuit', ...this.circuit(spot.region, spot.nest) };
      case 'glue':
        return { ...place, kind: 'sub-circuit', ...this.glue() };
      case 'cut': {
        const count = this.netlist.instances.filter((_, instance) => this.scene.showing(instance) === spot).length;
        const left = counted(count, 'more instance');
        const spans = spansOfPart(undefined, this.subject);
        return { ...place, kind: 'cut', label: [left], description: `${left}, not drawn.`, spans };
      }
    }
  }

  private link(line: Line): Link {
    const place = { id: this.idOf(line), from: this.idOf(line.from), to: this.idOf(line.to) };
    if (line.kind === 'tie')
      return { ...place, kind: 'tie', label: [], description: 'Joined to what is not drawn.', spans: [] };
    if (line.kind === 'wire') {
      const ports = unique(line.ports);
      const box = getOrAdd(this.boxes, line.box, () => this.shape(line.box));
      const description =
        line.box.kind === 'relay'
          ? box.description
          : `${ports.length > 1 ? 'Ports' : 'Port'} ${inBrief(ports)} of ${box.label[0]}.`;
      const names = ports.length > 2 ? [inBrief(ports, 2)] : ports;
      return { ...place, kind: 'wire', label: line.isLabelled ? names : [], description, spans: box.spans };
    }
    const { from, to, channel, vertex, nest } = line;
    const words = this.instance(vertex, from.nest.length > to.nest.length ? from.nest : to.nest);
    const { component, placement } = this.netlist.instances[vertex];
    const [argument] = component.prototype?.arguments.map(textOfValue) ?? [];
    const isNamed = placement?.part.variable !== undefined && (channel.endsWith('fifo') || this.odditiesAt.has(line));
    // An open sub-circuit with no shape inside has no frame, so its channels close it.
    const unframed = nest.findLast(region => region.placement && !this.frames.has(region))?.placement;
    return {
      ...place,
      ...words,
      kind: channel,
      label: [...(isNamed ? [words.label[0]] : []), ...(channel === 'filter' ? [argument] : [])],
      ...(channel === 'full-fifo' && { sign: argument }),
      ...(unframed && { opens: placementName(unframed), isOpen: true }),
    };
  }

  private frame(region: Region, outer: Nest): Frame {
    const place = { id: this.idOf(region), parent: this.frameOf(outer) };
    if (!region.pool) {
      const words = this.circuit(region, outer);
      return { ...place, ...words, label: [words.label.join(': ')], isOpen: true };
    }
    const { drawn, copies } = region.pool;
    const instances = [...drawn].flatMap(vertex => this.netlist.instances[vertex] ?? []);
    return {
      ...place,
      label: [],
      description: `One of ${formatCount(copies)} interchangeable copies: ${inBrief(instances.map(instanceName))}.`,
      spans: this.spansOf(instances.slice(0, 1).map(({ placement }) => placement)),
      ...copiesIn(region.total, outer),
    };
  }

  private instance(vertex: number, nest: Nest): Words {
    const members = this.folding.members.get(vertex)!.map(member => this.netlist.instances[member]);
    const { component, placement, feeds } = this.netlist.instances[vertex];
    const type = component.prototype ? textOfValue(component.prototype) : 'SYNC';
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

  private circuit({ placement, total, instances }: Region, outer: Nest): Words {
    const { standIn } = this.folding;
    const own = new Set(instances);
    const mates = total === 1 ? [] : this.legend.matesOf(placement!);
    const members = unique([placement!, ...mates.filter(mate => own.has(standIn[mate.firstInstance]))]);
    const type = textOfValue(placement!.part.prototype);
    return {
      label: this.labelOf(members, type, outer),
      description: `${inBrief(members.map(placementName))}: the circuit ${type}, of ${counted(instances.length, 'instance')}.`,
      spans: this.spansOf(members),
      orbit: this.legend.ofCircuit(placement!),
      opens: placementName(placement!),
      ...copiesIn(total, outer),
    };
  }

  private node(vertex: number, nest: Nest): Words & Pick<Shape, 'kind' | 'isBoundary'> {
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

  private glue(): Words {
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

  private flagged<T extends Mark>(item: Spot | Line, mark: T): T {
    const oddities = unique(this.odditiesAt.get(item)?.map(([, oddity]) => oddity) ?? []);
    if (oddities.length === 0) return mark;
    const messages = unique(oddities.map(({ message }) => message));
    const isSaid = item.kind !== 'closed' && item.kind !== 'glue' && messages[0].startsWith(`${mark.label[0]} is `);
    return {
      ...mark,
      isOdd: true,
      description: (isSaid ? messages : [mark.description, ...messages]).join(' '),
      spans: unique([...oddities.map(({ span }) => span), ...mark.spans]),
    };
  }

  private frameOf(nest: Nest): string | undefined {
    return nest.length > 0 ? this.idOf(nest.at(-1)!) : undefined;
  }

  private idOf(item: Item): string {
    return getOrAdd(this.ids, item, () => {
      const stem = this.stemOf(item);
      const uses = (this.uses.get(stem) ?? 0) + 1;
      this.uses.set(stem, uses);
      return uses === 1 ? stem : `${stem} (${uses})`;
    });
  }

  /** A sub-circuit keeps its id when it is opened. */
  private stemOf(item: Item): string {
    const { instances, nodes } = this.netlist;
    if (!('kind' in item))
      return item.placement
        ? `part ${placementName(item.placement)}`
        : `pool ${instanceName(instances[this.folding.standIn[item.instances[0]]])}`;
    switch (item.kind) {
      case 'node':
        return `node ${nodes[item.vertex - instances.length].name()}`;
      case 'component':
      case 'channel':
        return `part ${instanceName(instances[item.vertex])}`;
      case 'relay':
        return `${this.frameOf(item.nest)} at ${nodes[item.node].name()}`;
      case 'closed':
        return this.stemOf(item.region);
      case 'wire':
      case 'tie':
        return `${this.idOf(item.from)} > ${this.idOf(item.to)}`;
      default:
        return item.kind;
    }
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
