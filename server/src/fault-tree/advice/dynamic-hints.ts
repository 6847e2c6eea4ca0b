// Near misses and odd rates in a dynamic tree. Each fix is seen to make the structural group grow.
import { compareValues } from '../../core/collections.js';
import type { Budget } from '../../core/budget.js';
import type { Diagnostic } from '../../core/diagnostic.js';
import { DrawnGroup } from '../analysis/rewrites/drawn-group.js';
import { dynamicSuspicions } from '../analysis/rewrites/dynamic-slips.js';
import { repairedTree, repairOf, type Repair } from '../analysis/rewrites/repairs.js';
import { surroundingsOf, type NearMiss } from '../analysis/rewrites/slips.js';
import { describeLaw } from '../laws.js';
import type { BasicEvent, FaultTree, Law } from '../model.js';
import { fixOf, hintOf, MOST_HINTS } from './near-misses.js';
import { findOddRates, oddRateHint } from './odd-rates.js';

/** Each proof finds the group of the whole tree, so a large tree gets few. */
const ELEMENTS_FOR_PROOFS = 50_000;
const ANY_LAW: Law = { kind: 'missing' };

/** How many things keep a tree from getting a number. A repair must not add to them. */
export type FaultCount = (tree: FaultTree) => number;

/** A repair of one side, and the order of the group after it. */
interface Judged {
  readonly miss: NearMiss;
  readonly side: number;
  readonly repair: Repair;
  readonly order: bigint;
}

const byGain = (a: Judged, b: Judged): number => compareValues(b.order, a.order);

export function dynamicNearMisses(
  tree: FaultTree,
  top: number,
  text: string | undefined,
  faultsOf: FaultCount,
  budget: Budget,
): Diagnostic[] {
  const group = new DrawnGroup(tree, top, budget);
  const { outline } = group;
  const surroundings = { ...surroundingsOf(outline), isReached: (element: number) => group.members.has(element) };
  let proofsLeft = Math.ceil(ELEMENTS_FOR_PROOFS / tree.elements.length);
  const faults = faultsOf(tree);
  const judged = (miss: NearMiss, side: number): Judged[] => {
    const repair = repairOf(surroundings, miss, side);
    const repaired = repair && repairedTree(tree, repair);
    if (!repaired || proofsLeft-- <= 0) return [];
    const after = new DrawnGroup(repaired, top, budget);
    const areJoined = after.isLargerThan(group) && after.orbitOf(miss.trains[0]).includes(miss.trains[1]);
    return areJoined && faultsOf(repaired) <= faults ? [{ miss, side, repair, order: after.symmetry.order }] : [];
  };
  const found: Judged[][] = [];
  for (const miss of dynamicSuspicions(group, surroundings, budget)) {
    if (proofsLeft <= 0) break;
    const { oddSide, isClear, slip } = miss;
    const sides = isClear || slip.kind === 'borrowed' ? [oddSide] : [oddSide, 1 - oddSide];
    const repairs = sides.flatMap(side => judged(miss, side)).sort(byGain);
    if (repairs.length > 0) found.push(repairs);
  }
  // One slip spoils several pairs of trains. The repair that gains most tells where it is.
  const blamed = new Set<number>();
  return found
    .sort(([a], [b]) => byGain(a, b))
    .flatMap(repairs => {
      const [{ miss, side }] = repairs;
      if (miss.slip.gates.some(gate => blamed.has(gate))) return [];
      blamed.add(miss.slip.gates[side]);
      const fixes = text === undefined ? [] : repairs.map(({ repair }) => fixOf(outline, miss, repair, text));
      return hintOf(outline, { ...miss, oddSide: side }, fixes);
    })
    .slice(0, MOST_HINTS);
}

export function dynamicOddRates(tree: FaultTree, top: number, text: string | undefined, budget: Budget): Diagnostic[] {
  const lawless = tree.elements.map(own => (own.kind === 'event' ? { ...own, law: ANY_LAW, dormancy: 1 } : own));
  const { orbits } = new DrawnGroup({ ...tree, elements: lawless }, top, budget).symmetry;
  const ofEvents = orbits.filter(([first]) => tree.elements[first].kind === 'event');
  const mostProofs = Math.min(MOST_HINTS, Math.ceil(ELEMENTS_FOR_PROOFS / tree.elements.length));
  let group: DrawnGroup | undefined;
  return findOddRates(tree, ofEvents, lawAndDormancy)
    .slice(0, mostProofs)
    .flatMap(found => {
      const { odd, peers } = found;
      const [{ law, dormancy }] = peers;
      const elements = tree.elements.map(own => (own === odd ? { ...odd, law, dormancy } : own));
      group ??= new DrawnGroup(tree, top, budget);
      if (!new DrawnGroup({ ...tree, elements }, top, budget).isLargerThan(group)) return [];
      const isDormancyOdd = (odd.dormancy ?? 1) !== (dormancy ?? 1);
      return oddRateHint(found, isDormancyOdd ? lawAndDormancy : event => describeLaw(event.law), text);
    });
}

function lawAndDormancy({ law, dormancy = 1 }: BasicEvent): string {
  return `${describeLaw(law)} and dormancy ${Number(dormancy.toPrecision(12))}`;
}
