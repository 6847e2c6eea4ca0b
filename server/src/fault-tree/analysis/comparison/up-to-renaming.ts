// Whether two functions are equal under some mapping of their events. Cheap ways come first, and the last is complete.
import { attempt, type Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { countByOrder } from '../cut-set-counts.js';
import { isMonotoneFunction, cutSetsOf, eventsOf, solve, type Solution } from '../solution.js';
import { mappingOfCutSets, mappingOfGates, type ColourOfEvent } from './candidates.js';
import { isProved, type Mapping, type Side } from './difference.js';
import { searchMapping } from './mapping-search.js';
import { countFailingStates } from './signatures.js';

/** Why there is no mapping. Counts are by side. */
export type Refutation =
  | { readonly kind: 'events' | 'failing-states'; readonly counts: readonly bigint[] }
  | { readonly kind: 'cut-sets'; readonly order: number; readonly counts: readonly bigint[] }
  | { readonly kind: 'monotone'; readonly side: number }
  | { readonly kind: 'cut-set-structure' | 'search' };

export type Correspondence = { readonly kind: 'mapping'; readonly mapping: Mapping } | Refutation;

const WORK_FOR_A_GUESS = 2_000_000;
const SHARE_FOR_A_SHORT_CUT = 0.5;

/** `guess`, and a mapping that keeps the colours, are preferred where they are easily found. */
export function correspondenceOf(
  sides: readonly Side[],
  guess: Mapping,
  colourOf: ColourOfEvent,
  budget: Budget,
): Correspondence {
  const tried = <T>(compute: (share: Budget) => T): T | undefined => {
    const outcome = attempt(() => compute(budget.withShareOfTheTime(SHARE_FOR_A_SHORT_CUT)));
    if (outcome.kind === 'result') return outcome.value;
    budget.check();
    return undefined;
  };
  const proved = (mapping: Mapping | undefined, share: Budget): Correspondence | undefined =>
    mapping && isProved(sides, mapping, share) ? { kind: 'mapping', mapping } : undefined;
  const easy =
    tried(share => proved(guess, share.withWork(WORK_FOR_A_GUESS))) ??
    tried(share => proved(mappingOfGates(sides, colourOf, share) ?? mappingOfGates(sides, () => '', share), share));
  if (easy) return easy;

  const solutions = sides.map(side => solve(side, side.elementCount, budget));
  const sizes = solutions.map(own => eventsOf(own).length);
  if (sizes[0] !== sizes[1]) return { kind: 'events', counts: sizes.map(BigInt) };
  const byCutSets = tried((share): Correspondence | undefined => {
    const refutation = cutSetRefutation(solutions, share);
    if (refutation) return refutation;
    const areMonotone = solutions.map(own => isMonotoneFunction(own, share));
    if (areMonotone[0] !== areMonotone[1]) return { kind: 'monotone', side: areMonotone.indexOf(true) };
    const counts = solutions.map(own => countFailingStates(own, sizes[0], share));
    if (counts[0] !== counts[1]) return { kind: 'failing-states', counts };
    // Only a monotone function is determined by its cut sets.
    const found = areMonotone[0] && sizes[0] > 1 ? mappingOfCutSets(sides, share) : 'unknown';
    if (found === 'none') return { kind: 'cut-set-structure' };
    return found === 'unknown' ? undefined : proved(found, share);
  });
  if (byCutSets) return byCutSets;
  const mapping = searchMapping(solutions, own => isProved(sides, own, budget), budget);
  return mapping ? { kind: 'mapping', mapping } : { kind: 'search' };
}

function cutSetRefutation(solutions: readonly Solution[], budget: Budget): Refutation | undefined {
  const tables = solutions.map(own => countByOrder(cutSetsOf(own, budget), budget));
  const countsAt = (order: number): bigint[] => tables.map(({ least, counts }) => counts[order - least] ?? 0n);
  const end = Math.max(...tables.map(({ least, counts }) => (counts.length > 0 ? least + counts.length : 0)));
  const order = range(end).find(own => new Set(countsAt(own)).size > 1);
  return order === undefined ? undefined : { kind: 'cut-sets', order, counts: countsAt(order) };
}
