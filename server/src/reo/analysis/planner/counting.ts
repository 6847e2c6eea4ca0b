// Chooses how a circuit's states are counted.
import { attempt, type Budget } from '../../../core/budget.js';
import { finished, race, type Pausing } from '../../../core/race.js';
import { fewGeneratorsOf, fullOrder } from '../../../groups/group.js';
import { countExplicitly } from '../explicit/count.js';
import { OrbitSpace } from '../explicit/orbit-space.js';
import { Reachability } from '../explicit/reachability.js';
import { LIMITS } from '../limits.js';
import { actingAnonymously, anonymousCircuit, type ActingGroup } from '../rules/rule-circuit.js';
import type { StateCounts } from '../states/explore.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { countStates } from '../symbolic/count.js';
import { idSearchOf, type CircuitSymmetry } from '../symmetry/find.js';
import type { Globals } from '../values/globals.js';
import { linked, ODDS, savesMuch } from './situation.js';

/** The orbits are missing where they are too many to list, and the group renames ids, which diagrams cannot follow. */
export type CircuitCounts = Omit<StateCounts, 'orbits'> & { readonly orbits?: bigint };

/** Orbits times cells. Nobody asks for this count alone, so it must not take much longer than the others did. */
const SIZE_OF_STEP_QUOTIENTS = 1_000_000;
const WORK_PER_CELL = 8;

export function countCircuit({ ids, anonymous }: CircuitSymmetry, budget: Budget): CircuitCounts {
  if (!ids) {
    const listed = function* (share: Budget): Pausing<StateCounts> {
      return yield* countExplicitly(searchOf(actingAnonymously(anonymous, share), share));
    };
    return race(share => countStates(anonymous, share), listed, ODDS['anonymous copies'], budget);
  }
  let search: Reachability | undefined;
  const listed = function* (share: Budget): Pausing<CircuitCounts> {
    return yield* countExplicitly((search ??= searchOf(ids, share)));
  };
  const odds = ODDS[savesMuch(ids.group) ? linked(ids.group) : 'ring'];
  const counts = race(share => ({ ...countStates(anonymous, share), orbits: undefined }), listed, odds, budget);
  if (counts.orbits !== undefined || counts.reachable / fullOrder(ids.group) > LIMITS.orbits) return counts;
  const last = attempt(() => finished(listed(budget)));
  return last.kind === 'result' ? last.value : counts;
}

/** Under the symmetries of the steps alone. None if those orbits are too many to list in passing. */
export function countOrbitsOfSteps(
  symmetry: CircuitSymmetry,
  { reachable, orbits }: CircuitCounts,
  globals: Globals,
  budget: Budget,
): bigint | undefined {
  const outcome = attempt(() => {
    const acting = groupOfSteps(symmetry, globals, budget.withWork(LIMITS.idWork));
    if (!acting) return undefined;
    if (acting.order === symmetry.order && !renamesMore(acting, symmetry)) return orbits;
    const gain = (fullOrder(acting.group) + symmetry.order - 1n) / symmetry.order;
    const fewest = (orbits ?? reachable / symmetry.order) / gain;
    if (fewest * BigInt(1 + acting.circuit.cells.length) > SIZE_OF_STEP_QUOTIENTS) return undefined;
    const search = searchOf(acting, budget.withWork(WORK_PER_CELL * SIZE_OF_STEP_QUOTIENTS));
    finished(search.find(() => false, false));
    // Where only behaviour shows a symmetry, the group that keeps the start may be the better one.
    return orbits !== undefined && orbits < search.space.size ? orbits : BigInt(search.space.size);
  });
  return outcome.kind === 'result' ? outcome.value : undefined;
}

function searchOf(acting: ActingGroup, budget: Budget): Reachability {
  const builder = new QuotientBuilder(acting.circuit.netlist, 'exact', budget);
  return new Reachability(new OrbitSpace(acting, instance => builder.automatonOf(instance), budget));
}

function groupOfSteps(
  { anonymous, netlist }: CircuitSymmetry,
  globals: Globals,
  budget: Budget,
): ActingGroup | undefined {
  const search = idSearchOf(anonymous, globals, budget);
  if (search.kind !== 'result') return undefined;
  const ids = search.value.groupFor({ keepsStart: false, keepsFlow: false }, budget);
  if (ids.order >= anonymous.orderWithInterface) return ids;
  const { groupWithInterface: group, orderWithInterface: order } = anonymous;
  return { circuit: anonymousCircuit(netlist, budget), group, order, keepsStart: true, mapsWiring: false };
}

/** With the same moves of instances, whether it also renames values that belong to none of them. */
function renamesMore(steps: ActingGroup, { ids, netlist }: CircuitSymmetry): boolean {
  const { ranks, addresses, values } = steps.circuit.layout;
  const held = new Set([...addresses, ...new Set(values)].flatMap(own => own?.points ?? []));
  const isRenamed = (point: number, image: number): boolean =>
    point >= netlist.instances.length && held.has(point) && ranks[point] !== ranks[image];
  const renames = [...fewGeneratorsOf(steps.group)].some(({ from, to }) =>
    Array.from(from).some((point, at) => isRenamed(point, to[at])),
  );
  return renames && fullOrder(steps.group) !== fullOrder(ids?.group ?? []);
}
