// Searches of a listed graph. A set of edges or vertices has a 1 for each member.
import type { Budget } from '../../../core/budget.js';
import type { Graph } from './orbit-graph.js';

export type Members = Uint8Array;

export function sourcesOf({ offsets, targets }: Graph): Int32Array {
  const sources = new Int32Array(targets.length);
  for (let vertex = 0; vertex + 1 < offsets.length; vertex++)
    sources.fill(vertex, offsets[vertex], offsets[vertex + 1]);
  return sources;
}

/** The edges of a shortest path from one of the starts through `isWay`, and then over one edge that is a goal. */
export function pathOver(
  { offsets, targets }: Graph,
  starts: Iterable<number>,
  isWay: (edge: number) => boolean,
  isGoal: (edge: number) => boolean,
  budget: Budget,
): { start: number; edges: number[] } | undefined {
  const cameBy = new Map<number, { from: number; edge: number } | undefined>();
  for (const start of starts) cameBy.set(start, undefined);
  for (const vertex of cameBy.keys()) {
    budget.tick(1 + ((offsets[vertex + 1] - offsets[vertex]) >> 2));
    for (let edge = offsets[vertex]; edge < offsets[vertex + 1]; edge++) {
      if (isGoal(edge)) {
        const edges = [edge];
        let start = vertex;
        for (let hop = cameBy.get(start); hop; hop = cameBy.get(start)) {
          edges.push(hop.edge);
          start = hop.from;
        }
        return { start, edges: edges.reverse() };
      }
      if (isWay(edge) && !cameBy.has(targets[edge])) cameBy.set(targets[edge], { from: vertex, edge });
    }
  }
  return undefined;
}

/** The edges that are goals, or that lie on the way and lead on to one. */
export function leadingTo(graph: Graph, way: Members, goal: Members, budget: Budget): Members {
  const { offsets, targets } = graph;
  budget.tick(targets.length >> 2);
  const sources = sourcesOf(graph);
  const firstInto = new Int32Array(offsets.length).fill(-1);
  const nextInto = new Int32Array(targets.length);
  targets.forEach((target, edge) => {
    nextInto[edge] = firstInto[target];
    firstInto[target] = edge;
  });
  const [found, isReached] = [goal.slice(), new Uint8Array(offsets.length)];
  const pending: number[] = [];
  const reach = (vertex: number): void => {
    if (!isReached[vertex]) pending.push(vertex);
    isReached[vertex] = 1;
  };
  goal.forEach((isGoal, edge) => isGoal && reach(sources[edge]));
  while (pending.length > 0) {
    for (let edge = firstInto[pending.pop()!]; edge >= 0; edge = nextInto[edge]) {
      if (!way[edge]) continue;
      found[edge] = 1;
      reach(sources[edge]);
    }
  }
  return found;
}

/** By vertex, a number for its strongly connected component over these edges. Tarjan's method, without recursion. */
export function componentsOf({ offsets, targets }: Graph, edges: Members): Int32Array {
  const size = offsets.length - 1;
  const [numbers, lows] = [new Int32Array(size), new Int32Array(size)];
  const components = new Int32Array(size).fill(-1);
  const nextEdge = Int32Array.from(offsets);
  const [open, path]: number[][] = [[], []];
  let count = 0;
  const enter = (vertex: number): void => {
    numbers[vertex] = lows[vertex] = ++count;
    open.push(vertex);
    path.push(vertex);
  };
  for (let root = 0; root < size; root++) {
    if (numbers[root] === 0) enter(root);
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      if (nextEdge[vertex] < offsets[vertex + 1]) {
        const edge = nextEdge[vertex]++;
        const target = targets[edge];
        if (!edges[edge]) continue;
        if (numbers[target] === 0) enter(target);
        else if (components[target] < 0) lows[vertex] = Math.min(lows[vertex], numbers[target]);
        continue;
      }
      path.pop();
      if (path.length > 0) lows[path[path.length - 1]] = Math.min(lows[path[path.length - 1]], lows[vertex]);
      while (lows[vertex] === numbers[vertex] && components[vertex] < 0) components[open.pop()!] = vertex;
    }
  }
  return components;
}
