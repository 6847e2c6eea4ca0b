// Runs the searches for symmetry, cheapest first, and keeps the largest group that any of them proves.
import { attempt, type Budget, type Outcome } from '../../../core/budget.js';
import { groupBy, range } from '../../../core/collections.js';
import { factorial, product } from '../../../groups/group.js';
import type { Netlist } from '../circuit/netlist.js';
import { IdCircuit, SlotKinds } from '../ids/id-circuit.js';
import { IdSearch, type IdGroup } from '../ids/search.js';
import { LIMITS } from '../limits.js';
import type { Globals } from '../values/globals.js';
import { certifyBehaviour, largestAnonymousOrder } from './certify.js';
import { canPermuteInterface, detectSymmetry, noSymmetry, type Groups, type Symmetry } from './detect.js';

/** All that is known of a circuit's symmetry. Its groups may rename ids, so they are for showing and for counting. */
export interface CircuitSymmetry extends Groups {
  /** The part that moves the states of instances as they are. Counters and diagrams can use only this. */
  readonly anonymous: Symmetry;
  /** The same group as `group`, where renaming ids makes that larger than the anonymous one. */
  readonly ids?: IdGroup;
  /** The same for `groupWithInterface`. */
  readonly idsWithInterface?: IdGroup;
  /** Why ids were not looked at, if a limit is the reason. */
  readonly idObstacle?: string;
}

export function findSymmetry(
  netlist: Netlist,
  globals: Globals,
  budget: Budget,
  certificationWork: number = LIMITS.certificationWork,
): CircuitSymmetry {
  const structural = detectSymmetry(netlist, budget);
  const search = structural.order < largestOrder(structural) ? idSearchOf(structural, globals, budget) : undefined;
  const found =
    search?.kind === 'result'
      ? attempt(() => idGroupsOf(search.value, structural, budget.withWork(LIMITS.idWork)))
      : search;
  const [fixed, free] = found?.kind === 'result' ? found.value : [];
  const isPastAnonymous = fixed !== undefined && fixed.order > largestAnonymousOrder(structural, budget);
  const anonymous = isPastAnonymous ? structural : certifyBehaviour(structural, budget.withWork(certificationWork));
  const ids = fixed && fixed.order > anonymous.order ? fixed : undefined;
  const idsWithInterface = free && free.order > anonymous.orderWithInterface ? free : undefined;
  const isSearched = [fixed, free].every(own => own?.complete);
  return {
    ...anonymous,
    anonymous,
    ids,
    idsWithInterface,
    idObstacle: found?.kind === 'out-of-budget' ? found.reason : undefined,
    // The rules show the symmetry of ports that a module was too large to show as an automaton.
    complete: ids ? isSearched : anonymous.complete || (isSearched && anonymous.doubtsOnlyPorts),
    ...(ids && { group: ids.group, order: ids.order, structural: ids.group, behavioural: new Set(), witnesses: [] }),
    ...(idsWithInterface && { groupWithInterface: idsWithInterface.group, orderWithInterface: idsWithInterface.order }),
  };
}

/** The symmetries of the steps alone, as groups to show. None unless they are more than those that keep the start. */
export function findSymmetryOfSteps(
  symmetry: CircuitSymmetry,
  globals: Globals,
  budget: Budget,
): CircuitSymmetry | undefined {
  const { anonymous, orderWithInterface } = symmetry;
  if (isLargest(orderWithInterface, symmetry)) return undefined;
  const search = idSearchOf(anonymous, globals, budget);
  if (search.kind !== 'result') return undefined;
  const ids = search.value.groupFor({ keepsStart: false, keepsFlow: false }, budget);
  if (ids.order <= orderWithInterface) return undefined;
  const { group, order, complete } = ids;
  return {
    ...symmetry,
    ids,
    idsWithInterface: ids,
    group,
    order,
    complete,
    groupWithInterface: group,
    orderWithInterface: order,
    structural: group,
    behavioural: new Set(),
    witnesses: [],
  };
}

/** Whether no edit of the rules could give a larger group. */
export function isLargest(order: bigint, symmetry: Groups): boolean {
  return order >= largestOrder(symmetry);
}

export function withoutSymmetry(netlist: Netlist): CircuitSymmetry {
  const anonymous = noSymmetry(netlist);
  return { ...anonymous, anonymous };
}

const searches = new WeakMap<Netlist, Outcome<IdSearch>>();

/** One for each netlist, so that the hints, the counts and every property share its work. */
export function idSearchOf(
  { netlist, isStateful }: Pick<Groups, 'netlist' | 'isStateful'>,
  globals: Globals,
  budget: Budget,
): Outcome<IdSearch> {
  if (!searches.has(netlist)) {
    const share = budget.withWork(LIMITS.idWork);
    const outcome = attempt(
      () => new IdSearch(new IdCircuit(new SlotKinds(netlist, globals, share), share), isStateful),
    );
    // Only the fixed share of work may decide what is remembered, never a deadline.
    if (attempt(() => budget.check()).kind !== 'result') return outcome;
    searches.set(netlist, outcome);
  }
  return searches.get(netlist)!;
}

/** With exported flow kept, and with it free. None if there is nothing that the search of the wiring did not see. */
function idGroupsOf(search: IdSearch, { netlist, complete }: Symmetry, budget: Budget): [IdGroup, IdGroup] | [] {
  const { circuit } = search;
  if (circuit.kinds.length === 0 && complete) return [];
  const fixed = search.groupFor({ keepsStart: true, keepsFlow: true }, budget);
  const mayDiffer = canPermuteInterface(netlist, undefined) || netlist.ends.some(({ node }) => circuit.codingAt(node));
  const free = mayDiffer ? search.groupFor({ keepsStart: true, keepsFlow: false }, budget) : fixed;
  return [fixed, free.order > fixed.order ? free : fixed];
}

/** Instances can change places only if they have as many ports and variables. */
function largestOrder({ netlist: { instances }, isStateful }: Groups): bigint {
  const alike = groupBy(range(instances.length).filter(isStateful), instance => {
    const { ends, scalars } = instances[instance].component;
    return `${ends.filter(({ direction }) => direction === 'sink').length} ${ends.length} ${scalars.map(({ low, high }) => high - low).join()}`;
  });
  return product([...alike.values()].map(({ length }) => factorial(length)));
}
