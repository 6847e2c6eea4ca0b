// Makes the scene of a netlist, for one folding and one choice of open sub-circuits.
import { getOrAdd } from '../../core/collections.js';
import type { ChannelLink } from '../../core/picture.js';
import type { Instance, Netlist, Placement } from '../analysis/circuit/netlist.js';
import type { End } from '../analysis/module/component.js';
import type { Direction } from '../model.js';
import type { Folding } from './circuit-folding.js';
import { pathTo, type Nest, type Region, type Regions } from './circuit-regions.js';
import type { Line, Scene, Spot, Wire } from './circuit-scene.js';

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
  const relays = new Map<Region, Map<string, Spot>>();
  const wires = new Wires(lines);
  const glueSpot: Spot = { kind: 'glue', nest: [] };
  const showing = (vertex: number): Spot | Line => (glue.has(vertex) ? glueSpot : shown.get(standIn[vertex])!);
  const spotOfNode = (node: number): Spot => showing(instances.length + node) as Spot;
  const closedAt = (nest: Nest): number => nest.findIndex(({ placement }) => placement && !isOpen(placement));
  const closedSpot = (nest: Nest, depth: number): Spot =>
    getOrAdd(closed, nest[depth], () => ({ kind: 'closed', region: nest[depth], nest: nest.slice(0, depth) }));
  const addWire = (box: Spot, ends: readonly End[], end: number, node: number): void =>
    wires.add(box, spotOfNode(node), ends[end], box.kind !== 'glue' && needsLabels(ends, box.kind === 'closed'));
  const channelEnd = ({ nodes: own, component }: Instance, port: number, channel: ChannelLink, nest: Nest): Spot => {
    const [node, end] = [own[port], component.ends[port]];
    const spot = spotOfNode(node);
    // A pool of single channels needs no frame, and a channel without a buffer can cross one.
    const depth = nest.findLastIndex(({ pool }) => !pool || (pool.drawn.size > 1 && channel.endsWith('fifo')));
    if (spot.kind !== 'node' || depth < spot.nest.length) return spot;
    const region = nest[depth];
    // One relay cannot stand for the several nodes that a pool inside the frame is joined to.
    if (region.total % members.get(spot.vertex)!.length !== 0) return spot;
    const ofRegion = getOrAdd(relays, region, () => new Map<string, Spot>());
    return getOrAdd(ofRegion, `${node} ${end.direction}`, () => {
      const isRoute = end.direction === 'source' && nodes[node].kind === 'route' && readerCount(region, node) > 1;
      const relay: Spot = { kind: 'relay', node, isRoute, nest: nest.slice(0, depth + 1) };
      spots.add(relay);
      wires.add(relay, spot, end, false);
      return relay;
    });
  };
  const readerCount = ({ pool, instances: all }: Region, node: number): number =>
    (pool ? [...pool.drawn] : all).flatMap(
      at =>
        instances[at]?.nodes.filter(
          (own, port) => own === node && instances[at].component.ends[port].direction === 'source',
        ) ?? [],
    ).length;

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
      const [from, to] = [0, 1].map(port => channelEnd(instance, port, channel, nest));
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

  const leadOf = (instance: number, port: number): (Spot | Line)[] => {
    const item = showing(instance);
    const box = 'from' in item ? [item.from, item.to][port] : item;
    const { nodes: own, component } = instances[instance];
    const wire = wires.find(box, spotOfNode(own[port]), component.ends[port]);
    if (box.kind === 'relay') return wire ? [wire, box, item] : [item];
    return [box === item && wire ? wire : item];
  };
  return { spots: [...spots], lines, showing, leadOf };
}

/** The ends of a sub-circuit have numbers for names, which say nothing of a single source and a single sink. */
function needsLabels(ends: readonly End[], isCircuit: boolean): boolean {
  return ends.length > (isCircuit && ends[0].direction !== ends[1]?.direction ? 2 : 1);
}

type WiresBetween = Partial<Record<Direction, Wire>>;

/** Ports of one box that lead the same way to the same spot share a wire. */
class Wires {
  private readonly byBox = new Map<Spot, Map<Spot, WiresBetween>>();

  constructor(private readonly lines: Line[]) {}

  add(box: Spot, other: Spot, { name, direction }: End, isLabelled: boolean): void {
    if (other === box) return;
    const ofBox = getOrAdd(this.byBox, box, () => new Map<Spot, WiresBetween>());
    const between = getOrAdd(ofBox, other, (): WiresBetween => ({}));
    const [from, to] = direction === 'source' ? [other, box] : [box, other];
    const wire = (between[direction] ??= { kind: 'wire', from, to, box, ports: [], isLabelled });
    if (wire.ports.push(name) === 1) this.lines.push(wire);
  }

  find(box: Spot, other: Spot, { direction }: End): Wire | undefined {
    return this.byBox.get(box)?.get(other)?.[direction];
  }
}
