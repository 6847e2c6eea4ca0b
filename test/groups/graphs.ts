import { GraphBuilder } from '../../server/src/groups/graph.js';
import { times } from '../support/random.js';

export function toColouredGraph({ size, edges, colours = times(size, () => 0) }) {
  const builder = new GraphBuilder(size);
  for (const [a, b, colour] of edges) builder.addEdge(a, b, colour);
  return { graph: builder.build(), colours: Int32Array.from(colours) };
}

export function fromRelation(size, areJoined) {
  return {
    size,
    edges: times(size, a =>
      times(a)
        .filter(b => areJoined(a, b))
        .map(b => [a, b]),
    ).flat(),
  };
}

export const circulant = (size, steps) =>
  fromRelation(size, (a, b) => steps.includes(a - b) || steps.includes(size - a + b));
export const hypercube = dimension => fromRelation(2 ** dimension, (a, b) => ((a ^ b) & ((a ^ b) - 1)) === 0);
export const rook = (rows, columns) =>
  fromRelation(rows * columns, (a, b) => a % rows === b % rows || Math.floor(a / rows) === Math.floor(b / rows));
export const paley = prime =>
  circulant(
    prime,
    times(prime, n => (n * n) % prime),
  );
export const complement = ({ size, edges }) => {
  const present = new Set(edges.flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]));
  return fromRelation(size, (a, b) => !present.has(`${a} ${b}`));
};

/** Has the parameters of rook(4, 4), so refinement cannot tell the two apart. */
export const shrikhande = fromRelation(16, (a, b) =>
  ['0,1', '0,3', '1,0', '3,0', '1,1', '3,3'].includes([(a - b) & 3, ((a >> 2) - (b >> 2)) & 3].join()),
);

export function kneser(points) {
  const pairs = times(points, a => times(a, b => 2 ** a + 2 ** b)).flat();
  return fromRelation(pairs.length, (a, b) => (pairs[a] & pairs[b]) === 0);
}

export function disjointUnion(...graphs) {
  const union = { size: 0, edges: [], colours: [] };
  for (const { size, edges, colours = times(size, () => 0) } of graphs) {
    union.edges.push(...edges.map(([a, b, colour]) => [a + union.size, b + union.size, colour]));
    union.colours.push(...colours);
    union.size += size;
  }
  return union;
}

export function relabelled({ size, edges, colours = times(size, () => 0) }, random) {
  const image = random.shuffled(times(size));
  return {
    size,
    edges: edges.map(([a, b, colour]) => [image[a], image[b], colour]),
    colours: times(size, vertex => colours[image.indexOf(vertex)]),
  };
}

export function randomGraph(random, size, edgeColours = 1) {
  const density = random.pick([0.05, 0.15, 0.3, 0.5, 0.9]);
  const lastColour = random.int(0, 2);
  const edges = fromRelation(size, () => random.chance(density)).edges.map(edge => [
    ...edge,
    random.int(1, edgeColours),
  ]);
  return { size, edges, colours: times(size, () => random.int(0, lastColour)) };
}

export function randomRegular(random, size, degree) {
  for (;;) {
    const ends = random.shuffled(times(size * degree, end => end % size));
    const edges = times(ends.length / 2, at => [ends[2 * at], ends[2 * at + 1]].sort((a, b) => a - b));
    if (edges.every(([a, b]) => a !== b) && new Set(edges.map(String)).size === edges.length) return { size, edges };
  }
}

/** Copies of random parts, hung on the vertices of a ring. */
export function randomNested(random, depth) {
  if (depth === 0) return randomGraph(random, random.int(1, 4));
  const part = randomNested(random, depth - 1);
  const [stations, copies] = [random.int(1, 4), random.int(1, 3)];
  const whole = disjointUnion(circulant(stations, [1]), ...times(stations * copies, () => part));
  for (const copy of times(stations * copies)) whole.edges.push([copy % stations, stations + copy * part.size]);
  return whole;
}
