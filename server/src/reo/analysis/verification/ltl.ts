import type { Bdd } from '../../../bdd/bdd.js';
import { getOrAdd } from '../../../core/collections.js';
import { isFalse, TRUE } from '../values/terms.js';
import { fairCore, fairLasso, type StreettPair } from './fair-cycles.js';
import { modalityOf } from './fairness.js';
import { asTerm, atom, formulaOf, invariantOf, isTemporal, negation, type Formula } from './formula.js';
import type { PathChecker } from './path-checker.js';
import type { Trail } from './run-graph.js';

/** Gives the pair of tableau variables with this number. All formulas use the same few. */
export type TableauVariables = (number: number) => readonly number[];

/** A fair run on which the formula fails, if there is one. An invariant without fairness gets a shortest path to a bad position. */
export function ltlCounterexample(
  formula: Formula,
  checker: PathChecker,
  variables: TableauVariables,
): (() => Trail) | undefined {
  const refutation = negation(formula);
  const direct = withoutTableau(refutation);
  if (!direct) return tableauWitness(refutation, checker, variables);
  return checker.witness(direct, checker.pairs.length > 0 || !invariantOf(formula), true);
}

/** The same formula in a form that a `PathChecker` takes, if it has one. The refutation of `G (p -> F q)` has. */
function withoutTableau(formula: Formula): Formula | undefined {
  const term = asTerm(formula);
  if (term) return atom(term);
  const isNegated = formula.kind === 'not';
  const { kind, operands } = isNegated ? formula.operands[0] : formula;
  if (kind === 'not') return withoutTableau(operands[0]);
  const modality = modalityOf(formula);
  const parts = (modality ? [modality.operand] : isNegated ? operands.map(negation) : operands).map(withoutTableau);
  if (!parts.every(part => part !== undefined)) return undefined;
  const [first, second] = parts;
  if (modality && !modality.isAlways) return formulaOf('U', atom(TRUE), first);
  if (modality) return isTemporal(first) ? undefined : formulaOf('G', first);
  if (kind === 'X') return formulaOf('X', first);
  if (kind !== 'U') {
    if ((kind === 'and') === isNegated) return { kind: 'or', operands: parts };
    return parts.filter(isTemporal).length > 1 ? undefined : { kind: 'and', operands: parts };
  }
  if (!isNegated) return isTemporal(first) ? undefined : formulaOf('U', first, second);
  if (second.kind !== 'atom') return undefined;
  return isFalse(second.term)
    ? second
    : formulaOf('or', formulaOf('U', second, formulaOf('and', first, second)), formulaOf('G', second));
}

/** The tableau has a variable for each temporal operator, and a fairness condition for each eventuality. */
function tableauWitness(
  formula: Formula,
  checker: PathChecker,
  variables: TableauVariables,
): (() => Trail) | undefined {
  const { manager, system } = checker.graph;
  const [now, next, meanings]: [number[], number[], Bdd[]] = [[], [], []];
  const pairs: StreettPair[] = [...checker.pairs];
  /** Gives a variable that is true just where the next position is in the set that `define` makes of it. */
  const later = (define: (later: Bdd) => Bdd): Bdd => {
    const [here, there] = variables(now.length);
    now.push(here);
    next.push(there);
    meanings.push(manager.variable(here).iff(define(manager.variable(there))));
    return manager.variable(there);
  };
  const until = (way: Bdd, goal: Bdd): Bdd => {
    const unfolded = (rest: Bdd): Bdd => goal.or(way.and(rest));
    const holds = unfolded(later(unfolded));
    pairs.push({ request: manager.true, response: manager.variable(now.at(-1)!).implies(goal) });
    return holds;
  };
  const known = new Map<Formula, Bdd>();
  const where = (part: Formula): Bdd =>
    getOrAdd(known, part, () => {
      if (part.kind === 'atom') return checker.atomOf(part.term);
      const operands = part.operands.map(where);
      const [first, second] = operands;
      if (part.kind === 'and' || part.kind === 'or')
        return part.kind === 'and' ? manager.all(operands) : manager.any(operands);
      if (part.kind === 'X') return later(() => first);
      return part.kind === 'U'
        ? until(first, second)
        : part.kind === 'G'
          ? until(manager.true, first.not()).not()
          : first.not();
    });
  const starts = system.initial.and(where(formula));
  const graph = checker.graph.with({ now, next, meaning: manager.all(meanings) });
  const reached = { ...graph.whole, vertices: graph.reachedFrom(graph.targetsOf(starts), graph.whole) };
  const core = fairCore(graph, reached, pairs);
  return core.vertices.isFalse ? undefined : () => fairLasso(graph, starts, graph.whole, core, pairs);
}
