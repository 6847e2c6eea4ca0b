import { sum } from '../../../core/collections.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import { FALSE } from '../values/terms.js';
import type { ConcreteState, Summands } from './unit.js';

export function totalOf(census: readonly Tally[], summands: Summands, builder: QuotientBuilder): number {
  return sum(
    census.map(({ instance, state }) => builder.automatonOf(instance).valueOf(summands.get(instance) ?? FALSE, state)),
  );
}

export function totalIn(state: ConcreteState, summands: Summands, builder: QuotientBuilder): number {
  return sum([...summands].map(([instance, term]) => builder.automatonOf(instance).valueOf(term, state[instance])));
}
