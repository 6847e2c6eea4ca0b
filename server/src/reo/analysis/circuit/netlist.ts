import { DisjointSets, Numbering } from '../../../core/collections.js';
import { linkComponent, type Component, type End } from '../module/component.js';
import type { Translation } from '../twins/translation.js';
import { nodeName, type Definition, type Layout, type LayoutNode, type NodeKind, type Part } from './layout.js';

/** A circuit with every circuit inside it opened: only components and nodes are left. */
export interface Netlist {
  readonly instances: readonly Instance[];
  readonly nodes: readonly NetNode[];
  /** The exported nodes, sources first. */
  readonly ends: readonly (End & { readonly node: number })[];
  /** Every part at every depth. Each comes before those inside it. */
  readonly placements: readonly Placement[];
  readonly dataCount: number;
  /** Of a circuit whose ids were folded: the instances in no copy. A block is listed only as far as they let it go. */
  readonly context?: readonly number[];
}

export interface Placement {
  readonly index: number;
  readonly parent?: Placement;
  readonly part: Part;
  /** Its place among the parts of its own circuit. */
  readonly partIndex: number;
  /** The instances that it is made of, links left out. */
  readonly firstInstance: number;
  readonly instanceCount: number;
  /** Of a circuit, the node at each end. None where nothing is joined to it on either side. */
  readonly endNodes?: readonly (number | undefined)[];
}

export interface Instance {
  readonly component: Component;
  /** By port. */
  readonly nodes: readonly number[];
  /** None for a link, or for a module that is itself the main circuit. */
  readonly placement?: Placement;
  /** Of a link, the circuit that it leads into. */
  readonly feeds?: Placement;
  /** Of a twin that runs its original's rules here: the instance as written, and the way back to it. */
  readonly twin?: { readonly written: Instance; readonly translation: Translation };
}

export interface NetNode {
  readonly kind: NodeKind;
  readonly name: () => string;
  /** The outermost of the nodes that were merged into it. None at a module that is itself the main circuit. */
  readonly own?: LayoutNode;
  /** The circuit whose script made that node, unless it is the main one. */
  readonly home?: Placement;
}

export function placementName({ parent, part }: Placement): string {
  return parent ? `${placementName(parent)}.${part.name}` : part.name;
}

export function instanceName({ placement, component }: Instance): string {
  return placement ? placementName(placement) : (component.prototype?.declaration.name.text ?? 'link');
}

export function flatten(definition: Definition, dataCount: number): Netlist {
  if (definition.kind === 'layout') return new Flattening(dataCount).netlistOf(definition);
  const ends = definition.ends.map((end, node) => ({ ...end, node }));
  const nodes = ends.map(({ name }): NetNode => ({ kind: 'replicate', name: () => name }));
  return {
    instances: [{ component: definition, nodes: ends.map(end => end.node) }],
    nodes,
    ends,
    placements: [],
    dataCount,
  };
}

interface DraftNode extends NetNode {
  kind: NodeKind;
  readerCount: number;
}

class Flattening {
  private readonly instances: Instance[] = [];
  private readonly links: Instance[] = [];
  private readonly nodes: DraftNode[] = [];
  private readonly placements: Placement[] = [];
  private readonly circuits: { placement: { endNodes?: (number | undefined)[] }; drafts: number[] }[] = [];
  private readonly merged = new DisjointSets();
  private readonly link: Component;

  constructor(private readonly dataCount: number) {
    this.link = linkComponent(dataCount);
  }

  netlistOf(layout: Layout): Netlist {
    const firstNode = this.open(layout, undefined);
    const numbering = new Numbering<number>();
    const nodes: NetNode[] = [];
    const used = new Set<number>();
    const numberOf = (draft: number): number => {
      const root = this.merged.find(draft);
      used.add(root);
      nodes[numbering.of(root)] = this.nodes[root];
      return numbering.of(root);
    };
    const ends = layout.ends.map(({ name, direction, node }) => ({
      name,
      direction,
      node: numberOf(firstNode + node),
    }));
    const instances = [...this.instances, ...this.links].map(({ component, nodes, placement, feeds }) => ({
      component,
      nodes: nodes.map(numberOf),
      placement,
      feeds,
    }));
    for (const { placement, drafts } of this.circuits)
      placement.endNodes = drafts.map(draft => (used.has(this.merged.find(draft)) ? numberOf(draft) : undefined));
    return { instances, nodes, ends, placements: this.placements, dataCount: this.dataCount };
  }

  /** Gives the number of the layout's first node. */
  private open(layout: Layout, parent: Placement | undefined): number {
    const firstNode = this.nodes.length;
    layout.nodes.forEach((own, node) => {
      this.nodes.push({
        kind: own.kind,
        own,
        home: parent,
        readerCount: own.ends.source.length,
        name: () => (parent ? `${placementName(parent)}.` : '') + nodeName(layout, node),
      });
      this.merged.add();
    });
    layout.parts.forEach((part, partIndex) => {
      const { definition } = part;
      const placement = {
        index: this.placements.length,
        parent,
        part,
        partIndex,
        firstInstance: this.instances.length,
        instanceCount: 0,
        endNodes: undefined,
      };
      this.placements.push(placement);
      if (definition.kind === 'component')
        this.instances.push({ component: definition, nodes: part.nodes.map(node => firstNode + node), placement });
      else {
        this.circuits.push({ placement, drafts: part.nodes.map(node => firstNode + node) });
        const firstInner = this.open(definition, placement);
        definition.ends.forEach(({ direction, node }, end) => {
          if (direction === 'sink') this.merged.union(firstNode + part.nodes[end], firstInner + node);
          else this.feed(firstNode + part.nodes[end], firstInner + node, placement);
        });
      }
      placement.instanceCount = this.instances.length - placement.firstInstance;
    });
    return firstNode;
  }

  /** An inner source node is one reader of the outer node. The two can be one node unless they share out data differently. */
  private feed(outerNode: number, innerNode: number, feeds: Placement): void {
    const [outer, inner] = [this.nodes[outerNode], this.nodes[innerNode]];
    if (outer.kind !== inner.kind && outer.readerCount > 1 && inner.readerCount > 1) {
      this.links.push({ component: this.link, nodes: [outerNode, innerNode], feeds });
      return;
    }
    if (outer.readerCount === 1) outer.kind = inner.kind;
    outer.readerCount += inner.readerCount - 1;
    this.merged.union(outerNode, innerNode);
  }
}
