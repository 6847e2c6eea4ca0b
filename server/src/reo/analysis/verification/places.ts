// From a name in a property to the part of the netlist that it means.
import { getOrAdd, groupBy, range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { closestName, didYouMean } from '../../../core/wording.js';
import { elementKey, endsOfNode, type Definition, type Layout } from '../circuit/layout.js';
import type { Netlist, Placement } from '../circuit/netlist.js';
import { fail } from '../model-error.js';
import type { Component } from '../module/component.js';

/** A name with its indices. NaN stands for `*`. */
export interface Segment {
  readonly name: string;
  readonly indices: readonly number[];
  readonly span: Span;
}

/** `used` segments lead to it. */
export type Place = { readonly used: number } & (
  | { readonly kind: 'instance'; readonly instance: number }
  | { readonly kind: 'circuit'; readonly instances: readonly number[] }
  /** A node that nothing is joined to has no number, and never fires. */
  | { readonly kind: 'node'; readonly node: number | undefined }
);

export class Places {
  private readonly children: Map<Placement | undefined, Placement[]>;
  private readonly byName = new Map<Layout, Map<string, number[][]>>();

  constructor(
    private readonly root: Definition,
    private readonly netlist: Netlist,
  ) {
    this.children = groupBy(netlist.placements, placement => placement.parent);
  }

  find(segments: readonly Segment[]): Place {
    let [definition, placement]: [Definition, Placement | undefined] = [this.root, undefined];
    for (let at = 0; ; at++) {
      if (definition.kind === 'component') {
        const end = at < segments.length ? portNamed(definition, segments[at]) : -1;
        if (end < 0) return { kind: 'instance', instance: placement?.firstInstance ?? 0, used: at };
        return { kind: 'node', node: this.nodeAtEnd(placement, end, segments.slice(0, at + 1)), used: at + 1 };
      }
      if (at === segments.length) {
        const { firstInstance, instanceCount } = placement!;
        return { kind: 'circuit', instances: range(instanceCount).map(offset => firstInstance + offset), used: at };
      }
      const { name, indices, span } = segments[at];
      const element = definition.elements.get(elementKey(name, indices));
      if (!element)
        fail(
          'name/unknown',
          span,
          `The circuit has no instance or node ${textOf([segments[at]])}.${didYouMean(closestName(name, this.indicesIn(definition).keys()))}`,
        );
      if (element.kind === 'node')
        return { kind: 'node', node: this.nodeIn(placement, element.node, segments.slice(0, at + 1)), used: at + 1 };
      placement = this.children.get(placement)![element.part];
      ({ definition } = placement.part);
    }
  }

  /** Every way to fill the stars on the way to an instance, in the order that they stand. */
  expansions(segments: readonly Segment[], definition: Definition = this.root): number[][] {
    if (definition.kind === 'component' || segments.length === 0) return [[]];
    const [{ name, indices: pattern }, ...rest] = segments;
    const fits = (indices: readonly number[]): boolean =>
      indices.every((index, at) => Number.isNaN(pattern[at]) || index === (pattern[at] ?? 0)) &&
      pattern.every((index, at) => at < indices.length || !index);
    return (this.indicesIn(definition).get(name) ?? []).filter(fits).flatMap(indices => {
      const element = definition.elements.get(elementKey(name, indices))!;
      const stars = pattern.flatMap((index, at) => (Number.isNaN(index) ? [indices[at] ?? 0] : []));
      return (element.kind === 'part' ? this.expansions(rest, definition.parts[element.part].definition) : [[]]).map(
        inner => [...stars, ...inner],
      );
    });
  }

  /** The node of the netlist that fires just when this node of a circuit does. */
  private nodeIn(home: Placement | undefined, node: number, path: readonly Segment[]): number | undefined {
    const layout = this.layoutOf(home);
    const exports = range(layout.ends.length).filter(end => layout.ends[end].node === node);
    if (home && exports.length > 1) refuseShared(path);
    if (exports.length > 0) return this.nodeAtEnd(home, exports[0], path);
    const [first] = endsOfNode(layout.nodes[node]);
    if (!first) return undefined;
    const { part, endNodes, firstInstance } = this.children.get(home)![first.part];
    const instance = this.netlist.instances[firstInstance];
    return part.definition.kind === 'layout'
      ? endNodes![first.end]
      : (instance.twin?.written ?? instance).nodes[first.end];
  }

  /** An end stands for its node only if the node never fires without it. */
  private nodeAtEnd(placement: Placement | undefined, end: number, path: readonly Segment[]): number | undefined {
    if (!placement) return this.netlist.ends[end].node;
    const { part, parent } = placement;
    const { direction } = part.definition.ends[end];
    const { kind, ends } = this.layoutOf(parent).nodes[part.nodes[end]];
    if (ends[direction].length > 1 && (direction === 'sink' || kind === 'route')) refuseShared(path);
    return this.nodeIn(parent, part.nodes[end], path);
  }

  private layoutOf(placement: Placement | undefined): Layout {
    return (placement?.part.definition ?? this.root) as Layout;
  }

  private indicesIn(layout: Layout): Map<string, number[][]> {
    return getOrAdd(this.byName, layout, () => {
      const parsed = [...layout.elements.keys()].map(key => key.split(/[[\]]+/).filter(piece => piece !== ''));
      return new Map(
        [...groupBy(parsed, ([name]) => name)].map(([name, own]) => [
          name,
          own.map(pieces => pieces.slice(1).map(Number)),
        ]),
      );
    });
  }
}

/** By its own name, or as `source[i]` or `sink[i]`. It is -1 if there is no such port. */
function portNamed({ ends, variables, propositions }: Component, { name, indices }: Segment): number {
  const own = ends.findIndex(end => end.name === textOf([{ name, indices }]));
  const isTaken = [...variables, ...propositions].some(member => member.name === name);
  if (own >= 0 || isTaken || indices.length > 1) return own;
  return range(ends.length).filter(end => ends[end].direction === name)[indices[0] ?? 0] ?? -1;
}

function textOf(path: readonly Omit<Segment, 'span'>[]): string {
  return path.map(({ name, indices }) => name + indices.map(index => `[${index}]`).join('')).join('.');
}

function refuseShared(path: readonly Segment[]): never {
  return fail(
    'type/mismatch',
    path.at(-1)!.span,
    `${textOf(path)} is joined to a node that can fire without it. Name that node, or use moves(${textOf(path.slice(0, -1))}).`,
  );
}
