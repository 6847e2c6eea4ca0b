import {
  constant,
  isConstant,
  negate,
  plus,
  termKey,
  times,
  variable,
  variablesOf,
  type Term,
} from '../values/terms.js';
import { SIZE, type SizedModule } from './sized-module.js';
import { isLinear, rewrittenTerm, subterms } from './term-rewriting.js';

/** Gives each term such as `n / 2` in the modules a variable, so that linear invariants can speak of it. */
export class SizeQuotients {
  /** Linear terms that are never negative, and that define the variables. */
  readonly bounds: Term[] = [];
  private readonly variables = new Map<string, Term>();

  constructor(modules: readonly SizedModule[], firstVariable: number) {
    const terms = modules.flatMap(({ component, registers }) => [
      ...registers.flatMap(({ low, high, initial }) => (initial ? [low, high, initial] : [low, high])),
      ...component.transitions.flatMap(({ guard, next }) => [guard, ...next.map(({ value }) => value)]),
    ]);
    for (const term of terms.flatMap(subterms).filter(isQuotientOfSize)) {
      if (this.variables.has(termKey(term))) continue;
      const [dividend, divisor] = term.operands;
      const own = variable(firstVariable + this.count, term.magnitude);
      const remainder = plus([dividend, negate(times(own, divisor))]);
      this.variables.set(termKey(term), own);
      this.bounds.push(remainder, plus([constant(divisor.value - 1), negate(remainder)]));
    }
  }

  get count(): number {
    return this.variables.size;
  }

  named(term: Term): Term {
    if (this.count === 0) return term;
    return rewrittenTerm(term, part => (part.operation === 'quotient' ? this.variables.get(termKey(part)) : undefined));
  }
}

function isQuotientOfSize({ operation, operands: [dividend, divisor] }: Term): boolean {
  return (
    operation === 'quotient' &&
    isConstant(divisor) &&
    divisor.value > 0 &&
    isLinear(dividend) &&
    [...variablesOf(dividend)].every(read => read === SIZE.value)
  );
}
