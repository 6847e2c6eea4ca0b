import { DisjointSets, getOrAdd, Numbering } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import type { Path } from '../../model.js';
import { fail } from '../model-error.js';
import type { LayoutNode, NodeKind, NodeOrigin, Part, PartEnd } from './layout.js';

const UNJOINED = -1;

export interface DraftPart extends Omit<Part, 'name' | 'variable' | 'nodes' | 'leftOpen'> {
  name: string;
  variable?: string;
  readonly nodes: number[];
  readonly leftOpen: number[];
}

interface DraftNode {
  name?: string;
  readonly kind: NodeKind;
  readonly origin?: NodeOrigin;
}

/** The parts and nodes of a circuit while its script runs. */
export class Wiring {
  readonly parts: DraftPart[] = [];
  private readonly nodes: DraftNode[] = [];
  private readonly joined = new DisjointSets();
  private readonly joins = new Map<Path, number[]>();

  addPart({
    prototype,
    definition,
    creation,
    statement,
    loops,
  }: Omit<DraftPart, 'name' | 'nodes' | 'leftOpen'>): number {
    const nodes = definition.ends.map(() => UNJOINED);
    return (
      this.parts.push({
        name: '',
        variable: undefined,
        prototype,
        definition,
        creation,
        statement,
        loops,
        nodes,
        leftOpen: [],
      }) - 1
    );
  }

  addNode(kind: NodeKind, origin?: NodeOrigin): number {
    this.nodes.push({ kind, origin });
    return this.joined.add();
  }

  nameNode(node: number, name: string): void {
    this.nodes[node].name ??= name;
  }

  /** Puts ends and nodes into one node, which is a new replicate node if none of them has one. */
  join(members: readonly (PartEnd | { node: number })[], origin: NodeOrigin, call?: Path): number {
    const nodeOf = (member: PartEnd | { node: number }): number =>
      'node' in member ? member.node : this.parts[member.part].nodes[member.end];
    const node = members.map(nodeOf).find(other => other !== UNJOINED) ?? this.addNode('replicate', origin);
    for (const member of members) {
      if (nodeOf(member) !== UNJOINED) this.merge(node, nodeOf(member), origin.span);
      else if ('part' in member) this.parts[member.part].nodes[member.end] = node;
    }
    if (call) getOrAdd(this.joins, call, () => []).push(node);
    return node;
  }

  /** Gives every end a node, and numbers the nodes that remain after joining. */
  finish(): { parts: Part[]; nodes: LayoutNode[]; numberOf: (draft: number) => number } {
    const numbering = new Numbering<number>();
    const numberOf = (draft: number): number => numbering.of(this.joined.find(draft));
    for (const { nodes } of this.parts)
      nodes.forEach((node, end) => node === UNJOINED && (nodes[end] = this.addNode('replicate')));
    const nodes: {
      name?: string;
      kind: NodeKind;
      ends: { source: PartEnd[]; sink: PartEnd[] };
      origins: NodeOrigin[];
      joins: Path[];
    }[] = [];
    this.nodes.forEach(({ name, kind, origin }, draft) => {
      const node = (nodes[numberOf(draft)] ??= { kind, ends: { source: [], sink: [] }, origins: [], joins: [] });
      node.name ??= name;
      if (origin) node.origins.push(origin);
    });
    for (const [call, drafts] of this.joins)
      for (const node of new Set(drafts.map(numberOf))) nodes[node].joins.push(call);
    const uses = new Map<string, number>();
    this.parts.forEach((part, index) => {
      const name = part.name || part.prototype.declaration.name.text;
      uses.set(name, (uses.get(name) ?? 0) + 1);
      part.name = part.name && uses.get(name) === 1 ? name : `${name}#${uses.get(name)}`;
      part.definition.ends.forEach(({ direction }, end) => {
        part.nodes[end] = numberOf(part.nodes[end]);
        nodes[part.nodes[end]].ends[direction].push({ part: index, end });
      });
    });
    return { parts: this.parts, nodes, numberOf };
  }

  private merge(a: number, b: number, span: Span): void {
    const [first, second] = [this.nodes[a], this.nodes[b]];
    if (first.kind !== second.kind) {
      const described = ({ kind, name }: DraftNode): string => (name ? `the ${kind} node ${name}` : `a ${kind} node`);
      fail(
        'circuit/unlike-nodes',
        span,
        `This joins ${described(first)} with ${described(second)}. Set a node to ROUTE_NODE before its first use, or put a SYNC between the two.`,
      );
    }
    this.joined.union(a, b);
  }
}
