import { getOrAdd, Numbering } from '../core/collections.js';
import { GraphBuilder, type ColouredGraph } from './graph.js';
import { mix } from './hash.js';
import type { Tie } from './ties.js';

/** A graph whose edges have directions and hashes, which add up where several join the same points. */
export class TiedGraph {
  constructor(
    /** Points of different sorts never change places, so an edge between them needs no mark of its direction. */
    private readonly sorts: Uint8Array,
    private readonly colours = new Int32Array(sorts.length),
    /** By the lower point, then the higher: the label upwards, and the label downwards. */
    private readonly labels = new Map<number, Map<number, [number, number]>>(),
  ) {}

  copy(): TiedGraph {
    const rows = [...this.labels].map(([low, row]) => [low, new Map(row)] as const);
    return new TiedGraph(this.sorts, this.colours.slice(), new Map(rows));
  }

  mark(point: number, label: number): void {
    this.colours[point] += mix(label, 1);
  }

  tie({ from, to, label }: Tie): void {
    if (from === to) return this.mark(from, label);
    const row = getOrAdd(this.labels, Math.min(from, to), () => new Map<number, [number, number]>());
    const [up, down] = row.get(Math.max(from, to)) ?? [0, 0];
    row.set(Math.max(from, to), from < to ? [(up + label) | 0, down] : [up, (down + label) | 0]);
  }

  /** The points keep their numbers. A directed edge within one sort gets a further vertex in its middle. */
  build(): ColouredGraph {
    const { sorts } = this;
    const [palette, edgeColours] = [new Numbering<number>(), new Numbering<number>()];
    const colours = Array.from(this.colours, (colour, point) => 1 + palette.of(colour * 256 + sorts[point]));
    const edges: number[] = [];
    const join = (a: number, b: number, first: number, second: number): number =>
      edges.push(a, b, edgeColours.of(mix(first, second)));
    for (const [low, row] of this.labels) {
      for (const [high, [up, down]] of row) {
        if (sorts[low] > sorts[high]) join(low, high, down, up);
        else if (sorts[low] < sorts[high] || up === down) join(low, high, up, down);
        else {
          const middle = colours.push(0) - 1;
          join(low, middle, up, down);
          join(high, middle, down, up);
        }
      }
    }
    const builder = new GraphBuilder(colours.length);
    for (let at = 0; at < edges.length; at += 3) builder.addEdge(edges[at], edges[at + 1], edges[at + 2]);
    return { graph: builder.build(), colours: Int32Array.from(colours) };
  }
}
