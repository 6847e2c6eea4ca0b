import type { Outcome } from '../../../core/budget.js';
import type { Group } from '../../../groups/group.js';
import type { Abstraction } from '../symbolic/abstraction.js';
import type { ConcreteRun } from '../verification/confirm.js';

/** What one method found. */
export interface Finding {
  readonly holds: boolean;
  readonly method: Abstraction['method'];
  readonly engine: 'diagrams' | 'search';
  readonly checkedStates: bigint;
  /** Counts the states of the unreduced circuit, where the method has all that this needs. */
  readonly countUnreduced?: () => bigint;
  /** The group that was used, and its order as it acts on the instances with several states. */
  readonly group: Group;
  readonly order: bigint;
  /** How many of the formula's conjuncts had to be checked. */
  readonly checkedParts: number;
  readonly counterexample?: () => Outcome<ConcreteRun>;
}

/** Of the findings on two parts of a formula, the one that tells more: a failure, or else the one with more states. */
export function weightier(earlier: Finding | undefined, later: Finding): Finding {
  return earlier && later.holds && earlier.checkedStates >= later.checkedStates ? earlier : later;
}
