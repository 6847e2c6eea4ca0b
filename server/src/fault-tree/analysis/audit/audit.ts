// Frozen events, the one cut set, and failing states in order (Böhler and others).
import type { Budget } from '../../../core/budget.js';
import { failedLiterals, type Logic } from '../circuit.js';
import { isMonotoneFunction, type Solution } from '../solution.js';
import { hasMonotoneGates, parityOf } from './gate-bases.js';
import { stateOnDiagrams, stateOnGates, stateOnParity, type PartialState } from './partial-states.js';

export interface Audit {
  readonly method: 'monotone' | 'affine' | 'bdd';
  readonly canFail: boolean;
  /** In every failing state. Both are empty if there is none. */
  readonly frozenFailed: readonly number[];
  readonly frozenWorking: readonly number[];
  readonly uniqueCutSet?: readonly number[];
  readonly isMonotone: boolean;
  readonly isAffine: boolean;
  /** Each as its failed events, in lexicographic order, with working before failed. */
  failingStates(): Generator<number[]>;
}

/** `solve` is called only if the gates are neither monotone nor affine. */
export function auditOf(logic: Logic, events: readonly number[], solve: () => Solution, budget: Budget): Audit {
  const findings = (open: () => PartialState): Omit<Audit, 'method' | 'isMonotone' | 'isAffine'> => {
    const state = open();
    const canFail = state.canFail();
    const frozenAt = (isFailed: boolean): number[] =>
      events.filter(event => {
        budget.tick();
        state.set(event, !isFailed);
        const isFrozen = canFail && !state.canFail();
        state.set(event);
        return isFrozen;
      });
    const frozenFailed = frozenAt(true);
    // A sole minimal failing state lies within all the others, so it is what they have in common.
    const isCutSet = failedLiterals(logic.circuit, new Set(frozenFailed))(logic.root);
    return {
      canFail,
      frozenFailed,
      frozenWorking: frozenAt(false),
      uniqueCutSet: isCutSet ? frozenFailed : undefined,
      failingStates: () => failingStates(open(), events, budget),
    };
  };
  if (hasMonotoneGates(logic)) {
    const found = findings(() => stateOnGates(logic, budget));
    // Only a constant or a single event is both.
    const isAffine = !found.canFail || (found.uniqueCutSet !== undefined && found.uniqueCutSet.length <= 1);
    return { ...found, method: 'monotone', isMonotone: true, isAffine };
  }
  const parity = parityOf(logic);
  if (parity) {
    const isMonotone = parity.events.size <= (parity.isNegated ? 0 : 1);
    return { ...findings(() => stateOnParity(parity)), method: 'affine', isMonotone, isAffine: true };
  }
  const solution = solve();
  return {
    ...findings(() => stateOnDiagrams(solution, budget)),
    method: 'bdd',
    isMonotone: isMonotoneFunction(solution, budget),
    isAffine: solution.layers.every(({ diagram: { lows, highs } }) =>
      lows.every((low, node) => node === 0 || low === (highs[node] ^ 1)),
    ),
  };
}

/** No branch without a failing state is entered, so the next one is at most two questions an event away. */
function* failingStates(state: PartialState, events: readonly number[], budget: Budget): Generator<number[]> {
  const decided: boolean[] = [];
  if (!state.canFail()) return;
  do {
    budget.tick(events.length);
    for (const event of events.slice(decided.length)) {
      state.set(event, false);
      const mustFail = !state.canFail();
      if (mustFail) state.set(event, true);
      decided.push(mustFail);
    }
    yield events.filter((_, at) => decided[at]);
    while (decided.length > 0) {
      const last = decided.length - 1;
      state.set(events[last], true);
      if (!decided[last] && state.canFail()) {
        decided[last] = true;
        break;
      }
      state.set(events[last]);
      decided.pop();
    }
  } while (decided.length > 0);
}
