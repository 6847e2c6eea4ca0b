import {
  and,
  atMost,
  equal,
  least,
  negate,
  not,
  or,
  plus,
  quotient,
  remainder,
  select,
  times,
  type Operation,
  type Term,
} from './terms.js';

/** Each makes a term from its operands, and works out what is constant. */
export const BUILDERS: Record<Exclude<Operation, 'constant' | 'variable'>, (operands: readonly Term[]) => Term> = {
  and,
  or,
  least,
  sum: plus,
  not: ([a]) => not(a),
  negate: ([a]) => negate(a),
  equal: ([a, b]) => equal(a, b),
  atMost: ([a, b]) => atMost(a, b),
  times: ([a, b]) => times(a, b),
  quotient: ([a, b]) => quotient(a, b),
  remainder: ([a, b]) => remainder(a, b),
  select: ([index, ...options]) => select(index, options),
};

/** The term with each operand replaced. What becomes constant is worked out. */
export function mapOperands(term: Term, replace: (operand: Term) => Term): Term {
  const { operation, operands } = term;
  return operation === 'constant' || operation === 'variable' ? term : BUILDERS[operation](operands.map(replace));
}

/** The term with each variable replaced. What becomes constant is worked out. */
export function withVariables(term: Term, replace: (variable: Term) => Term): Term {
  return term.operation === 'variable' ? replace(term) : mapOperands(term, operand => withVariables(operand, replace));
}
