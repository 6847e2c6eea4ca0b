// Tells from a circuit's group which method is likely to finish first.
import type { Odds } from '../../../core/race.js';
import { fullOrder, observedOrder, pointsOf, type Factor, type Group } from '../../../groups/group.js';
import { behaviourOf } from '../module/behaviour.js';
import type { ActingGroup } from '../rules/rule-circuit.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { counterForm } from '../symbolic/abstraction.js';
import { invariantOf, type Claim, type Formula } from '../verification/formula.js';
import type { ClaimGroups } from './claim-groups.js';

export type Situation =
  | 'symmetry off'
  | 'no symmetry'
  /** Counters use all of the group. */
  | 'anonymous copies'
  /** The copies have ids, ports of their own on one instance, or fairness that is owed to each. */
  | 'linked copies'
  /** The same, with so many copies that even the orbits may be too many. */
  | 'many linked copies'
  /** Copies that are large, or have copies inside them, and meet only at shared nodes. */
  | 'loose copies'
  /** The same, with few orbits. */
  | 'few loose copies'
  /** The group is too small to save more than a modest factor. */
  | 'ring';

/** In work, of which a second has two to three million. Diagrams that do not finish soon seldom finish at all. */
export const ODDS: Record<Situation, Odds> = {
  'symmetry off': { headStart: -10_000_000, pace: 0.1, patience: 200_000_000 },
  'no symmetry': { headStart: -10_000_000, pace: 0.1, patience: 200_000_000 },
  'anonymous copies': { headStart: -2_000_000, pace: 0.1, patience: 30_000_000 },
  'linked copies': { headStart: 1_000_000, pace: 2, patience: 40_000, mostPace: 20 },
  'many linked copies': { headStart: 1_000_000, pace: 1 },
  'loose copies': { headStart: -500_000, pace: 0.1, patience: 10_000_000 },
  'few loose copies': { headStart: 500_000, pace: 0.1, patience: 10_000_000 },
  ring: { headStart: 30_000, pace: 0.05, patience: 100_000_000 },
};

/** A search for cycles must list the steps that are taken at once, which diagrams get for nothing. */
const ODDS_FOR_CYCLES: Partial<Record<Situation, Odds>> = {
  'linked copies': { headStart: 500_000, pace: 1, patience: 3_000_000 },
};

export function oddsFor(situation: Situation, conjuncts: readonly Formula[]): Odds {
  return (conjuncts.every(invariantOf) ? undefined : ODDS_FOR_CYCLES[situation]) ?? ODDS[situation];
}

/** Such as the swap of two copies that a property names, which counters leave unused. */
const NEGLIGIBLE_FACTOR = 24n;
const FEW_ORBITS = 500;
const MANY_COPIES = 32;

/** `firstPart` gives a conjunct of the claim, which is taken to be typical. */
export function situationOf(groups: ClaimGroups, firstPart: () => Claim, builder: QuotientBuilder): Situation {
  const { ofSteps } = groups.circuit;
  const { budget } = builder;
  if (groups.mayBeAnonymous) {
    const symmetry = groups.anonymousFor(firstPart(), budget);
    const { residual, pools } = counterForm(symmetry, builder.forNetlist(symmetry.netlist));
    const isAll = pools.length > 0 && observedOrder(residual, symmetry.isStateful) === 1n;
    if (isAll && symmetry.order * NEGLIGIBLE_FACTOR >= groups.actingFor(firstPart(), budget).acting.order)
      return 'anonymous copies';
    if (symmetry.order > (ofSteps?.order ?? 1n)) return loose(symmetry.group, builder);
  }
  if (!ofSteps || ofSteps.group.length === 0) return 'no symmetry';
  if (!savesMuch(ofSteps.group)) return 'ring';
  return isLinked(ofSteps) || firstPart().fairness.length > 0 ? linked(ofSteps.group) : loose(ofSteps.group, builder);
}

export function linked(group: Group): Situation {
  return group.some(factor => factor.kind === 'pool' && factor.copies.length > MANY_COPIES)
    ? 'many linked copies'
    : 'linked copies';
}

/** Loose copies reach most combinations of their states, so those are counted. */
function loose(group: Group, { netlist, budget }: QuotientBuilder): Situation {
  const sizes = netlist.instances.map(({ component }) => behaviourOf(component, budget).automaton.stateCount);
  const combinations = (points: Iterable<number>): number =>
    [...points].reduce((count, point) => count * (sizes[point] ?? 1), 1);
  const orbitsOf = (points: Iterable<number>, factors: Group): number => {
    const moved = new Set(factors.flatMap(pointsOf));
    const inFactor = (factor: Factor): number => {
      if (factor.kind === 'cosets') return combinations(factor.points) / Number(fullOrder([factor]));
      const each = orbitsOf(factor.copies[0], factor.inner);
      return factor.copies.reduce((count, _, at) => (count * (each + at)) / (at + 1), 1);
    };
    return factors.reduce(
      (count, factor) => count * inFactor(factor),
      combinations([...points].filter(point => !moved.has(point))),
    );
  };
  return orbitsOf(sizes.keys(), group) <= FEW_ORBITS ? 'few loose copies' : 'loose copies';
}

/** Rotations save a factor of their number. Permutations of many copies save an exponential one. */
export function savesMuch(group: Group): boolean {
  return group.some(factor => factor.kind === 'pool' || fullOrder([factor]) > 2n * BigInt(factor.orbit.length));
}

/** Whether an instance tells the copies of a pool apart, by a port or an id for each. That is what makes diagrams large. */
function isLinked({ circuit: { netlist }, group }: ActingGroup): boolean {
  const { instances, nodes } = netlist;
  const isId = (point: number): boolean => point >= instances.length + nodes.length;
  return group.some(factor => {
    if (factor.kind === 'cosets') return true;
    const own = new Set(factor.copies[0]);
    const isHub = (ports: readonly number[], instance: number): boolean =>
      !own.has(instance) && ports.some(node => own.has(instances.length + node));
    const movesInstances = factor.copies[0].some(point => point < instances.length);
    return (
      movesInstances && (factor.copies[0].some(isId) || instances.some((instance, at) => isHub(instance.nodes, at)))
    );
  });
}
