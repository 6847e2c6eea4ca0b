// Turns a scene into shapes, links and frames, each with an id that lasts through an edit.
import { getOrAdd, groupBy, unique } from '../../core/collections.js';
import type { Diagram, Frame, Link, Mark, Shape } from '../../core/picture.js';
import { counted } from '../../core/wording.js';
import { shapesOf } from '../../groups/shape.js';
import type { Subject } from '../analysis/built-model.js';
import { instanceName, placementName, type Netlist } from '../analysis/circuit/netlist.js';
import type { Groups } from '../analysis/symmetry/detect.js';
import { textOfValue } from '../analysis/values/value.js';
import type { Folding } from './circuit-folding.js';
import type { CircuitMarks } from './circuit-marks.js';
import { inBrief, spansOfPart } from './circuit-names.js';
import type { Oddity } from './circuit-oddities.js';
import { OrbitLegend } from './circuit-orbits.js';
import type { Nest, Region } from './circuit-regions.js';
import { framesOf, type Line, type Scene, type Spot } from './circuit-scene.js';
import { CircuitWords } from './circuit-words.js';

type Item = Spot | Line | Region;

export class CircuitDiagram {
  private readonly netlist: Netlist;
  private readonly legend: OrbitLegend;
  private readonly words: CircuitWords;
  private readonly hasRing: boolean;
  private readonly frames: ReadonlySet<Region>;
  private readonly ids = new Map<Item, string>();
  private readonly boxes = new Map<Spot, Shape>();
  private readonly uses = new Map<string, number>();
  private readonly odditiesAt: Map<Item, (readonly [number, Oddity])[]>;

  constructor(
    private readonly subject: Subject,
    symmetry: Groups,
    private readonly folding: Folding,
    private readonly scene: Scene,
    oddities: ReadonlyMap<number, Oddity>,
  ) {
    this.netlist = symmetry.netlist;
    this.legend = new OrbitLegend(symmetry);
    this.words = new CircuitWords(subject, this.netlist, folding, this.legend);
    this.hasRing = shapesOf(symmetry.groupWithInterface, symmetry.isStateful).some(({ kind }) => kind.endsWith('ring'));
    this.frames = new Set(framesOf(scene));
    this.odditiesAt = groupBy(oddities, ([vertex]) => scene.showing(vertex));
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
        return { ...place, ...this.words.node(spot.vertex, spot.nest) };
      case 'relay':
        return { ...place, kind: spot.isRoute ? 'route-node' : 'node', ...this.words.relay(spot.node) };
      case 'component':
        return { ...place, kind: 'component', ...this.words.instance(spot.vertex, spot.nest) };
      case 'closed':
        return { ...place, kind: 'sub-circuit', ...this.words.circuit(spot.region, spot.nest) };
      case 'glue':
        return { ...place, kind: 'sub-circuit', ...this.words.glue() };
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
    const words = this.words.instance(vertex, from.nest.length > to.nest.length ? from.nest : to.nest);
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
      const words = this.words.circuit(region, outer);
      return { ...place, ...words, label: [words.label.join(': ')], isOpen: true };
    }
    return { ...place, ...this.words.pool(region.pool, region.total, outer) };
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
