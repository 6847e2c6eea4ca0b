// From a name in a property to the part of the netlist that it means.
import { getOrAdd, groupBy } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { closestName, didYouMean } from '../../../core/wording.js';
import { elementKey, type Definition, type Layout } from '../circuit/layout.js';
import type { Netlist, Placement } from '../circuit/netlist.js';
import { fail } from '../model-error.js';

/** A name with its indices. NaN stands for `*`. */
export interface Segment {
  readonly name: string;
  readonly indices: readonly number[];
  readonly span: Span;
}

export type Place =
  /** `used` segments lead to the instance. */
  | { readonly kind: 'instance'; readonly instance: number; readonly used: number }
  | { readonly kind: 'exported'; readonly end: number };

export class Places {
  private readonly children: Map<Placement | undefined, Placement[]>;
  private readonly byName = new Map<Layout, Map<string, number[][]>>();

  constructor(
    private readonly root: Definition,
    netlist: Netlist,
  ) {
    this.children = groupBy(netlist.placements, placement => placement.parent);
  }

  find(segments: readonly Segment[]): Place {
    let [definition, placement]: [Definition, Placement | undefined] = [this.root, undefined];
    for (let at = 0; ; at++) {
      if (definition.kind === 'component')
        return { kind: 'instance', instance: placement?.firstInstance ?? 0, used: at };
      if (at === segments.length)
        fail(
          'type/mismatch',
          segments[at - 1].span,
          'This is a circuit. Name a proposition or a variable of an instance in it.',
        );
      const { name, indices, span } = segments[at];
      const element = definition.elements.get(elementKey(name, indices));
      const written = name + indices.map(index => `[${index}]`).join('');
      if (!element)
        fail(
          'name/unknown',
          span,
          `The circuit has no instance or node ${written}.${didYouMean(closestName(name, this.indicesIn(definition).keys()))}`,
        );
      if (element.kind === 'node') {
        const end = at === 0 ? definition.ends.findIndex(({ node }) => node === element.node) : -1;
        return end >= 0
          ? { kind: 'exported', end }
          : fail('type/mismatch', span, `${written} is hidden. A property can read the flow at exported nodes only.`);
      }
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
