import {
  and,
  atMost,
  equal,
  isConstant,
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
} from '../values/terms.js';

const CONSTRUCTORS: Record<Exclude<Operation, 'constant' | 'variable'>, (operands: Term[]) => Term> = {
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

/** The term with each part that `replace` answers for replaced, outermost first, and with constants folded. */
export function rewrittenTerm(term: Term, replace: (part: Term) => Term | undefined): Term {
  const { operation, operands } = term;
  const replacement = replace(term);
  if (replacement || operation === 'constant' || operation === 'variable') return replacement ?? term;
  return CONSTRUCTORS[operation](operands.map(operand => rewrittenTerm(operand, replace)));
}

export function withVariables(term: Term, termFor: (variable: number) => Term): Term {
  return rewrittenTerm(term, part => (part.operation === 'variable' ? termFor(part.value) : undefined));
}

export function subterms(term: Term): Term[] {
  return [term, ...term.operands.flatMap(subterms)];
}

export function isLinear({ operation, operands }: Term): boolean {
  const isScaling = operation === 'times' && operands.some(isConstant);
  return (isScaling || ['constant', 'variable', 'sum', 'negate'].includes(operation)) && operands.every(isLinear);
}
