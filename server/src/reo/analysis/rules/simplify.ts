import { BUILDERS } from '../values/rewriting.js';
import { ifElse, isCondition, isConstant, isFalse, isTrue, or, select, type Term } from '../values/terms.js';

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
  if (!isChanged) return term;
  const isIfElse = operation === 'select' && parts.length === 3 && isCondition(parts[0]);
  return isIfElse ? ifElse(parts[0], parts[2], parts[1]) : BUILDERS[operation](parts);
}

const NO_VARIABLE = -1;
const SEVERAL_VARIABLES = -2;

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
