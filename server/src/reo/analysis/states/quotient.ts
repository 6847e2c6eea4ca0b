import type { Budget } from '../../../core/budget.js';
import type { Automaton } from '../automaton.js';

/** How many instances are in one state of their module. `instance` is one of them, or one of their orbit. */
export interface Tally {
  readonly instance: number;
  readonly state: number;
  readonly count: number;
}

/** An automaton whose states are orbits of the states of some instances. */
export interface Quotient extends Automaton {
  readonly isStateful: boolean;
  census(state: number): Tally[];
}

/**
 * `exact` lists every move. `reachability` leaves out those in which an unseen part moves alongside a part that it is
 * not connected to. That changes neither the reachable states nor the deadlocks, and spares exponentially many moves.
 */
export type Detail = 'exact' | 'reachability';

export function reachableMoves(
  automaton: Automaton,
  budget: Budget,
  visit: (state: number, moves: ReturnType<Automaton['movesFrom']>) => void,
): void {
  automaton.initialStates(budget);
  for (let state = 0; state < automaton.stateCount; state++) visit(state, automaton.movesFrom(state, budget));
}
