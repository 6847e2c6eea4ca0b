import type { Bdd } from '../../../bdd/bdd.js';
import { getOrAdd } from '../../../core/collections.js';
import { asTerm, negation, type Formula } from './formula.js';
import type { RunGraph, Trail } from './run-graph.js';

/** A run on which the formula fails, if there is one. For an invariant it is a shortest path to a bad position. */
export function ltlCounterexample(formula: Formula, graph: RunGraph): (() => Trail) | undefined {
  const { manager, all, initial } = graph;
  const invariant = formula.kind === 'G' ? asTerm(formula.operands[0]) : undefined;
  if (invariant) {
    const bad = all.andNot(graph.where(invariant));
    return bad.isFalse ? undefined : () => ({ positions: graph.path(initial, all, bad)! });
  }

  // The tableau: a promise for each temporal operator, and a duty not to put off an eventuality for ever.
  const duties: Bdd[] = [];
  const known = new Map<Formula, Bdd>();
  const until = (way: Bdd, goal: Bdd): Bdd => {
    const unfolded = (later: Bdd): Bdd => goal.or(way.and(later));
    const holds = unfolded(graph.promise(unfolded));
    duties.push(holds.implies(goal));
    return holds;
  };
  const where = (part: Formula): Bdd =>
    getOrAdd(known, part, () => {
      if (part.kind === 'atom') return graph.where(part.term);
      const operands = part.operands.map(where);
      const [first, second] = operands;
      if (part.kind === 'and' || part.kind === 'or')
        return part.kind === 'and' ? manager.all(operands) : manager.any(operands);
      if (part.kind === 'X') return graph.promise(() => first);
      return part.kind === 'U'
        ? until(first, second)
        : part.kind === 'G'
          ? until(manager.true, first.not()).not()
          : first.not();
    });
  const starts = initial.and(where(negation(formula)));
  const fair = graph.forever(
    manager.fixedPoint(starts, reached => reached.or(graph.after(reached))),
    duties,
  );
  return starts.and(fair).isFalse ? undefined : () => graph.lasso(starts.and(fair), fair, duties);
}
