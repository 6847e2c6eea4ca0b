import type { ColouredGraph } from './graph.js';
import type { Refined } from './refinement.js';

/** A connected part of a graph, with the colours that it has there. */
export interface Piece extends ColouredGraph {
  /** Its vertices as the whole graph numbers them, ascending. */
  readonly vertices: Int32Array;
}

/**
 * What is left connected once the vertices that are alone in their colour are taken out. Those cannot move, and
 * every vertex of one colour has the same edges to them, so pieces can be permuted with no regard to the rest.
 */
export function piecesOf({ graph, colours, cellSizes }: Refined): Piece[] {
  const { size, offsets, neighbours, weights } = graph;
  const isFree = (vertex: number): boolean => cellSizes[colours[vertex]] > 1;
  const isSeen = new Uint8Array(size);
  const localNumber = new Int32Array(size);
  const found = new Int32Array(size);
  const pieces: Piece[] = [];
  for (let root = 0; root < size; root++) {
    if (isSeen[root] || !isFree(root)) continue;
    let count = 0;
    let edgeCount = 0;
    found[count++] = root;
    isSeen[root] = 1;
    for (let at = 0; at < count; at++) {
      for (let edge = offsets[found[at]]; edge < offsets[found[at] + 1]; edge++) {
        const neighbour = neighbours[edge];
        if (!isFree(neighbour)) continue;
        edgeCount++;
        if (!isSeen[neighbour]) found[count++] = neighbour;
        isSeen[neighbour] = 1;
      }
    }
    const vertices = found.slice(0, count).sort();
    for (let local = 0; local < count; local++) localNumber[vertices[local]] = local;
    const part = {
      size: count,
      offsets: new Int32Array(count + 1),
      neighbours: new Int32Array(edgeCount),
      weights: new Int32Array(edgeCount),
    };
    for (let local = 0, next = 0; local < count; local++) {
      for (let edge = offsets[vertices[local]]; edge < offsets[vertices[local] + 1]; edge++) {
        if (!isFree(neighbours[edge])) continue;
        part.neighbours[next] = localNumber[neighbours[edge]];
        part.weights[next++] = weights[edge];
      }
      part.offsets[local + 1] = next;
    }
    pieces.push({ graph: part, colours: vertices.map(vertex => colours[vertex]), vertices });
  }
  return pieces;
}

/** Equal for isomorphic pieces. */
export function fingerprint({ graph, colours }: Piece): number {
  let hash = graph.neighbours.length;
  for (const colour of colours)
    hash = (hash + Math.imul(colour ^ (colour << 13) ^ 0x5bd1e995, 0x9e3779b1 + 2 * colour)) | 0;
  return hash;
}

/** The vertices of the smallest colour that has several. Fixing one of them first keeps pools in one piece. */
export function smallestCell({ colours, cellSizes }: Refined): number[] {
  let best = -1;
  for (let cell = 0; cell < colours.length; cell += cellSizes[cell]) {
    if (cellSizes[cell] > 1 && (best < 0 || cellSizes[cell] < cellSizes[best])) best = cell;
  }
  const vertices: number[] = [];
  colours.forEach((colour, vertex) => colour === best && vertices.push(vertex));
  return vertices;
}
