import { sum } from '../../../core/collections.js';
import type { Automata } from '../circuit/automata.js';
import type { Tally } from '../states/quotient.js';
import { FALSE } from '../values/terms.js';
import type { ConcreteState, Summands } from './unit.js';

export function totalOf(census: readonly Tally[], summands: Summands, automata: Automata): number {
  return sum(
    census.map(({ instance, state }) => automata.automatonOf(instance).valueOf(summands.get(instance) ?? FALSE, state)),
  );
}

export function totalIn(state: ConcreteState, summands: Summands, automata: Automata): number {
  return sum([...summands].map(([instance, term]) => automata.automatonOf(instance).valueOf(term, state[instance])));
}
