// Chooses how a circuit's states are counted.
import { attempt, type Budget } from '../../core/budget.js';
import { fewGeneratorsOf, fullOrder } from '../../groups/group.js';
import { countExplicitly, countOrbits } from './explicit/count.js';
import { OrbitSpace } from './explicit/orbit-space.js';
import { Reachability } from './explicit/reachability.js';
import { anonymousCircuit, type ActingGroup } from './rules/rule-circuit.js';
import type { StateCounts } from './states/explore.js';
import { QuotientBuilder } from './states/quotient-builder.js';
import { countStates } from './symbolic/count.js';
import { idSearchOf, type CircuitSymmetry } from './symmetry/find.js';
import type { Globals } from './values/globals.js';

/** The orbits are missing where only diagrams could count the states, and the group renames ids. */
export type CircuitCounts = Omit<StateCounts, 'orbits'> & { readonly orbits?: bigint };

const BRIEF_SEARCH = 200_000;
const MOST_ORBITS_AFTER_DIAGRAMS = 3_000_000n;
/** Orbits times cells. Nobody asks for this count alone, so it must not take much longer than the others did. */
const SIZE_OF_STEP_QUOTIENTS = 1_000_000n;
const WORK_PER_CELL = 4;

export function countCircuit(symmetry: CircuitSymmetry, budget: Budget): CircuitCounts {
  const { ids, anonymous, netlist } = symmetry;
  if (!ids) return countStates(anonymous, budget);
  const builder = new QuotientBuilder(netlist, 'exact', budget);
  const search = new Reachability(new OrbitSpace(ids, instance => builder.automatonOf(instance), budget));
  const explore = (share: Budget): StateCounts => {
    search.space.budget = share;
    return countExplicitly(search);
  };
  const first = attempt(() => explore(savesMuch(ids) ? budget.withShareOfTheTime(0.8) : budget.withWork(BRIEF_SEARCH)));
  if (first.kind === 'result') return first.value;
  const symbolic = attempt(() => countStates(anonymous, budget.withShareOfTheTime(0.5)));
  if (symbolic.kind !== 'result') return explore(budget);
  const { reachable, deadlocks } = symbolic.value;
  const last =
    reachable / fullOrder(ids.group) < MOST_ORBITS_AFTER_DIAGRAMS ? attempt(() => explore(budget)) : undefined;
  return last?.kind === 'result' ? last.value : { reachable, deadlocks };
}

/** Rotations save a factor of their number, which diagrams beat. Permutations of many copies save an exponential one. */
export function savesMuch({ group }: ActingGroup): boolean {
  return group.some(factor => factor.kind === 'pool' || fullOrder([factor]) > 2n * BigInt(factor.orbit.length));
}

/** Under the symmetries of the steps alone. None if those orbits are too many to list in passing. */
export function countOrbitsOfSteps(
  symmetry: CircuitSymmetry,
  { reachable, orbits }: CircuitCounts,
  globals: Globals,
  budget: Budget,
): bigint | undefined {
  const outcome = attempt(() => {
    const acting = groupOfSteps(symmetry, globals, budget.withWork(2 * Number(SIZE_OF_STEP_QUOTIENTS)));
    if (!acting) return undefined;
    const cellCount = BigInt(1 + acting.circuit.cells.length);
    if (acting.order === symmetry.order && !renamesMore(acting, symmetry)) return orbits;
    const gain = (fullOrder(acting.group) + symmetry.order - 1n) / symmetry.order;
    const fewest = ((orbits ?? reachable / symmetry.order) / gain) * cellCount;
    if (fewest > SIZE_OF_STEP_QUOTIENTS) return undefined;
    const builder = new QuotientBuilder(symmetry.netlist, 'exact', budget);
    return countOrbits(
      acting,
      instance => builder.automatonOf(instance),
      budget.withWork(WORK_PER_CELL * Number(SIZE_OF_STEP_QUOTIENTS)),
    );
  });
  return outcome.kind === 'result' ? outcome.value : undefined;
}

function groupOfSteps(
  symmetry: CircuitSymmetry,
  globals: Globals,
  budget: Budget,
): (ActingGroup & { order: bigint }) | undefined {
  const { anonymous, netlist } = symmetry;
  const search = idSearchOf(anonymous, globals, budget);
  if (search.kind !== 'result') return undefined;
  const ids = search.value.groupFor({ keepsStart: false, keepsFlow: false }, budget);
  if (ids.order >= anonymous.orderWithInterface) return ids;
  const circuit = anonymousCircuit(netlist, budget);
  return {
    circuit,
    group: anonymous.groupWithInterface,
    order: anonymous.orderWithInterface,
    keepsStart: true,
    mapsWiring: false,
  };
}

/** With the same moves of instances, whether it also renames values that belong to none of them. */
function renamesMore(steps: ActingGroup, { ids, anonymous }: CircuitSymmetry): boolean {
  if (!steps.mapsWiring) return false;
  const { ranks, addresses, values } = steps.circuit.layout;
  const held = new Set([...addresses, ...new Set(values)].flatMap(own => own?.points ?? []));
  const isRenamed = (point: number, image: number): boolean =>
    point >= anonymous.netlist.instances.length && held.has(point) && ranks[point] !== ranks[image];
  const renames = [...fewGeneratorsOf(steps.group)].some(({ from, to }) =>
    Array.from(from).some((point, at) => isRenamed(point, to[at])),
  );
  if (!renames || !ids) return renames;
  return fullOrder(steps.group) !== fullOrder(ids.group);
}
