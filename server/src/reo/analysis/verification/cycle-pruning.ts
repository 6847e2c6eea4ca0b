import type { Bdd } from '../../../bdd/bdd.js';
import { areEqual, type Encoding } from '../symbolic/unit.js';
import type { Region, RunGraph } from './run-graph.js';

/** A set whose diagram has grown by this factor is being peeled along paths that are too long and tangled. */
const MOST_GROWTH = 4;

/** Some vertices of the region, each with a step to another, among which lie all its cycles. */
export function aroundCycles(graph: RunGraph, region: Region): Bdd {
  const { manager, system } = graph;
  const mostNodes = MOST_GROWTH * (region.vertices.nodeCount + system.now.length);
  const peeled = (first: Bdd, relation: Bdd, limit: number): Bdd =>
    manager.fixedPoint(first, vertices =>
      limit < Infinity && vertices.nodeCount > limit
        ? vertices
        : graph.before(vertices, { ...region, vertices, relation }),
    );
  const brief = peeled(region.vertices, region.relation, mostNodes);
  if (brief.nodeCount <= mostNodes) return brief;
  return peeled(region.vertices, recurringSteps(graph, region), Infinity);
}

/**
 * A cycle of the circuit is a cycle of each unit. So a step is on none if some unit can never come back from it, and
 * dropping such steps strands other units in turn. This sees at once that a stalled round robin stops its workers.
 */
function recurringSteps(graph: RunGraph, { vertices, relation }: Region): Bdd {
  const { manager, system, vertexVariables } = graph;
  const recurringIn = (steps: Bdd, { now, next }: Encoding): Bdd => {
    const own = new Set([...now, ...next]);
    const stays = areEqual(manager, now, next);
    const changes = steps.exists(manager.cube(vertexVariables.filter(variable => !own.has(variable)))).andNot(stays);
    const between = (states: Bdd): Bdd => states.and(states.rename(system.toNext));
    const recurring = manager.fixedPoint(manager.true, states => {
      const left = changes.and(between(states));
      return left.exists(manager.cube(next)).and(left.exists(manager.cube(now)).rename(system.toNow));
    });
    return steps.and(stays.or(between(recurring)));
  };
  // A hub lies below its branches, and has most to say about them.
  const encodings = system.factors
    .map(({ encoding }) => encoding)
    .filter(({ now }) => now.length > 0)
    .reverse();
  return manager.fixedPoint(manager.all([relation, vertices, graph.asNext(vertices)]), steps =>
    encodings.reduce((rest, encoding) => manager.scope(() => recurringIn(rest, encoding)), steps),
  );
}
