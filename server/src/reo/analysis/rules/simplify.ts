import {
  and,
  atMost,
  equal,
  ifElse,
  isCondition,
  isConstant,
  isFalse,
  isTrue,
  least,
  negate,
  not,
  or,
  plus,
  quotient,
  remainder,
  select,
  times,
  type Term,
} from '../values/terms.js';

/** The term with other terms for some of its variables, and with all that is then constant worked out. */
export function simplified(term: Term, replace: (variable: number) => Term | undefined): Term {
  const { operation, operands } = term;
  if (operation === 'variable') return replace(term.value) ?? term;
  if (operation === 'constant') return term;
  const parts: Term[] = [];
  let isChanged = false;
  for (const operand of operands) {
    const part = simplified(operand, replace);
    if (operation === 'select' && parts.length === 0 && isConstant(part))
      return simplified(select(part, operands.slice(1)), replace);
    if (operation === 'and' && isFalse(part)) return part;
    if (operation === 'or' && isTrue(part)) return or([part]);
    isChanged ||= part !== operand;
    parts.push(part);
  }
  return isChanged ? rebuilt(operation, parts) : term;
}

function rebuilt(operation: Term['operation'], parts: readonly Term[]): Term {
  const [a, b] = parts;
  switch (operation) {
    case 'not':
      return not(a);
    case 'and':
      return and(parts);
    case 'or':
      return or(parts);
    case 'equal':
      return equal(a, b);
    case 'atMost':
      return atMost(a, b);
    case 'sum':
      return plus(parts);
    case 'negate':
      return negate(a);
    case 'times':
      return times(a, b);
    case 'quotient':
      return quotient(a, b);
    case 'remainder':
      return remainder(a, b);
    case 'least':
      return least(parts);
    default:
      return isCondition(a) && parts.length === 3 ? ifElse(a, parts[2], b) : select(a, parts.slice(1));
  }
}

export const NO_VARIABLE = -1;
export const SEVERAL_VARIABLES = -2;

/** The one variable that the term reads, NO_VARIABLE or SEVERAL_VARIABLES. */
export function soleVariableOf(term: Term): number {
  if (term.operation === 'variable') return term.value;
  let found = NO_VARIABLE;
  for (const operand of term.operands) {
    const own = soleVariableOf(operand);
    if (own === NO_VARIABLE || own === found) continue;
    if (own === SEVERAL_VARIABLES || found !== NO_VARIABLE) return SEVERAL_VARIABLES;
    found = own;
  }
  return found;
}

/** Of a term that compares a variable with a constant for equality, that constant. */
export function comparedConstant({ operation, operands }: Term): number | undefined {
  if (operation !== 'equal') return undefined;
  const [a, b] = isConstant(operands[0]) ? [operands[1], operands[0]] : operands;
  return a.operation === 'variable' && isConstant(b) ? b.value : undefined;
}
