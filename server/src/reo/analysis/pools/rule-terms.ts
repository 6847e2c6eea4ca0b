import { and, atMost, constant, equal, plus, times, TRUE, within, type Term } from '../values/terms.js';
import type { CounterRule } from './counter-rules.js';
import { Linear } from './linear.js';

export interface RuleTerms {
  /** It takes for granted that no choice is negative, and says nothing of the flow. */
  readonly guard: Term;
  /** Of the counters that may change. */
  readonly next: readonly { readonly counter: number; readonly value: Term }[];
}

export function ruleTerms(
  { choices, guards, movers, next }: CounterRule,
  counterTerm: (counter: number) => Term,
  choiceTerm: (choice: number) => Term,
): RuleTerms {
  const quantity = (index: number): Term =>
    index === Linear.ONE ? TRUE : index < next.length ? counterTerm(index) : choiceTerm(index - next.length);
  const termOf = ({ coefficients }: Linear): Term =>
    plus([...coefficients].map(([index, coefficient]) => times(quantity(index), constant(coefficient))));
  return {
    guard: and([
      ...choices.map(({ from }, at) => atMost(choiceTerm(at), counterTerm(from))),
      ...guards.map(({ counter, demand, isExact }) => (isExact ? equal : atMost)(termOf(demand), counterTerm(counter))),
      movers ? within(termOf(movers), 1, Infinity) : TRUE,
    ]),
    next: next.flatMap((value, counter) => (value.isJust(counter) ? [] : [{ counter, value: termOf(value) }])),
  };
}
