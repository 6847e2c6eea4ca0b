import type { Budget } from '../../../core/budget.js';
import { and, atMost, constant, isFalse, or, plus, times, TRUE, variable, type Term } from '../values/terms.js';
import type { CountedClaim } from './counted-claim.js';
import type { CounterSystem } from './counter-system.js';
import type { Aggregate } from './property-reader.js';
import { SIZE } from './sized-module.js';
import { withVariables } from '../values/rewriting.js';

/** A counted copy that an enclosing count or quantifier has picked. */
interface Representative {
  readonly local: number;
  readonly index: Term;
}

/**
 * The claim in one control state, over the system's variables. Counters do not know which number a copy has, so that of
 * a representative is a further variable. The truth is among the values that the term then takes.
 */
export function claimTerm(whole: CountedClaim, system: CounterSystem, control: number, budget: Budget): Term {
  let variableCount = system.dimension;

  const termOf = (claim: CountedClaim, picked: readonly Representative[]): Term => {
    budget.tick(claim.term.size);
    return withVariables(claim.term, ({ value: number }) => {
      const meaning = claim.meanings.get(number)!;
      switch (meaning.kind) {
        case 'size':
          return SIZE;
        case 'deadlock':
          return system.deadlockIn(control);
        case 'index':
          return picked[meaning.representative].index;
        case 'sum': {
          const locals = picked.map(({ local }) => local);
          return plus([...meaning.summands].map(([instance, term]) => system.termOf(instance, term, control, locals)));
        }
        default:
          return aggregated(meaning, picked);
      }
    });
  };

  const aggregated = ({ kind, known, further }: Aggregate<CountedClaim>, picked: readonly Representative[]): Term => {
    const others = system.counts.flatMap((count, local) => {
      const index = plus([variable(variableCount++, SIZE.magnitude), constant(system.circuit.special)]);
      const amount = termOf(further, [...picked, { local, index }]);
      const left = plus([count, constant(-picked.filter(own => own.local === local).length)]);
      if (isFalse(amount)) return [];
      return [kind === 'count' ? times(left, amount) : and([atMost(TRUE, left), amount])];
    });
    return (kind === 'count' ? plus : or)([...known.map(claim => termOf(claim, picked)), ...others]);
  };

  return system.withQuotientsNamed(termOf(whole, []));
}
