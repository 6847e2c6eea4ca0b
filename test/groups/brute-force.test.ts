import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { findAutomorphisms, findIsomorphism } from '../../server/src/groups/automorphisms.js';
import { canonicaliserOf } from '../../server/src/groups/canonical.js';
import { orbitsOf } from '../../server/src/groups/group.js';
import { formatOrder, shapesOf } from '../../server/src/groups/shape.js';
import { permutations, randomSource, times } from '../support/random.js';
import * as graphs from './graphs.js';

function allAutomorphisms({ size, edges, colours }) {
  const colourOf = new Map(
    edges.flatMap(([a, b, colour]) => [
      [a * size + b, colour],
      [b * size + a, colour],
    ]),
  );
  return [...permutations(times(size))].filter(
    image =>
      colours.every((colour, vertex) => colours[image[vertex]] === colour) &&
      edges.every(([a, b, colour]) => colourOf.get(image[a] * size + image[b]) === colour),
  );
}

test('orders, orbits and representatives agree with all permutations of small graphs', () => {
  for (const seed of times(400)) {
    const random = randomSource(seed);
    const graph = graphs.randomGraph(random, random.int(1, 7), random.int(1, 2));
    const observed = times(graph.size).filter(vertex => graph.colours[vertex] !== 1);
    const all = allAutomorphisms(graph);
    const { group, order } = findAutomorphisms(graphs.toColouredGraph(graph), new Budget(), vertex =>
      observed.includes(vertex),
    );
    expect(order, `seed ${seed}`).toBe(
      BigInt(new Set(all.map(image => observed.map(vertex => image[vertex]).join())).size),
    );
    for (const orbit of orbitsOf(group, graph.size))
      expect(new Set(orbit)).toEqual(new Set(all.map(image => image[orbit[0]])));

    const canonicaliser = canonicaliserOf(group, point => point, new Budget());
    const vector = times(graph.size, () => random.int(0, 2));
    const images = new Map(
      all.map(image => image.map(vertex => vector[vertex])).map(values => [values.join(), Int32Array.from(values)]),
    );
    for (const image of images.values()) canonicaliser.canonicalise(image);
    const [representative] = images.values();
    expect(new Set([...images.values()].map(String)), `seed ${seed}`).toEqual(new Set([representative.join()]));
    expect(images.has(representative.join())).toBe(true);
    expect(canonicaliser.orbitSize(representative)).toBe(BigInt(images.size));
  }
});

test('isomorphism is decided where refinement sees no difference', () => {
  const match = (a, b) => findIsomorphism(graphs.toColouredGraph(a), graphs.toColouredGraph(b), new Budget());
  expect(match(graphs.rook(4, 4), graphs.shrikhande)).toBeUndefined();
  expect(match(graphs.shrikhande, graphs.relabelled(graphs.shrikhande, randomSource(1)))).toHaveLength(16);
});

test('a search that is cut short says so, and keeps what it proved', () => {
  const graph = graphs.toColouredGraph(graphs.disjointUnion(graphs.kneser(9), { size: 3, edges: [] }));
  expect(findAutomorphisms(graph, new Budget().withWork(40))).toMatchObject({ complete: false, order: 6n });
});

test.each([
  [{ size: 100, edges: [] }, 'pool', '100!'],
  [graphs.disjointUnion(...times(12, () => graphs.fromRelation(21, (_, b) => b === 0))), 'pool', '12! × (20!)^12'],
  [graphs.circulant(9, [1]), 'mirrored ring', '18'],
  [graphs.kneser(5), 'other', '120'],
])('groups are put in words (%#)', (graph, kind, order) => {
  const shapes = shapesOf(findAutomorphisms(graphs.toColouredGraph(graph), new Budget()).group, () => true);
  expect([shapes.map(shape => shape.kind), formatOrder(shapes)]).toEqual([[kind], order]);
});
