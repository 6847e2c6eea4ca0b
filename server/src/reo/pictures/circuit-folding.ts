// Which instances and nodes are drawn, and which of them stands for each of the others.
// A vertex is an instance, or a node after all the instances, as in the groups.
import { DisjointSets, groupBy, range, unique } from '../../core/collections.js';
import { generatorsOf, innerAt, uniteOrbits, type Group } from '../../groups/group.js';
import type { Netlist } from '../analysis/circuit/netlist.js';
import type { Groups } from '../analysis/symmetry/detect.js';

export interface Folding {
  /** By vertex, the one that is drawn for it. */
  readonly standIn: Int32Array;
  /** By drawn vertex, all that it stands for. */
  readonly members: ReadonlyMap<number, readonly number[]>;
  /** Each comes before those inside it. */
  readonly pools: readonly FoldedPool[];
  /** Wiring that treats the copies alike though it is not symmetric. It is drawn as one box. */
  readonly glue: ReadonlySet<number>;
  /** Whether a ring, or another group that is not made of pools, is folded by its orbits. */
  readonly hasRing: boolean;
}

export interface FoldedPool {
  /** The vertices of the copy that is drawn. */
  readonly drawn: ReadonlySet<number>;
  /** The instances of all copies. */
  readonly instances: readonly number[];
  readonly copies: number;
  /** With the copies of the pools around it. */
  readonly total: number;
}

export function foldingOf(symmetry: Groups): Folding {
  const { netlist, groupWithInterface, structural } = symmetry;
  const folding = foldBy(netlist, groupWithInterface);
  const glue = glueOf(symmetry, folding);
  return glue ? { ...folding, glue } : foldBy(netlist, structural);
}

export function noFolding(netlist: Netlist): Folding {
  return foldBy(netlist, []);
}

function foldBy({ instances, nodes }: Netlist, whole: Group): Folding {
  const size = instances.length + nodes.length;
  const next = Int32Array.from(range(size));
  const rings = new DisjointSets(size);
  const pools: FoldedPool[] = [];
  let hasRing = false;
  const fold = (group: Group, outerTotal: number): void => {
    for (const factor of group) {
      if (factor.kind === 'cosets') {
        for (const generator of generatorsOf([factor])) uniteOrbits(rings, generator);
        hasRing ||= factor.points.some(point => point < instances.length);
        continue;
      }
      const { copies } = factor;
      const at = copies[0].indexOf(copies[0].reduce((a, b) => Math.min(a, b)));
      const first = copies.reduce((a, b) => (b[at] < a[at] ? b : a));
      for (const copy of copies) copy.forEach((vertex, place) => vertex < size && (next[vertex] = first[place]));
      const total = outerTotal * copies.length;
      pools.push({
        drawn: new Set(first.filter(vertex => vertex < size)),
        instances: copies.flatMap(copy => [...copy.filter(vertex => vertex < instances.length)]),
        copies: copies.length,
        total,
      });
      fold(innerAt(factor, first), total);
    }
  };
  fold(whole, 1);
  const standIn = next.map(vertex => {
    while (next[vertex] !== vertex) vertex = next[vertex];
    return rings.find(vertex);
  });
  return { standIn, members: groupBy(range(size), vertex => standIn[vertex]), pools, glue: new Set(), hasRing };
}

/** The nodes at which copies differ, and all stateless wiring behind them. None if that would hide an exported node. */
function glueOf({ netlist, isStateful }: Groups, { standIn, members }: Folding): Set<number> | undefined {
  const { instances, ends } = netlist;
  const vertexAt = (instance: number, port: number): number => instances.length + instances[instance].nodes[port];
  const wiringOf = (instance: number): string =>
    instances[instance].component.ends
      .map(({ direction }, port) => `${direction} ${standIn[vertexAt(instance, port)]}`)
      .sort()
      .join();
  const [glue, shared] = [new Set<number>(), new Set<number>()];
  for (const [first, copies] of members) {
    if (first >= instances.length || copies.length === 1 || unique(copies.map(wiringOf)).length === 1) continue;
    for (const port of instances[first].nodes.keys()) {
      const vertices = copies.map(copy => vertexAt(copy, port));
      const isAlike = vertices.every(vertex => standIn[vertex] === standIn[vertices[0]]);
      for (const vertex of vertices) (isAlike ? shared : glue).add(vertex);
    }
  }
  if (glue.size === 0) return glue;
  const exported = new Set(ends.map(({ node }) => instances.length + node));
  if ([...glue].some(vertex => exported.has(vertex))) return undefined;
  const statelessAt = groupBy(
    instances.flatMap(({ nodes }, instance) => (isStateful(instance) ? [] : nodes.map(node => ({ node, instance })))),
    ({ node }) => instances.length + node,
  );
  const metOrbits = new Set<number>();
  for (const vertex of glue) {
    if (!metOrbits.has(standIn[vertex])) for (const mate of members.get(standIn[vertex])!) glue.add(mate);
    metOrbits.add(standIn[vertex]);
    for (const { instance } of statelessAt.get(vertex) ?? []) glue.add(instance);
    for (const port of instances[vertex]?.nodes.keys() ?? []) {
      const node = vertexAt(vertex, port);
      if (!exported.has(node) && !shared.has(node)) glue.add(node);
    }
  }
  return glue;
}
