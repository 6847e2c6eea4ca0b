// Integer terms over numbered variables. Any value but 0 counts as true, and every term is total.
export type Operation =
  | 'constant'
  | 'variable'
  | 'not'
  | 'and'
  | 'or'
  | 'equal'
  | 'atMost'
  | 'sum'
  | 'negate'
  | 'times'
  | 'quotient'
  | 'remainder'
  | 'least'
  | 'select';

export interface Term {
  readonly operation: Operation;
  /** The constant, or the variable's number. */
  readonly value: number;
  readonly operands: readonly Term[];
  /** Counted as a tree, which is what an evaluation walks. */
  readonly size: number;
  /** No value is further from 0. */
  readonly magnitude: number;
}

const NO_OPERANDS: readonly Term[] = [];

export function constant(value: number): Term {
  return { operation: 'constant', value: value + 0, operands: NO_OPERANDS, size: 1, magnitude: Math.abs(value) };
}

export const FALSE = constant(0);
export const TRUE = constant(1);

export function variable(index: number, magnitude: number): Term {
  return { operation: 'variable', value: index, operands: NO_OPERANDS, size: 1, magnitude };
}

export const isConstant = (term: Term): boolean => term.operation === 'constant';
export const isFalse = (term: Term): boolean => isConstant(term) && term.value === 0;
export const isTrue = (term: Term): boolean => isConstant(term) && term.value !== 0;

function compound(operation: Operation, operands: readonly Term[], magnitude: number = 1): Term {
  return { operation, value: 0, operands, size: operands.reduce((size, operand) => size + operand.size, 1), magnitude };
}

const truthValue = (holds: boolean): Term => (holds ? TRUE : FALSE);
const CONDITIONS: readonly Operation[] = ['not', 'and', 'or', 'equal', 'atMost'];

export const isCondition = (term: Term): boolean => CONDITIONS.includes(term.operation);

export function not(term: Term): Term {
  return isConstant(term) ? truthValue(term.value === 0) : compound('not', [term]);
}

/** 1 where the term is true, else 0. */
export function truth(term: Term): Term {
  return isCondition(term) ? term : not(not(term));
}

function junction(operation: 'and' | 'or', terms: readonly Term[]): Term {
  const decisive = operation === 'or';
  const operands: Term[] = [];
  for (const term of terms) {
    if (term.operation === operation) for (const operand of term.operands) operands.push(operand);
    else if (!isConstant(term)) operands.push(term);
    else if (isTrue(term) === decisive) return truthValue(decisive);
  }
  if (operands.length === 0) return truthValue(!decisive);
  return operands.length === 1 ? truth(operands[0]) : compound(operation, operands);
}

export const and = (terms: readonly Term[]): Term => junction('and', terms);
export const or = (terms: readonly Term[]): Term => junction('or', terms);

export function equal(a: Term, b: Term): Term {
  return isConstant(a) && isConstant(b) ? truthValue(a.value === b.value) : compound('equal', [a, b]);
}

export function atMost(a: Term, b: Term): Term {
  return isConstant(a) && isConstant(b) ? truthValue(a.value <= b.value) : compound('atMost', [a, b]);
}

export function within(term: Term, low: number, high: number): Term {
  return and([
    low === -Infinity ? TRUE : atMost(constant(low), term),
    high === Infinity ? TRUE : atMost(term, constant(high)),
  ]);
}

export function plus(terms: readonly Term[]): Term {
  const operands = terms.filter(term => !isConstant(term));
  const offset = terms.reduce((total, term) => total + (isConstant(term) ? term.value : 0), 0);
  if (offset !== 0 || operands.length === 0) operands.push(constant(offset));
  return operands.length === 1
    ? operands[0]
    : compound(
        'sum',
        operands,
        operands.reduce((total, term) => total + term.magnitude, 0),
      );
}

export function negate(term: Term): Term {
  return isConstant(term) ? constant(-term.value) : compound('negate', [term], term.magnitude);
}

export function times(a: Term, b: Term): Term {
  if (isConstant(a) && isConstant(b)) return constant(a.value * b.value);
  return isConstant(b) && b.value === 1 ? a : compound('times', [a, b], a.magnitude * b.magnitude);
}

/** Rounds down, so that `(i - 1) % n` walks round a ring. Division by 0 gives 0; callers mark it undefined. */
export const floorQuotient = (a: number, b: number): number => (b === 0 ? 0 : Math.floor(a / b));
export const floorRemainder = (a: number, b: number): number => (b === 0 ? 0 : ((a % b) + b) % b);

export function quotient(a: Term, b: Term): Term {
  if (isConstant(a) && isConstant(b)) return constant(floorQuotient(a.value, b.value));
  return isConstant(b) && b.value === 1 ? a : compound('quotient', [a, b], a.magnitude);
}

export function remainder(a: Term, b: Term): Term {
  return isConstant(a) && isConstant(b)
    ? constant(floorRemainder(a.value, b.value))
    : compound('remainder', [a, b], b.magnitude);
}

export function least(terms: readonly Term[]): Term {
  if (terms.every(isConstant)) return constant(terms.reduce((low, term) => Math.min(low, term.value), Infinity));
  return compound('least', terms, largestMagnitude(terms));
}

/** The option with the given index; 0 if there is none. */
export function select(index: Term, options: readonly Term[]): Term {
  if (isConstant(index)) return options[index.value] ?? FALSE;
  return compound('select', [index, ...options], largestMagnitude(options));
}

export function ifElse(condition: Term, whenTrue: Term, whenFalse: Term): Term {
  const isSame =
    whenTrue === whenFalse || (isConstant(whenTrue) && isConstant(whenFalse) && whenTrue.value === whenFalse.value);
  return isSame ? whenTrue : select(truth(condition), [whenFalse, whenTrue]);
}

function largestMagnitude(terms: readonly Term[]): number {
  return terms.reduce((largest, term) => Math.max(largest, term.magnitude), 0);
}

export function conjunctsOf(term: Term): readonly Term[] {
  return term.operation === 'and' ? term.operands : [term];
}

export function variablesOf(term: Term, found: Set<number> = new Set()): Set<number> {
  if (term.operation === 'variable') found.add(term.value);
  for (const operand of term.operands) variablesOf(operand, found);
  return found;
}

/** Equal for terms that are written alike. */
export function termKey({ operation, value, operands }: Term): string {
  if (operands.length === 0) return operation === 'constant' ? `${value}` : `v${value}`;
  return `${operation}(${operands.map(termKey).join()})`;
}

/** The term with other terms for its variables. They must have the same values, so that its bounds hold. */
export function substitute(term: Term, replace: (variable: number) => Term): Term {
  if (term.operation === 'variable') return replace(term.value);
  return term.operands.length === 0
    ? term
    : compound(
        term.operation,
        term.operands.map(operand => substitute(operand, replace)),
        term.magnitude,
      );
}
