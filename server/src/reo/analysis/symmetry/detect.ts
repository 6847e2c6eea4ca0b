import type { Budget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, range, unique } from '../../../core/collections.js';
import { findAutomorphisms, findIsomorphism } from '../../../groups/automorphisms.js';
import {
  generatorsOf,
  observedOrder,
  orbitSets,
  type Factor,
  type Group,
  type IsObserved,
} from '../../../groups/group.js';
import type { Netlist, Placement } from '../circuit/netlist.js';
import { behaviourOf, type Behaviour } from '../module/behaviour.js';
import { graphOf, Palette, type Roles } from './netlist-graph.js';

/** The groups act on the vertices of the netlist's graph. Orders count what they do to instances with several states. */
export interface Groups {
  readonly netlist: Netlist;
  /** Exported nodes fixed. */
  readonly group: Group;
  readonly order: bigint;
  /** Exported nodes may change places. */
  readonly groupWithInterface: Group;
  readonly orderWithInterface: bigint;
  /** False if a budget cut the search short. What was found is proved all the same. */
  readonly complete: boolean;
  readonly isStateful: IsObserved;
  /** The factors of `group` that behaviour proves and structure does not show. They map no nodes and no glue. */
  readonly behavioural: ReadonlySet<Factor>;
  /** The group that structure shows, which does map those. */
  readonly structural: Group;
  readonly witnesses: readonly Witness[];
  /** The budget ended before behaviour was looked at in full. */
  readonly isUncertified?: boolean;
}

/** Groups that move the state of each instance as it is, and rename nothing in it. */
export interface Symmetry extends Groups {
  /** Whether all that keeps it from being complete is a module too large to show the symmetry of its ports. */
  readonly doubtsOnlyPorts: boolean;
}

/** A flow by which the glue tells a few copies from the many that they look like. */
export interface Witness {
  readonly instance: number;
  readonly peer: number;
  readonly peerCount: number;
  /** Pairs of a port's name and the number of its datum. */
  readonly possible: readonly (readonly [string, number])[];
  readonly impossible: readonly (readonly [string, number])[];
}

export function detectSymmetry(netlist: Netlist, budget: Budget, roles?: Roles): Symmetry {
  const behaviours = netlist.instances.map(({ component }) => behaviourOf(component, budget));
  const isStateful = (vertex: number): boolean => behaviours[vertex]?.isStateful ?? false;
  const { withFixedInterface, withFreeInterface } = graphOf(netlist, budget, new Palette(), roles);
  const fixed = findAutomorphisms(withFixedInterface, budget, isStateful);
  const searched = canPermuteInterface(netlist, roles)
    ? findAutomorphisms(withFreeInterface, budget, isStateful)
    : fixed;
  const free = searched.order >= fixed.order ? searched : fixed;
  const doubt = fixed.complete && searched.complete ? doubtAbout(netlist, behaviours) : 'search';
  return {
    netlist,
    group: fixed.group,
    order: fixed.order,
    groupWithInterface: free.group,
    orderWithInterface: free.order,
    complete: doubt === undefined,
    doubtsOnlyPorts: doubt === 'ports',
    isStateful,
    behavioural: new Set(),
    structural: fixed.group,
    witnesses: [],
  };
}

/** A search with roles is for a property, which keeps exported nodes fixed. */
export function canPermuteInterface({ ends }: Netlist, roles: Roles | undefined): boolean {
  return !roles && unique(ends.map(end => end.direction)).length < ends.length;
}

export function structuralOrder({ structural, isStateful }: Groups): bigint {
  return observedOrder(structural, isStateful);
}

export function noSymmetry(netlist: Netlist): Symmetry {
  return {
    netlist,
    group: [],
    order: 1n,
    groupWithInterface: [],
    orderWithInterface: 1n,
    complete: false,
    doubtsOnlyPorts: false,
    isStateful: () => false,
    behavioural: new Set(),
    structural: [],
    witnesses: [],
  };
}

/** A module that was too large to tabulate may hide a symmetry: of its own ports, or with a twin written differently. */
function doubtAbout({ instances }: Netlist, behaviours: readonly Behaviour[]): 'twins' | 'ports' | undefined {
  const stateful = range(instances.length).filter(instance => behaviours[instance].isStateful);
  const byShape = [
    ...groupBy(stateful, instance => instances[instance].component.ends.map(end => end.direction).join()).values(),
  ];
  if (byShape.every(alike => alike.length === 1)) return undefined;
  const hasDoubtfulTwins = byShape.some(
    alike => unique(alike.map(instance => behaviours[instance]).filter(behaviour => !behaviour.isTabulated)).length > 1,
  );
  if (hasDoubtfulTwins) return 'twins';
  return behaviours.every(behaviour => behaviour.arePortsExact) ? undefined : 'ports';
}

/** Whether two netlists are one circuit but for names. */
export function areIsomorphic(a: Netlist, b: Netlist, budget: Budget): boolean {
  const palette = new Palette();
  return (
    findIsomorphism(
      graphOf(a, budget, palette).withFixedInterface,
      graphOf(b, budget, palette).withFixedInterface,
      budget,
    ) !== undefined
  );
}

/** The orbits of more than one stateful instance, largest first. */
export function instanceOrbits({ netlist, group, isStateful }: Groups): number[][] {
  const orbits = orbitSets(group, netlist.instances.length);
  const stateful = range(netlist.instances.length).filter(isStateful);
  return [...groupBy(stateful, instance => orbits.find(instance)).values()]
    .filter(orbit => orbit.length > 1)
    .sort((a, b) => b.length - a.length);
}

/** The orbits of all parts. Two circuits are in one if a symmetry maps all of one onto all of the other. */
export function placementOrbits({ netlist, group, structural, behavioural, isStateful }: Groups): DisjointSets {
  const { instances, placements } = netlist;
  const orbits = new DisjointSets(placements.length);
  const unite = (factors: Group, sizeOf: (placement: Placement) => number): void => {
    for (const { from, to } of generatorsOf(factors)) {
      const mappedCounts = new Map<number, number>();
      for (let at = 0; at < from.length; at++) {
        let [a, b] = [instances[from[at]]?.placement, instances[to[at]]?.placement];
        for (; a && b && a !== b && sizeOf(a) === sizeOf(b); [a, b] = [a.parent, b.parent]) {
          const pair = a.index * placements.length + b.index;
          mappedCounts.set(pair, (mappedCounts.get(pair) ?? 0) + 1);
          if (mappedCounts.get(pair) === sizeOf(a)) orbits.union(a.index, b.index);
        }
      }
    }
  };
  unite(structural, placement => placement.instanceCount);
  const counts = new Map<Placement, number>();
  unite(
    group.filter(factor => behavioural.has(factor)),
    placement => getOrAdd(counts, placement, () => statefulCount(placement, isStateful)),
  );
  return orbits;
}

export function statefulCount({ firstInstance, instanceCount }: Placement, isStateful: IsObserved): number {
  let count = 0;
  for (let instance = firstInstance; instance < firstInstance + instanceCount; instance++)
    if (isStateful(instance)) count++;
  return count;
}
