import { OutOfBudget } from '../../../core/budget.js';
import { LIMITS } from '../limits.js';
import { componentsOf, sourcesOf, type Members } from './graph-search.js';
import type { Graph, OrbitGraph } from './orbit-graph.js';
import { ANSWERED, REQUESTED } from './threads.js';

/** Bits that a cycle must each meet on some edge. */
export interface Acceptance {
  readonly all: number;
  of(edge: number): number;
}

export const ANY_CYCLE: Acceptance = { all: 0, of: () => 0 };

/**
 * The edges of the way that lie on a fair, accepting cycle. A request is dropped, with its edge, if the thread that it
 * is on meets no answer within its component. That may break the component up, so it is repeated.
 */
export function fairCore(graph: Graph, orbits: OrbitGraph, way: Members, acceptance: Acceptance): Members {
  const { targets, offsets } = graph;
  const [core, sources] = [way.slice(), sourcesOf(graph)];
  for (let isShrinking = true; isShrinking;) {
    orbits.space.budget.tick(targets.length >> 1);
    const components = componentsOf(graph, core);
    const met = new Int32Array(offsets.length);
    core.forEach((isIn, edge) => {
      if (components[sources[edge]] !== components[targets[edge]]) core[edge] = 0;
      else if (isIn) met[components[sources[edge]]] |= acceptance.of(edge);
    });
    core.forEach((_, edge) => met[components[sources[edge]]] !== acceptance.all && (core[edge] = 0));
    isShrinking = orbits.threads.count > 0 && dropUnanswered(graph, orbits, core, sources);
  }
  return core;
}

function dropUnanswered(
  graph: Graph,
  { threads, arcNumbers, space }: OrbitGraph,
  core: Members,
  sources: Int32Array,
): boolean {
  const { count } = threads;
  const size = graph.offsets.length * count;
  if (size > LIMITS.threadPlaces)
    throw new OutOfBudget('there are too many orbits to follow each fairness condition through them');
  const parents = new Int32Array(size).map((_, place) => place);
  const find = (place: number): number => {
    while (parents[place] !== place) place = parents[place] = parents[parents[place]];
    return place;
  };
  const forEachArc = (visit: (from: number, to: number, events: number, edge: number) => void): void =>
    core.forEach((isIn, edge) => {
      const arcs = threads.arcs[arcNumbers[graph.stepOf(edge)]];
      if (!isIn) return;
      space.budget.tick(1 + (arcs.length >> 4));
      for (let at = 0; at < arcs.length; at += 3)
        visit(sources[edge] * count + arcs[at], graph.targets[edge] * count + arcs[at + 1], arcs[at + 2], edge);
    });
  // A permutation comes back to itself, so what a thread leads to leads back: threads are sets, and need no direction.
  forEachArc((from, to) => (parents[find(from)] = find(to)));
  const isAnswered = new Uint8Array(size);
  forEachArc((from, _, events) => events & ANSWERED && (isAnswered[find(from)] = 1));
  let isDropped = false;
  forEachArc((from, _, events, edge) => {
    if (!(events & REQUESTED) || isAnswered[find(from)]) return;
    core[edge] = 0;
    isDropped = true;
  });
  return isDropped;
}
