/** An undirected graph with coloured edges, as adjacency arrays. At most one edge joins two vertices. */
export interface Graph {
  readonly size: number;
  /** The edges of vertex v are at offsets[v] up to offsets[v + 1]. */
  readonly offsets: Int32Array;
  readonly neighbours: Int32Array;
  /** One weight an edge colour, scattered so that sums of unlike colours seldom coincide. */
  readonly weights: Int32Array;
}

export interface ColouredGraph {
  readonly graph: Graph;
  readonly colours: Int32Array;
}

const WEIGHT_MASK = 0xffffff;

export class GraphBuilder {
  private readonly edges: number[] = [];

  constructor(private readonly size: number) {}

  /** The vertices must differ, and must not be joined yet. */
  addEdge(a: number, b: number, colour: number = 0): void {
    this.edges.push(a, b, weightOf(colour));
  }

  build(): Graph {
    const { size, edges } = this;
    const offsets = new Int32Array(size + 1);
    for (let at = 0; at < edges.length; at += 3) {
      offsets[edges[at] + 1]++;
      offsets[edges[at + 1] + 1]++;
    }
    for (let vertex = 0; vertex < size; vertex++) offsets[vertex + 1] += offsets[vertex];
    const neighbours = new Int32Array(offsets[size]);
    const weights = new Int32Array(offsets[size]);
    const next = offsets.slice(0, size);
    for (let at = 0; at < edges.length; at += 3) {
      for (let side = 0; side < 2; side++) {
        const slot = next[edges[at + side]]++;
        neighbours[slot] = edges[at + 1 - side];
        weights[slot] = edges[at + 2];
      }
    }
    return { size, offsets, neighbours, weights };
  }
}

/** One-to-one on 24 bits: different colours never share a weight. */
function weightOf(colour: number): number {
  if (colour > WEIGHT_MASK) throw new Error('Too many edge colours.');
  const mixed = Math.imul(colour + 1, 0x9e3779) & WEIGHT_MASK;
  return (Math.imul(mixed ^ (mixed >>> 11), 0x85ebcb) & WEIGHT_MASK) + 1;
}

/** Checks maps from one graph onto another, edge by edge. */
export class MapChecker {
  private readonly weightTo: Int32Array;

  constructor(
    private readonly source: ColouredGraph,
    private readonly target: ColouredGraph,
  ) {
    this.weightTo = new Int32Array(target.graph.size);
  }

  isIsomorphism(images: Int32Array): boolean {
    for (let vertex = 0; vertex < images.length; vertex++) if (!this.keeps(vertex, images)) return false;
    return true;
  }

  /** Whether the vertex and its image have the same colour, and corresponding edges. */
  keeps(vertex: number, images: Int32Array): boolean {
    const { weightTo } = this;
    const [from, to] = [this.source.graph, this.target.graph];
    const image = images[vertex];
    const [start, end] = [to.offsets[image], to.offsets[image + 1]];
    if (this.source.colours[vertex] !== this.target.colours[image]) return false;
    if (from.offsets[vertex + 1] - from.offsets[vertex] !== end - start) return false;
    for (let edge = start; edge < end; edge++) weightTo[to.neighbours[edge]] = to.weights[edge];
    let kept = true;
    for (let edge = from.offsets[vertex]; kept && edge < from.offsets[vertex + 1]; edge++) {
      kept = weightTo[images[from.neighbours[edge]]] === from.weights[edge];
    }
    for (let edge = start; edge < end; edge++) weightTo[to.neighbours[edge]] = 0;
    return kept;
  }
}
