import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { and, not, type Term } from '../values/terms.js';
import { claimTerm } from './claim-term.js';
import type { CountedClaim } from './counted-claim.js';
import type { CounterAbstraction, StateSet } from './counter-abstraction.js';

/** Whether the claims were shown to hold in every reachable state. A failure says nothing. */
export function proves(claims: readonly CountedClaim[], abstraction: CounterAbstraction, budget: Budget): boolean {
  const conditions = claims.map(claim => {
    const terms = new Map<number, Term>();
    return (control: number): Term =>
      getOrAdd(terms, control, () => claimTerm(claim, abstraction.system, control, budget));
  });
  const holdsIn = (sets: Iterable<StateSet>, condition: (control: number) => Term): boolean => {
    for (const { control, valuation, region } of sets)
      if (valuation.apart().where(not(condition(control)), region).length > 0) return false;
    return true;
  };
  const open = conditions.filter(condition => !holdsIn(abstraction.states(budget), condition));
  if (open.length === 0) return true;

  // What the cells are too coarse to show still holds if it does at the start, and no step from a cell breaks it.
  const all = (control: number): Term => and(open.map(condition => condition(control)));
  if (!holdsIn(abstraction.initialStates(budget), all)) return false;
  for (const states of abstraction.states(budget)) {
    for (const region of states.valuation.where(all(states.control), states.region))
      if (!holdsIn(abstraction.successors({ ...states, region }), all)) return false;
  }
  return true;
}
