import { expect, test } from 'vitest';
import { Budget } from '../../server/src/core/budget.js';
import { findAutomorphisms } from '../../server/src/groups/automorphisms.js';
import { fullOrder, generatorsOf, imagesOf } from '../../server/src/groups/group.js';
import { Labelling } from '../../server/src/groups/labelling.js';
import { closureOf } from '../reo/analysis/reference.js';
import { randomSource, times } from '../support/random.js';
import * as graphs from './graphs.js';

const SEEDS = Number(process.env.SYMLENS_SEEDS ?? 150);
const MOST_ELEMENTS = 800n;
const NOBODY = -1;

const path = size => graphs.fromRelation(size, (a, b) => a - b === 1);
const copiesOf = (count, part) => graphs.disjointUnion(...times(count, () => part));
/** A second vertex on each edge, with another colour on each side, leaves only the rotations. */
const directedRing = size => ({
  size: 2 * size,
  edges: times(2 * size, at => [at, (at + 1) % (2 * size), 1 + (at % 2)]),
  colours: times(2 * size, at => at % 2),
});
const star = leaves => graphs.fromRelation(leaves + 1, (_, b) => b === 0);

const SHAPES = {
  pool: random => copiesOf(random.int(2, 6), path(1)),
  'pool of blocks': random => copiesOf(random.int(2, 5), { ...path(2), colours: [0, 1] }),
  'two pools': random => graphs.disjointUnion(star(random.int(2, 4)), { size: 3, edges: [], colours: [1, 1, 1] }),
  'nested pools': random => random.pick([copiesOf(2, star(3)), copiesOf(3, star(2)), copiesOf(4, path(2))]),
  ring: random => directedRing(random.int(3, 6)),
  'mirrored ring': random => graphs.circulant(random.int(4, 8), [1]),
  'pool of rings': random => copiesOf(2, directedRing(random.int(3, 4))),
  chain: random => random.pick([graphs.hypercube(3), graphs.kneser(5), graphs.rook(2, 3), graphs.rook(3, 3)]),
  'ring of pools': random => graphs.randomNested(random, 1),
};

function leastOnCycle(images, first) {
  const cycle = new Set([first]);
  for (const point of cycle) cycle.add(images[point]);
  return Math.min(...cycle);
}

/** Tables with up to two indices, each over an orbit of points, whose values name up to two points. */
function randomLayout(random, elements) {
  const size = elements[0].length;
  const orbits = times(size, point => [...new Set(elements.map(images => images[point]))].sort((a, b) => a - b));
  const ranks = Int32Array.from(orbits, (orbit, point) => orbit.indexOf(point));
  const tuplesOver = axes =>
    axes.reduce((sofar, axis) => axis.flatMap(point => sofar.map(tuple => [...tuple, point])), [[]]);
  const stridesOver = axes => axes.map((_, at) => (at === 0 ? 1 : axes[0].length));
  const cells = [];
  for (const table of times(random.int(1, 3))) {
    const [indices, targets] = [random.pick([0, 1, 1, 1, 2]), random.pick([0, 0, 1, 1, 2])].map(count =>
      times(count, () => random.pick(orbits)),
    );
    const named = tuplesOver(targets);
    const coding = {
      points: [...new Set(targets.flat())],
      digitsOf: value =>
        value === NOBODY
          ? { base: NOBODY, points: [], strides: [] }
          : { base: 0, points: named[value], strides: stridesOver(targets) },
    };
    const base = cells.length;
    for (const points of tuplesOver(indices))
      cells.push({ table, named, address: { base, points, strides: stridesOver(indices) }, coding });
  }
  const places = new Map(cells.map(({ table, address }, cell) => [`${table} ${address.points}`, cell]));
  return {
    layout: {
      ranks,
      addresses: cells.map(({ address }) => address),
      values: cells.map(({ coding }) => (coding.points.length > 0 ? coding : undefined)),
    },
    /** By looking tuples up, with none of the product's arithmetic. */
    imageOf(vector, images) {
      const image = [];
      cells.forEach(({ table, named, address }, cell) => {
        const moved = named[vector[cell]]?.map(point => images[point]) ?? [];
        image[places.get(`${table} ${address.points.map(point => images[point])}`)] =
          moved.length > 0 ? named.findIndex(tuple => tuple.every((point, at) => point === moved[at])) : vector[cell];
      });
      return image;
    },
    /** Sparse vectors have twins, and pointers that form cycles defeat the colours. */
    randomVector() {
      const [density, cycles] = [random.pick([0.15, 0.5, 1]), random.chance(0.4) && random.pick(elements)];
      return cells.map(({ named, address: { points } }) => {
        if (cycles && points.length === 2 && named[0].length === 0) return Number(cycles[points[0]] === points[1]);
        if (cycles && named[0].length === 0) return leastOnCycle(cycles, points[0] ?? 0);
        if (cycles) return named.findIndex(([first]) => first === cycles[points[0]]);
        return random.chance(density) ? random.int(0, Math.max(1, named.length) - 1) : NOBODY;
      });
    },
  };
}

test('each orbit has one representative and its true size', () => {
  const seen = new Set();
  for (const seed of times(SEEDS)) {
    const random = randomSource(seed);
    const shape = Object.keys(SHAPES)[seed % Object.keys(SHAPES).length];
    const graph = graphs.relabelled(SHAPES[shape](random), random);
    const { group } = findAutomorphisms(graphs.toColouredGraph(graph), new Budget());
    if (fullOrder(group) > MOST_ELEMENTS) continue;
    const generators = [...generatorsOf(group)].map(generator => imagesOf(generator, graph.size));
    const elements = closureOf(generators, graph.size);
    const { layout, imageOf, randomVector } = randomLayout(random, elements);
    const labelling = new Labelling(group, layout, new Budget(), () => true);
    const representativeOf = vector => {
      const image = new Int32Array(vector.length);
      labelling.canonicalise(Int32Array.from(vector), image);
      return image.join();
    };
    for (const vector of times(6, randomVector)) {
      const where = `seed ${seed}, ${shape}, vector ${vector}`;
      const orbit = new Map(elements.map(images => imageOf(vector, images)).map(image => [image.join(), image]));
      const representative = representativeOf(vector);
      expect(elements.map(String), where).toContain(labelling.positions.join());
      expect(imageOf(vector, labelling.positions).join(), where).toBe(representative);
      expect(new Set([...orbit.values()].map(representativeOf)), where).toEqual(new Set([representative]));
      expect(labelling.orbitSize(Int32Array.from(vector)), where).toBe(BigInt(orbit.size));
      if (orbit.size > 1 && orbit.size < elements.length) seen.add(shape);
    }
  }
  expect([...seen].sort()).toEqual(Object.keys(SHAPES).sort());
}, 3_000_000);
