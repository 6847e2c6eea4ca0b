// The shapes and links of a circuit, before they are given words.
import { getOrAdd, unique } from '../../core/collections.js';
import type { ChannelLink } from '../../core/picture.js';
import type { Instance, Netlist, Placement } from '../analysis/circuit/netlist.js';
import type { End } from '../analysis/module/component.js';
import type { Folding } from './circuit-folding.js';
import { pathTo, type Nest, type Region, type Regions } from './circuit-regions.js';

export type Spot = { readonly nest: Nest } & (
  | { readonly kind: 'component' | 'node'; readonly vertex: number }
  | { readonly kind: 'closed'; readonly region: Region }
  | { readonly kind: 'glue' | 'cut' }
);

export type Line = { readonly from: Spot; readonly to: Spot } & (
  | { readonly kind: 'channel'; readonly channel: ChannelLink; readonly vertex: number; readonly nest: Nest }
  | { readonly kind: 'wire'; readonly box: Spot; readonly ports: string[]; readonly isLabelled: boolean }
  | { readonly kind: 'tie' }
);

export interface Scene {
  readonly spots: readonly Spot[];
  readonly lines: readonly Line[];
  /** What shows a vertex, or stands for it. */
  showing(vertex: number): Spot | Line;
  wireOf(instance: number, port: number): Line | undefined;
}

const CHANNELS = new Map<string, ChannelLink>([
  ['SYNC', 'sync'],
  ['LOSSYSYNC', 'lossy-sync'],
  ['FILTER', 'filter'],
  ['FIFO1', 'fifo'],
  ['FIFO1_FULL', 'full-fifo'],
  ['LOSSYFIFO1', 'lossy-fifo'],
  ['SYNCDRAIN', 'sync-drain'],
  ['ASYNCDRAIN', 'async-drain'],
  ['SYNCSPOUT', 'sync-spout'],
  ['ASYNCSPOUT', 'async-spout'],
]);

function channelOf({ component: { prototype } }: Instance): ChannelLink | undefined {
  if (!prototype) return 'sync';
  return prototype.declaration.isLibrary ? CHANNELS.get(prototype.declaration.name.text) : undefined;
}

export function framesOf({ spots }: Pick<Scene, 'spots'>): Region[] {
  return unique(spots.flatMap(spot => spot.nest));
}

export function markCount(scene: Scene): number {
  return scene.spots.length + scene.lines.length + framesOf(scene).length;
}

export function sceneOf(
  { instances, nodes }: Netlist,
  { standIn, members, glue }: Folding,
  { nests }: Regions,
  isOpen: (placement: Placement) => boolean,
): Scene {
  const shown = new Map<number, Spot | Line>();
  const spots = new Set<Spot>();
  const lines: Line[] = [];
  const closed = new Map<Region, Spot>();
  const wires = new Map<Spot, Map<Spot, Map<Spot, Line & { kind: 'wire' }>>>();
  const glueSpot: Spot = { kind: 'glue', nest: [] };
  const showing = (vertex: number): Spot | Line => (glue.has(vertex) ? glueSpot : shown.get(standIn[vertex])!);
  const spotOfNode = (node: number): Spot => showing(instances.length + node) as Spot;
  const closedAt = (nest: Nest): number => nest.findIndex(({ placement }) => placement && !isOpen(placement));
  const closedSpot = (nest: Nest, depth: number): Spot =>
    getOrAdd(closed, nest[depth], () => ({ kind: 'closed', region: nest[depth], nest: nest.slice(0, depth) }));
  const addWire = (box: Spot, ends: readonly End[], end: number, node: number): void => {
    const other = spotOfNode(node);
    if (other === box) return;
    const [from, to] = ends[end].direction === 'source' ? [other, box] : [box, other];
    const ofBox = getOrAdd(wires, box, () => new Map<Spot, Map<Spot, Line & { kind: 'wire' }>>());
    const leaving = getOrAdd(ofBox, from, () => new Map<Spot, Line & { kind: 'wire' }>());
    const wire = getOrAdd(leaving, to, (): Line & { kind: 'wire' } => ({
      kind: 'wire',
      from,
      to,
      box,
      ports: [],
      isLabelled:
        box.kind !== 'glue' &&
        ends.length > (box.kind === 'closed' && ends[0].direction !== ends[1]?.direction ? 2 : 1),
    }));
    if (wire.ports.push(ends[end].name) === 1) lines.push(wire);
  };

  nodes.forEach(({ home }, node) => {
    const vertex = instances.length + node;
    if (standIn[vertex] !== vertex || glue.has(vertex)) return;
    const nest = nests.get(vertex) ?? [];
    const holds = ({ placement, pool, total }: Region): boolean =>
      members.get(vertex)!.length % total === 0 &&
      (pool ? pool.drawn.has(vertex) : pathTo(home).length >= pathTo(placement).length);
    const depth = closedAt(nest);
    const open = depth < 0 ? nest : nest.slice(0, depth);
    const spot: Spot =
      depth >= 0 && holds(nest[depth])
        ? closedSpot(nest, depth)
        : { kind: 'node', vertex, nest: open.slice(0, open.findLastIndex(holds) + 1) };
    shown.set(vertex, spot);
    spots.add(spot);
  });
  if (glue.size > 0) spots.add(glueSpot);
  instances.forEach((instance, vertex) => {
    const addWires = (box: Spot): void =>
      instance.nodes.forEach((node, port) => addWire(box, instance.component.ends, port, node));
    if (glue.has(vertex)) return addWires(glueSpot);
    const nest = nests.get(vertex);
    if (!nest) return;
    const [depth, channel] = [closedAt(nest), channelOf(instance)];
    if (depth < 0 && channel) {
      const [from, to] = instance.nodes.map(spotOfNode);
      lines.push({ kind: 'channel', channel, vertex, nest, from, to });
      shown.set(vertex, lines.at(-1)!);
      return;
    }
    const spot: Spot = depth < 0 ? { kind: 'component', vertex, nest } : closedSpot(nest, depth);
    shown.set(vertex, spot);
    spots.add(spot);
    if (depth < 0) addWires(spot);
  });
  for (const [{ placement }, spot] of closed)
    placement!.endNodes!.forEach(
      (node, end) => node !== undefined && addWire(spot, placement!.part.definition.ends, end, node),
    );

  const wireOf = (instance: number, port: number): Line | undefined => {
    const [box, node] = [showing(instance) as Spot, spotOfNode(instances[instance].nodes[port])];
    const [from, to] = instances[instance].component.ends[port].direction === 'source' ? [node, box] : [box, node];
    return wires.get(box)?.get(from)?.get(to);
  };
  return { spots: [...spots], lines, showing, wireOf };
}
