// Finds the symmetries that rename ids. Candidates are the automorphisms of a graph that sums the rules up.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { findAutomorphisms } from '../../../groups/automorphisms.js';
import {
  fewGeneratorsOf,
  imagesOf,
  observedOrder,
  orbitSets,
  type Group,
  type IsObserved,
  type Permutation,
} from '../../../groups/group.js';
import { hashOfText, mix } from '../../../groups/hash.js';
import { TiedGraph } from '../../../groups/tied-graph.js';
import type { ActingGroup } from '../rules/rule-circuit.js';
import { valuePointsOf } from './coding.js';
import { heldPoints } from './held-values.js';
import type { IdCircuit } from './id-circuit.js';
import type { Described } from './module-tree.js';
import { nodeColoursOf, SymmetryProof, type Demands } from './proof.js';

export interface IdGroup extends ActingGroup {
  readonly circuit: IdCircuit;
  /** False if a budget, or a candidate that could not be proved, may have cost some symmetry. */
  readonly complete: boolean;
  /** The graph whose automorphisms it is, for a search of its subgroups. */
  readonly graph: TiedGraph;
}

/** What else a symmetry must keep. */
export interface Restriction {
  addTo(graph: TiedGraph): void;
  isKeptBy(images: Int32Array): boolean;
}

const MOST_RETRIES = 6;
const [INSTANCE, NODE, KIND, VALUE] = range(4);
const [MEMBER, PINNED] = ['member', 'pinned'].map(hashOfText);

export class IdSearch {
  private readonly groups = new Map<string, IdGroup>();

  constructor(
    readonly circuit: IdCircuit,
    readonly isStateful: IsObserved,
  ) {}

  /** Of the symmetries that keep the start, only the ids that go with the instances moved are renamed. */
  groupFor(demands: Demands, budget: Budget): IdGroup {
    return getOrAdd(this.groups, JSON.stringify(demands), () => {
      const found = this.provedGroup(this.graphFor(demands), demands, undefined, budget);
      const loose = this.needlesslyRenamed(found, demands, budget);
      if (loose.length === 0) return this.withStartTried(found, budget);
      const graph = found.graph.copy();
      // Such values keep their order, but not their numbers: those that one copy leaves unused differ from another's.
      const { ranks } = this.circuit.layout;
      for (const orbit of loose) {
        const ordered = unique(orbit.map(point => ranks[point])).sort((a, b) => a - b);
        for (const point of orbit) graph.mark(point, mix(PINNED, ordered.indexOf(ranks[point])));
      }
      const pinned = this.provedGroup(graph, demands, undefined, budget);
      return this.withStartTried({ ...pinned, complete: pinned.complete && found.complete }, budget);
    });
  }

  subgroupOf({ graph, keepsStart }: IdGroup, restriction: Restriction, budget: Budget): IdGroup {
    const own = graph.copy();
    restriction.addTo(own);
    return this.provedGroup(own, { keepsStart, keepsFlow: false }, restriction, budget);
  }

  /** A group that need not keep the start mostly does. */
  private withStartTried(found: IdGroup, budget: Budget): IdGroup {
    if (found.keepsStart) return found;
    const proof = new SymmetryProof(this.circuit, { keepsStart: true, keepsFlow: false }, budget);
    const keeps = (generator: Permutation): boolean => proof.holdsFor(imagesOf(generator, this.circuit.pointCount));
    return { ...found, keepsStart: [...fewGeneratorsOf(found.group)].every(keeps) };
  }

