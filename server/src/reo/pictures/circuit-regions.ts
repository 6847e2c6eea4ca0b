// How sub-circuits and folded pools nest.
import { getOrAdd, groupBy } from '../../core/collections.js';
import type { Instance, Netlist, Placement } from '../analysis/circuit/netlist.js';
import type { FoldedPool, Folding } from './circuit-folding.js';

/** A sub-circuit, or the drawn copy of a pool. */
export interface Region {
  readonly placement?: Placement;
  readonly pool?: FoldedPool;
  /** All those inside it, which for a pool means inside any copy. */
  readonly instances: readonly number[];
  /** How many it stands for, in the whole circuit. */
  readonly total: number;
}

/** Outermost first. */
export type Nest = readonly Region[];

export interface Regions {
  /** By drawn vertex. Of a node, the regions that hold everything joined to it. */
  readonly nests: ReadonlyMap<number, Nest>;
  /** The sub-circuits that cannot have a box, because the folding cuts across them. */
  readonly torn: readonly Placement[];
}

/** The sub-circuits around an instance, outermost first. */
export function circuitsAround({ placement, feeds }: Instance): Placement[] {
  return pathTo(placement?.parent ?? feeds);
}

export function pathTo(innermost: Placement | undefined): Placement[] {
  const path: Placement[] = [];
  for (let placement = innermost; placement; placement = placement.parent) path.push(placement);
  return path.reverse();
}

export function regionsOf(netlist: Netlist, folding: Folding): Regions {
  const { instances, nodes } = netlist;
  const { standIn, glue } = folding;
  const isDrawn = (vertex: number): boolean => standIn[vertex] === vertex && !glue.has(vertex);
  const poolsOf = new Map<number, FoldedPool[]>();
  for (const pool of folding.pools) for (const vertex of pool.drawn) getOrAdd(poolsOf, vertex, () => []).push(pool);
  const contents = new Map<Placement, number[]>();
  instances.forEach((instance, at) => {
    for (const placement of circuitsAround(instance)) getOrAdd(contents, placement, () => []).push(at);
  });
  const withGlue = new Set(
    [...glue].flatMap(vertex =>
      vertex < instances.length ? circuitsAround(instances[vertex]) : pathTo(nodes[vertex - instances.length].home),
    ),
  );

  const regions: Region[] = [];
  const torn: Placement[] = [];
  const boxed = new Set<FoldedPool>();
  for (const [placement, own] of contents) {
    if (!own.some(isDrawn)) continue;
    const pools = [...new Set(own.flatMap(instance => poolsOf.get(instance) ?? []))];
    const total = withGlue.has(placement) ? undefined : totalOf(own, pools, folding);
    if (total === undefined) {
      torn.push(placement);
      continue;
    }
    regions.push({ placement, instances: own, total });
    // A copy that is one sub-circuit needs no second box.
    for (const pool of pools)
      if (pool.total === total && pool.instances.length === own.length * pool.copies) boxed.add(pool);
  }
  for (const pool of folding.pools)
    if (!boxed.has(pool)) regions.push({ pool, instances: pool.instances, total: pool.total });

  const nests = new Map<number, Region[]>();
  for (const instance of instances.keys()) if (isDrawn(instance)) nests.set(instance, []);
  for (const region of regions.toSorted((a, b) => b.instances.length - a.instances.length))
    for (const instance of region.instances) nests.get(instance)?.push(region);
  instances.forEach((instance, at) => {
    const nest = glue.has(at) ? [] : nests.get(at);
    if (!nest) return;
    for (const node of instance.nodes) {
      const vertex = standIn[instances.length + node];
      nests.set(
        vertex,
        (nests.get(vertex) ?? nest).filter((region, depth) => nest[depth] === region),
      );
    }
  });
  return { nests, torn };
}

/** How many sub-circuits these instances stand for. None unless they are folded as a whole, or only among themselves. */
function totalOf(own: readonly number[], pools: readonly FoldedPool[], folding: Folding): number | undefined {
  const inside = new Set(own);
  const nestsWith = ({ drawn, instances }: FoldedPool): boolean =>
    own.every(instance => drawn.has(instance)) || instances.every(instance => inside.has(instance));
  const totals = [...groupBy(own, instance => folding.standIn[instance])].map(([drawn, { length }]) =>
    inside.has(drawn) ? folding.members.get(drawn)!.length / length : NaN,
  );
  const isWhole = Number.isInteger(totals[0]) && totals.every(total => total === totals[0]);
  return isWhole && pools.every(nestsWith) ? totals[0] : undefined;
}
