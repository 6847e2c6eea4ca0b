// Endless fair paths, by the fixed point of Emerson and Lei for Streett conditions.
import type { Bdd } from '../../../bdd/bdd.js';
import { aroundCycles } from './cycle-pruning.js';
import type { Region, RunGraph, Trail } from './run-graph.js';

/** A path that is at a `request` position again and again must be at a `response` position again and again. */
export interface StreettPair {
  readonly request: Bdd;
  readonly response: Bdd;
}

/**
 * A part of the region that holds all its fair cycles. In it, each vertex has a step, and each request can be followed
 * by its response. So it is empty if there is no fair cycle, and otherwise each of its vertices leads to one.
 */
export function fairCore(graph: RunGraph, whole: Region, pairs: readonly StreettPair[]): Region {
  const { manager } = graph;
  const isOfVertices = pairs.map(({ request }) => graph.isOfVertices(request));
  const { region } = manager.iterate({ region: whole, isStable: false }, ({ region, isStable }) => {
    if (isStable) return undefined;
    const responding = pairs.map(({ response }) => graph.within(response, { ...region, vertices: manager.true }));
    const answerable = (at: number, vertices: Bdd): Bdd =>
      manager.scope(() =>
        pairs[at].request.implies(
          graph.reaching(vertices.and(graph.before(vertices, responding[at])), { ...region, vertices }),
        ),
      );
    const vertices = manager.fixedPoint(region.vertices, left =>
      pairs.reduce(
        (rest, { request }, at) =>
          isOfVertices[at] && !rest.and(request).isFalse ? rest.and(answerable(at, rest)) : rest,
        aroundCycles(graph, { ...region, vertices: left }),
      ),
    );
    // A request that is about the step rules out steps, and that changes the relation.
    const allowed = manager.all(pairs.flatMap((_, at) => (isOfVertices[at] ? [] : [answerable(at, vertices)])));
    const isDone = !graph.hasPosition(vertices.and(region.condition).andNot(allowed));
    return {
      region: isDone ? { ...region, vertices } : graph.within(allowed, { ...region, vertices }),
      isStable: isDone,
    };
  });
  return region;
}

/** A fair path from one of `starts` through `way` to a loop in its core. There must be one. */
export function fairLasso(
  graph: RunGraph,
  starts: Bdd,
  way: Region,
  core: Region,
  pairs: readonly StreettPair[],
): Trail {
  const { manager } = graph;
  const inside = manager.all([core.vertices, core.condition, graph.into(core.vertices)]);
  const positions = graph.path(starts, way, inside)!;
  const extend = (goal: Bdd): Bdd[] | undefined =>
    manager.scope(() => graph.path(graph.targetsOf(positions.at(-1)!), core, goal.and(inside)));
  // A try that cannot close its loop has moved to a part of the graph from which there is no way back, so tries end.
  for (;;) {
    const loopStart = positions.length - 1;
    const meets = (set: Bdd): boolean =>
      manager.scope(() => positions.slice(loopStart).some(position => !position.and(set).isFalse));
    const open = new Set(pairs);
    const visitResponses = (): void => {
      for (const pair of open) {
        if (!meets(pair.request)) continue;
        open.delete(pair);
        // A response that is out of reach shows that the way back to its request is closed too.
        if (!meets(pair.response)) positions.push(...(extend(pair.response) ?? []));
      }
    };
    for (let home: Bdd[] | undefined = []; home;) {
      visitResponses();
      home = extend(positions[loopStart]);
      positions.push(...(home?.slice(0, -1) ?? []));
      // The way home may bring new requests, and then the loop goes on from there.
      if (home && [...open].every(({ request }) => !meets(request))) return { positions, loopStart };
    }
    if (positions.length - 1 === loopStart) positions.push(...extend(manager.true)!);
  }
}
