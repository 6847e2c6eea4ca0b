// Recognises the LTL formulas that are fairness constraints.
import { isTrue, not, or, TRUE, variablesOf, type Term } from '../values/terms.js';
import {
  asTerm,
  formulaOf,
  atom,
  isEventually,
  junction,
  negation,
  type Claim,
  type FairnessConstraint,
  type Formula,
} from './formula.js';

/** `GF term` or `FG term`. */
interface Limit {
  readonly isRecurring: boolean;
  readonly term: Term;
}

/** The same claim, with the premises of its formula that are fairness constraints moved into `fairness`. */
export function withPremisesAsFairness(claim: Claim): Claim {
  if (claim.logic !== 'LTL') return claim;
  const { premises, conclusion } = implicationOf(claim.formula);
  const constraints = premises.map(asConstraint);
  const moved = constraints.filter(constraint => constraint !== undefined);
  if (moved.length === 0) return claim;
  const rest = premises.filter((_, at) => !constraints[at]);
  return {
    ...claim,
    formula: junction('or', [...rest.map(negation), conclusion]),
    fairness: [...claim.fairness, ...moved],
  };
}

/** Reads a formula as `premises -> conclusion`. One that is no implication has no premises. */
function implicationOf(formula: Formula): { premises: Formula[]; conclusion: Formula } {
  const alternatives = (part: Formula): Formula[] =>
    part.kind === 'or' ? part.operands.flatMap(alternatives) : [part];
  const all = alternatives(formula);
  const negated = all.filter(({ kind }) => kind === 'not');
  const assumed = new Set(negated.length === all.length ? negated.slice(0, -1) : negated);
  return {
    premises: [...assumed].flatMap(part => operandsOf('and', negation(part))),
    conclusion: junction(
      'or',
      all.filter(part => !assumed.has(part)),
    ),
  };
}

/** None unless each conjunct is a fairness constraint. */
export function asConstraints(formula: Formula): FairnessConstraint[] | undefined {
  const constraints = operandsOf('and', formula)
    .filter(part => part.kind !== 'atom' || !isTrue(part.term))
    .map(asConstraint);
  return constraints.every(constraint => constraint !== undefined) ? constraints : undefined;
}

/** None unless the formula is a disjunction of `GF a` parts and at most one `FG a`, where no `a` is temporal. */
function asConstraint(formula: Formula): FairnessConstraint | undefined {
  const parts = operandsOf('or', formula);
  const limits = parts.map(limitOf).filter(limit => limit !== undefined);
  const recurring = limits.filter(({ isRecurring }) => isRecurring).map(({ term }) => term);
  const lasting = limits.filter(({ isRecurring }) => !isRecurring).map(({ term }) => term);
  if (limits.length < parts.length || lasting.length > 1) return undefined;
  if (lasting.length === 1) return { request: not(lasting[0]), response: or(recurring), isStrong: true };
  return recurring.length === 1
    ? { request: TRUE, response: recurring[0], isStrong: false }
    : { request: not(recurring[0]), response: or(recurring.slice(1)), isStrong: false };
}

export function formulaOfConstraint({ request, response, isStrong }: FairnessConstraint): Formula {
  const eventually = (inner: Formula): Formula => formulaOf('U', atom(TRUE), inner);
  const recurring = (term: Term): Formula => formulaOf('G', eventually(atom(term)));
  const asked = isStrong ? recurring(request) : eventually(formulaOf('G', atom(request)));
  return formulaOf('or', negation(asked), recurring(response));
}

export function observablesOfFairness(fairness: readonly FairnessConstraint[]): number[] {
  const found = new Set<number>();
  for (const { request, response } of fairness) variablesOf(response, variablesOf(request, found));
  return [...found];
}

/** Flattens nested junctions of one kind, and the negated ones of the other. */
function operandsOf(kind: 'and' | 'or', formula: Formula): Formula[] {
  if (formula.kind === kind) return formula.operands.flatMap(operand => operandsOf(kind, operand));
  const isDual = formula.kind === 'not' && formula.operands[0].kind === (kind === 'and' ? 'or' : 'and');
  return isDual ? formula.operands[0].operands.flatMap(operand => operandsOf(kind, negation(operand))) : [formula];
}

function limitOf(formula: Formula): Limit | undefined {
  const outer = modalityOf(formula);
  const inner = outer && modalityOf(outer.operand);
  const term = inner && inner.isAlways !== outer.isAlways ? asTerm(inner.operand) : undefined;
  return term && { isRecurring: outer!.isAlways, term };
}

/** Reads `G p` or `F p`, through a negation. */
export function modalityOf(formula: Formula): { isAlways: boolean; operand: Formula } | undefined {
  const [first, second] = formula.operands;
  if (formula.kind === 'G') return { isAlways: true, operand: first };
  if (isEventually(formula)) return { isAlways: false, operand: second };
  const negated = formula.kind === 'not' ? modalityOf(first) : undefined;
  return negated && { isAlways: !negated.isAlways, operand: negation(negated.operand) };
}
