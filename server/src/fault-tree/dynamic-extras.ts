// What the editor, `check` and the pictures add to the analysis of a dynamic tree: hints, and figures for lower gates.
import { attempt, type Budget } from '../core/budget.js';
import type { Diagnostic } from '../core/diagnostic.js';
import { dynamicNearMisses, dynamicOddRates } from './advice/dynamic-hints.js';
import { isSettled, type Estimate } from './analysis/dynamic/estimate.js';
import { DynamicSession } from './dynamic-session.js';
import type { FaultTree } from './model.js';

/** Each element needs Markov models of its own, so it gets a figure only if they are small. */
const WORK_FOR_AN_ELEMENT = 300_000;

/** Each kind on its own, so that a budget which ends one does not lose the other. */
export function dynamicHintSearches(
  { tree, top, time }: DynamicSession,
  text: string | undefined,
): ((budget: Budget) => Diagnostic[])[] {
  const faultsOf = (own: FaultTree, budget: Budget): number =>
    new DynamicSession(own, top, time, false).obstacles(budget).length;
  return [
    budget => dynamicNearMisses(tree, top, text, own => faultsOf(own, budget), budget),
    budget => dynamicOddRates(tree, top, text, budget),
  ];
}

/** Of an element within the whole tree. None if that is not cheap, or not analysed. */
export function cheapEstimate(
  { tree, time }: DynamicSession,
  element: number,
  useSymmetry: boolean,
  budget: Budget,
): Estimate | undefined {
  budget.tick(tree.elements.length);
  const own = new DynamicSession(tree, element, time, useSymmetry);
  const share = budget.withWork(WORK_FOR_AN_ELEMENT);
  const outcome = attempt(() => (own.obstacles(share).length > 0 ? undefined : own.unreliability(share)));
  budget.check();
  return outcome.kind === 'result' && outcome.value && isSettled(outcome.value) ? outcome.value : undefined;
}
