import { unique } from '../../../core/collections.js';
import type { Summands } from '../symbolic/unit.js';
import { and, FALSE, isFalse, isTrue, not, or, TRUE, variablesOf, type Term } from '../values/terms.js';

/** What can take part in a step: an instance moves, and a node fires. */
export type Participant = { readonly instance: number } | { readonly node: number };

/** What a property can read. Flow and moves belong to the step that leaves a state. */
export type Observable =
  | { readonly kind: 'sum'; readonly summands: Summands }
  /** At any node, hidden or exported: 0 for silence, or the datum's number plus one. */
  | { readonly kind: 'flow'; readonly node: number }
  | { readonly kind: 'moves'; readonly instance: number }
  /** Some step from this state has it moving or firing. */
  | { readonly kind: 'enabled'; readonly participant: Participant }
  /** A deadlock repeats for ever, with nothing enabled and nothing moving. */
  | { readonly kind: 'deadlock' };

/** The variables of an atom's term are the numbers of observables. */
export type Formula =
  | { readonly kind: 'atom'; readonly term: Term; readonly operands: readonly [] }
  | { readonly kind: 'not' | 'and' | 'or' | 'X' | 'G' | 'U' | 'A' | 'E'; readonly operands: readonly Formula[] };

/**
 * Strong: GF request -> GF response. Weak: FG request -> GF response. Both terms are over observables, and a plain
 * `GF p` has the request TRUE.
 */
export interface FairnessConstraint {
  readonly request: Term;
  readonly response: Term;
  readonly isStrong: boolean;
}

export interface Claim {
  readonly logic: 'LTL' | 'CTL';
  readonly formula: Formula;
  readonly observables: readonly Observable[];
  /** Only the runs that meet all of these count. */
  readonly fairness: readonly FairnessConstraint[];
}

export const atom = (term: Term): Formula => ({ kind: 'atom', term, operands: [] });
export const formulaOf = (kind: Exclude<Formula['kind'], 'atom'>, ...operands: Formula[]): Formula => ({
  kind,
  operands,
});

export function negation(formula: Formula): Formula {
  return formula.kind === 'atom'
    ? atom(not(formula.term))
    : formula.kind === 'not'
      ? formula.operands[0]
      : formulaOf('not', formula);
}

export function junction(kind: 'and' | 'or', parts: readonly Formula[]): Formula {
  const open = parts.filter(part => part.kind !== 'atom' || !(kind === 'and' ? isTrue : isFalse)(part.term));
  return open.length < 2 ? (open[0] ?? atom(kind === 'and' ? TRUE : FALSE)) : { kind, operands: open };
}

/** None for a temporal formula. */
export function asTerm(formula: Formula): Term | undefined {
  if (formula.kind === 'atom') return formula.term;
  if (isTemporal(formula)) return undefined;
  const terms = formula.operands.map(operand => asTerm(operand)!);
  return formula.kind === 'not' ? not(terms[0]) : (formula.kind === 'and' ? and : or)(terms);
}

export function isTemporal({ kind, operands }: Formula): boolean {
  return kind === 'not' || kind === 'and' || kind === 'or' ? operands.some(isTemporal) : kind !== 'atom';
}

export function observablesIn(formula: Formula): number[] {
  return formula.kind === 'atom' ? [...variablesOf(formula.term)] : unique(formula.operands.flatMap(observablesIn));
}

/** Parts that all hold just if the formula does. Each may name fewer copies than the whole, and so keep more symmetry. */
export function conjunctsOf(formula: Formula): Formula[] {
  const { kind, operands } = formula;
  if (kind === 'and') return operands.flatMap(conjunctsOf);
  return kind === 'G' || kind === 'X' || kind === 'A'
    ? conjunctsOf(operands[0]).map(part => formulaOf(kind, part))
    : [formula];
}

/** Whether it is `F p`, which is kept as `true U p`. */
export function isEventually({ kind, operands: [first] }: Formula): boolean {
  return kind === 'U' && first.kind === 'atom' && isTrue(first.term);
}

export function mapAtoms(formula: Formula, replace: (term: Term) => Term): Formula {
  return formula.kind === 'atom'
    ? atom(replace(formula.term))
    : { kind: formula.kind, operands: formula.operands.map(operand => mapAtoms(operand, replace)) };
}

/** The condition of `G p` or `AG p`, where `p` is not temporal. */
export function invariantOf({ kind, operands }: Formula): Term | undefined {
  if (kind === 'A') return invariantOf(operands[0]);
  return kind === 'G' ? asTerm(operands[0]) : undefined;
}

/** Whether the term reads only these kinds of observable. */
export function readsOnly(term: Term, observables: readonly Observable[], ...kinds: Observable['kind'][]): boolean {
  return [...variablesOf(term)].every(number => kinds.includes(observables[number].kind));
}