  /**
   * The orbits of values that can be renamed while every instance with states stays where it is. Data and indices may
   * be, if the flow need not be kept and some cell can hold them.
   */
  private needlesslyRenamed({ group, graph }: IdGroup, { keepsFlow }: Demands, budget: Budget): number[][] {
    const { circuit } = this;
    const { ranks } = circuit.layout;
    const renamedBy = (own: Group, points: readonly number[]): number[][] => {
      const orbits = orbitSets(own, circuit.pointCount);
      return [...groupBy(points, point => orbits.find(point)).values()].filter(orbit =>
        orbit.some(point => ranks[point] !== ranks[orbit[0]]),
      );
    };
    const renamed = renamedBy(group, circuit.kinds.flatMap(valuePointsOf));
    const isPrivate = new Set(circuit.kinds.filter(kind => kind.isPrivate).flatMap(valuePointsOf));
    const isHeld = keepsFlow || renamed.length === 0 ? new Set() : heldPoints(circuit, budget);
    const points = renamed.filter(orbit => isPrivate.has(orbit[0]) || !orbit.some(point => isHeld.has(point))).flat();
    if (points.length === 0) return [];
    const still = graph.copy();
    for (const instance of range(this.circuit.instances.length).filter(this.isStateful))
      still.mark(instance, mix(PINNED, instance));
    return renamedBy(findAutomorphisms(still.build(), budget).group, points);
  }

  /** A candidate that fails is ruled out by holding one of its points still. In the end, what still fails is dropped. */
  private provedGroup(
    graph: TiedGraph,
    demands: Demands,
    restriction: Restriction | undefined,
    budget: Budget,
  ): IdGroup {
    const { circuit, isStateful } = this;
    const proof = new SymmetryProof(circuit, demands, budget);
    const fails = (generator: Permutation): boolean => {
      const images = imagesOf(generator, circuit.pointCount);
      return !(restriction?.isKeptBy(images) ?? true) || !proof.holdsFor(images);
    };
    for (let retries = 0; ; retries++) {
      const found = findAutomorphisms(graph.build(), budget, isStateful);
      budget.check();
      const failures = found.group.map(factor => [...fewGeneratorsOf([factor])].find(fails));
      const group = found.group.filter((_, at) => !failures[at]);
      if (group.length === failures.length || retries === MOST_RETRIES) {
        const complete = found.complete && retries === 0;
        return {
          circuit,
          group,
          graph,
          complete,
          order: observedOrder(group, isStateful),
          keepsStart: demands.keepsStart,
          mapsWiring: true,
        };
      }
      for (const failure of failures) if (failure) graph.mark(failure.from[0], mix(PINNED, ~failure.from[0]));
    }
  }

  private graphFor({ keepsStart, keepsFlow }: Demands): TiedGraph {
    const { circuit } = this;
    const { instances, nodes, ends } = circuit.netlist;
    const sorts = new Uint8Array(circuit.pointCount).fill(VALUE);
    sorts.fill(INSTANCE, 0, instances.length).fill(NODE, instances.length, instances.length + nodes.length);
    for (const { point } of circuit.kinds) sorts[point] = KIND;
    const graph = new TiedGraph(sorts);
    nodeColoursOf(circuit.netlist).forEach((colour, node) => graph.mark(instances.length + node, hashOfText(colour)));
    for (const kind of circuit.kinds) {
      graph.mark(kind.point, mix(kind.low, kind.high));
      for (const to of valuePointsOf(kind)) graph.tie({ from: kind.point, to, label: MEMBER });
    }
    const draw = (instance: number, { summary }: Described): void => {
      graph.mark(instance, mix(summary.hash, Number(this.isStateful(instance))));
      for (const [local, label] of summary.roles)
        graph.tie({ from: instance, to: circuit.pointOf(instance, local), label });
      for (const { from, to, label } of summary.ties)
        graph.tie({ from: circuit.pointOf(instance, from), to: circuit.pointOf(instance, to), label });
    };
    circuit.instances.forEach(({ tree, kinds }, instance) => {
      // Even a kind that no rule mentions, such as the index of an array of ports, must move with its instance.
      // Only their places tell such kinds apart.
      for (const [{ point: local }, { point }] of kinds)
        graph.tie({
          from: instance,
          to: point,
          label: tree.steps.summary.roles.has(local) ? MEMBER : mix(MEMBER, local),
        });
      draw(instance, tree.steps);
      if (keepsStart) draw(instance, tree.start);
    });
    const seen = ends.flatMap(({ node }) => [
      instances.length + node,
      ...(circuit.codingAt(node)?.kinds ?? []).flatMap(valuePointsOf),
    ]);
    for (const point of keepsFlow ? new Set(seen) : []) graph.mark(point, mix(PINNED, ~point));
    return graph;
  }
}
