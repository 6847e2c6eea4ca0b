import type { Claim } from '../verification/formula.js';
import { RejectedRun, type ReplayedRun } from './replay.js';
import { RunSemantics } from './run-semantics.js';

/**
 * Throws unless the run is fair and an LTL formula fails on it. One run cannot refute a CTL formula, so there only the
 * fairness of a loop is checked.
 */
export function requireRefutation({ logic, formula, observables, fairness }: Claim, run: ReplayedRun): void {
  const semantics = new RunSemantics(run, observables);
  // A CTL formula may fail because no fair run goes on from a state, and then its run stops there, deadlock or not.
  if (logic === 'CTL' && run.loopStart === undefined) return;
  const isFair = fairness.every(constraint => semantics.isEndless && semantics.meets(constraint));
  if (!isFair) throw new RejectedRun('A counterexample is not a fair run.');
  if (logic === 'LTL' && !semantics.refutes(formula))
    throw new RejectedRun('A counterexample, replayed on the circuit as written, does not refute its formula.');
}
