// Proves that a permutation of instances, nodes and ids maps steps to steps. It reads the rules of the modules and the
// wiring, and nothing of the graph in which the permutation was found.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, range } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import { valueCountOf } from '../rules/rule.js';
import { valuePointsOf, type Kind } from './coding.js';
import type { CircuitKind, IdCircuit } from './id-circuit.js';
import type { ModuleTree } from './module-tree.js';

/** What a symmetry must keep, besides the steps. */
export interface Demands {
  readonly keepsStart: boolean;
  /** Each exported node stays where it is, with its data. If not, sources map to sources and sinks to sinks. */
  readonly keepsFlow: boolean;
}

/** With one reader, a route node does what a replicate node does. */
export function nodeColoursOf({ instances, nodes, ends }: Netlist): string[] {
  const readerCounts = new Int32Array(nodes.length);
  for (const { component, nodes: own } of instances)
    component.ends.forEach(({ direction }, port) => (readerCounts[own[port]] += Number(direction === 'source')));
  const exported = new Map(ends.map(({ node, direction }) => [node, direction]));
  return nodes.map(({ kind }, node) => `${readerCounts[node] > 1 ? kind : 'node'} ${exported.get(node) ?? ''}`);
}

export class SymmetryProof {
  private readonly nodeColours: readonly string[];
  private readonly kindAt: ReadonlyMap<number, CircuitKind>;

  constructor(
    private readonly circuit: IdCircuit,
    private readonly demands: Demands,
    private readonly budget: Budget,
  ) {
    this.nodeColours = nodeColoursOf(circuit.netlist);
    this.kindAt = new Map(circuit.kinds.map(kind => [kind.point, kind]));
  }

  holdsFor(images: Int32Array): boolean {
    const { circuit } = this;
    const { instances } = circuit.netlist;
    if (!this.keepsNodes(images) || !circuit.kinds.every(kind => this.keepsKind(kind, images))) return false;
    // Instances of one module are mostly mapped in one way, so one comparison of trees serves them all.
    const proved = new Map<ModuleTree, Map<ModuleTree, Set<string>>>();
    const renamings = new Map(
      circuit.kinds.map(kind => [
        kind,
        valuePointsOf(kind)
          .map(point => images[point] - images[kind.point])
          .join(),
      ]),
    );
    const numbers = new Map([...renamings.values()].map((renaming, at) => [renaming, at]));
    return range(instances.length).every(instance => {
      const target = images[instance];
      this.budget.tick(instances[instance].nodes.length);
      if (target >= instances.length) return false;
      const [ports, kinds] = [this.portImages(instance, images), this.kindImages(instance, images)];
      if (!ports || !kinds) return false;
      const [own, other] = [circuit.instances[instance], circuit.instances[target]];
      const known = getOrAdd(
        getOrAdd(proved, own.tree, () => new Map<ModuleTree, Set<string>>()),
        other.tree,
        () => new Set<string>(),
      );
      const moves = [...kinds].map(
        ([kind, image]) => `${image.point}:${numbers.get(renamings.get(own.kinds.get(kind)!)!)}`,
      );
      const key = `${ports.join()} ${moves.join()}`;
      if (known.has(key)) return true;
      known.add(key);
      return this.mapsTree(own.tree, other.tree, local => {
        if (local < ports.length) return ports[local];
        const [kind, image] = [...kinds].findLast(([{ point }]) => point <= local)!;
        return image.point + images[circuit.pointOf(instance, local)] - images[own.kinds.get(kind)!.point];
      });
    });
  }

  private mapsTree(own: ModuleTree, other: ModuleTree, imageOf: (local: number) => number): boolean {
    this.budget.tick(own.structure.size);
    const image = other.structure.imagesUnder(imageOf);
    return (
      image(own.steps.tree) === other.steps.tree &&
      (!this.demands.keepsStart || image(own.start.tree) === other.start.tree)
    );
  }

  private keepsNodes(images: Int32Array): boolean {
    const { circuit, nodeColours } = this;
    const { instances, ends } = circuit.netlist;
    const isFixed = (point: number): boolean => images[point] === point;
    const keepsFlowAt = (node: number): boolean =>
      isFixed(instances.length + node) && (circuit.codingAt(node)?.kinds ?? []).flatMap(valuePointsOf).every(isFixed);
    return (
      nodeColours.every((colour, node) => nodeColours[images[instances.length + node] - instances.length] === colour) &&
      (!this.demands.keepsFlow || ends.every(({ node }) => keepsFlowAt(node)))
    );
  }

  private keepsKind(kind: Kind, images: Int32Array): boolean {
    const image = this.kindAt.get(images[kind.point]);
    if (image?.low !== kind.low || image.high !== kind.high) return false;
    return valuePointsOf(kind).every(
      point => images[point] > image.point && images[point] <= image.point + valueCountOf(kind),
    );
  }

  /** For each port, one of the image's that is on the image of its node. Ports on one node keep their order. */
  private portImages(instance: number, images: Int32Array): number[] | undefined {
    const { instances } = this.circuit.netlist;
    const [own, other] = [instances[instance], instances[images[instance]]];
    const free = groupBy(
      range(other.nodes.length),
      port => `${other.component.ends[port].direction} ${other.nodes[port]}`,
    );
    const ports = own.nodes.map((node, port) =>
      free.get(`${own.component.ends[port].direction} ${images[instances.length + node] - instances.length}`)?.shift(),
    );
    return own.nodes.length === other.nodes.length && ports.every(port => port !== undefined) ? ports : undefined;
  }

  private kindImages(instance: number, images: Int32Array): Map<Kind, Kind> | undefined {
    const { instances } = this.circuit;
    const free = groupBy(instances[images[instance]].kinds, ([, kind]) => kind.point);
    const pairs = new Map<Kind, Kind>();
    for (const [own, kind] of instances[instance].kinds) {
      const [image] = free.get(images[kind.point])?.shift() ?? [];
      if (!image) return undefined;
      pairs.set(own, image);
    }
    return pairs;
  }
}
