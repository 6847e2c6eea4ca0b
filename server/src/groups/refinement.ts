import type { ColouredGraph, Graph } from './graph.js';

/**
 * A colouring that colour refinement cannot split further. A colour is the position at which its cell starts, and
 * does not depend on how vertices are numbered, so the colours of two isomorphic graphs correspond.
 */
export interface Refined extends ColouredGraph {
  /** By colour. */
  readonly cellSizes: Int32Array;
  /** A hash of the splits made. Graphs that differ in it are not isomorphic. */
  readonly trace: number;
}

export function refine({ graph, colours }: ColouredGraph): Refined {
  const partition = new Partition(graph, colours);
  for (let cell = 0; cell < graph.size; cell += partition.cellSizes[cell]) partition.enqueue(cell);
  return partition.stabilise();
}

/** Gives one vertex a colour of its own, and refines. */
export function individualise({ graph, colours }: Refined, vertex: number): Refined {
  const marked = colours.map((colour, other) => 2 * colour + (other === vertex ? 1 : 0));
  const partition = new Partition(graph, marked);
  partition.enqueue(partition.cellOf[vertex]);
  return partition.stabilise();
}

/** The vertices by colour and, within a colour, by number. */
export function verticesByColour(colours: Int32Array): Int32Array {
  const { length } = colours;
  const keys = new Float64Array(length);
  for (let vertex = 0; vertex < length; vertex++) keys[vertex] = colours[vertex] * length + vertex;
  keys.sort();
  const vertices = new Int32Array(length);
  for (let at = 0; at < length; at++) vertices[at] = keys[at] % length;
  return vertices;
}

class Partition {
  readonly cellOf: Int32Array;
  readonly cellSizes: Int32Array;
  private readonly vertices: Int32Array;
  private readonly positions: Int32Array;
  private readonly touchedCounts: Int32Array;
  private readonly isQueued: Uint8Array;
  private readonly sums: Float64Array;
  private readonly queue: number[] = [];
  private trace = 0;

  constructor(
    private readonly graph: Graph,
    colours: Int32Array,
  ) {
    const { size } = graph;
    this.vertices = verticesByColour(colours);
    this.cellOf = new Int32Array(size);
    this.cellSizes = new Int32Array(size);
    this.positions = new Int32Array(size);
    this.touchedCounts = new Int32Array(size);
    this.isQueued = new Uint8Array(size);
    this.sums = new Float64Array(size);
    for (let at = 0, cell = 0; at < size; at++) {
      const vertex = this.vertices[at];
      if (colours[vertex] !== colours[this.vertices[cell]]) cell = at;
      this.cellOf[vertex] = cell;
      this.cellSizes[cell]++;
      this.positions[vertex] = at;
    }
  }

  enqueue(cell: number): void {
    if (this.isQueued[cell]) return;
    this.isQueued[cell] = 1;
    this.queue.push(cell);
  }

  stabilise(): Refined {
    for (let splitter = this.queue.pop(); splitter !== undefined; splitter = this.queue.pop()) {
      this.isQueued[splitter] = 0;
      for (const cell of this.moveToTheBack(this.weighEdgesFrom(splitter))) this.split(cell);
    }
    return { graph: this.graph, colours: this.cellOf, cellSizes: this.cellSizes, trace: this.trace };
  }

  /** Sums the edges that each vertex has to the splitter, and gives the vertices that have any. */
  private weighEdgesFrom(splitter: number): number[] {
    const { offsets, neighbours, weights } = this.graph;
    const { vertices, cellOf, cellSizes, sums } = this;
    const touched: number[] = [];
    for (let at = splitter; at < splitter + cellSizes[splitter]; at++) {
      for (let edge = offsets[vertices[at]]; edge < offsets[vertices[at] + 1]; edge++) {
        const neighbour = neighbours[edge];
        if (cellSizes[cellOf[neighbour]] === 1) continue;
        if (sums[neighbour] === 0) touched.push(neighbour);
        sums[neighbour] += weights[edge];
      }
    }
    return touched;
  }

  /** Gives the cells that the vertices are in. */
  private moveToTheBack(touched: readonly number[]): number[] {
    const { vertices, positions, cellOf, cellSizes, touchedCounts } = this;
    const cells: number[] = [];
    for (const vertex of touched) {
      const cell = cellOf[vertex];
      if (touchedCounts[cell] === 0) cells.push(cell);
      const back = cell + cellSizes[cell] - ++touchedCounts[cell];
      const displaced = vertices[back];
      vertices[positions[vertex]] = displaced;
      positions[displaced] = positions[vertex];
      vertices[back] = vertex;
      positions[vertex] = back;
    }
    return cells.sort((a, b) => a - b);
  }

  private split(cell: number): void {
    const { vertices, positions, cellOf, cellSizes, sums } = this;
    const end = cell + cellSizes[cell];
    const firstTouched = end - this.touchedCounts[cell];
    this.touchedCounts[cell] = 0;
    this.sortBySum(firstTouched, end);
    const starts = firstTouched > cell ? [cell] : [];
    for (let at = firstTouched, previousSum = 0; at < end; at++) {
      const vertex = vertices[at];
      if (sums[vertex] !== previousSum) {
        previousSum = sums[vertex];
        starts.push(at);
        this.trace = Math.imul(this.trace ^ at, 0x01000193) ^ previousSum;
      }
      cellOf[vertex] = starts[starts.length - 1];
      positions[vertex] = at;
      sums[vertex] = 0;
    }
    let largest = cell;
    starts.forEach((start, index) => {
      cellSizes[start] = (starts[index + 1] ?? end) - start;
      if (cellSizes[start] > cellSizes[largest]) largest = start;
    });
    // Sums to the largest part follow from those to the others, unless the whole was still waiting.
    const wasQueued = this.isQueued[cell];
    for (const start of starts) if (wasQueued || start !== largest) this.enqueue(start);
  }

  private sortBySum(start: number, end: number): void {
    const { vertices, sums } = this;
    for (let at = start + 1; at < end; at++) {
      if (sums[vertices[at - 1]] > sums[vertices[at]]) {
        vertices.subarray(start, end).sort((a, b) => sums[a] - sums[b]);
        return;
      }
    }
  }
}
