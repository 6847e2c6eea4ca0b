import type { Bdd } from '../../../bdd/bdd.js';
import { getOrAdd } from '../../../core/collections.js';
import { TRUE } from '../values/terms.js';
import { atom, formulaOf, isTemporal, negation, type Formula } from './formula.js';
import type { RunGraph, Trail } from './run-graph.js';

/** If the formula fails in some initial state: a run that shows as much of the reason as one run can. */
export function ctlCounterexample(formula: Formula, graph: RunGraph): (() => Trail) | undefined {
  const checker = new Checker(graph);
  const refutation = existential(negation(formula));
  const starts = graph.initial.and(checker.where(refutation));
  return starts.isFalse ? undefined : () => checker.show(refutation, starts);
}

/** The same formula with no A, and with negation only in atoms and directly before E. */
function existential(formula: Formula): Formula {
  const isNegated = formula.kind === 'not';
  const core = isNegated ? formula.operands[0] : formula;
  const signed = (part: Formula): Formula => (isNegated ? negation(part) : part);
  if (core.kind === 'atom') return signed(core);
  if (core.kind === 'not') return existential(core.operands[0]);
  if (core.kind === 'and' || core.kind === 'or')
    return {
      kind: (core.kind === 'and') === isNegated ? 'or' : 'and',
      operands: core.operands.map(part => existential(signed(part))),
    };
  const [{ kind, operands }] = core.operands;
  const some = (operator: 'X' | 'G' | 'U', ...parts: Formula[]): Formula =>
    formulaOf('E', formulaOf(operator, ...parts));
  if (core.kind === 'E') return signed(some(kind as 'X' | 'G' | 'U', ...operands.map(existential)));
  const [first, second] = operands.map(negation);
  const failure =
    kind === 'X'
      ? some('X', first)
      : kind === 'G'
        ? some('U', atom(TRUE), first)
        : formulaOf('or', some('U', second, formulaOf('and', first, second)), some('G', second));
  return existential(isNegated ? failure : negation(failure));
}

class Checker {
  private readonly known = new Map<Formula, Bdd>();

  constructor(private readonly graph: RunGraph) {}

  where(formula: Formula): Bdd {
    const { graph } = this;
    return getOrAdd(this.known, formula, () => {
      if (formula.kind === 'atom') return graph.where(formula.term);
      const operands = formula.operands.map(operand => this.where(operand));
      const [first, second] = operands;
      switch (formula.kind) {
        case 'not':
          return graph.all.andNot(first);
        case 'and':
          return graph.manager.all(operands);
        case 'or':
          return graph.manager.any(operands);
        case 'X':
          return graph.before(first);
        case 'G':
          return graph.forever(first);
        case 'U':
          return graph.until(first, second);
        default:
          return graph.anyFlow(first);
      }
    });
  }

  /** The formula holds at all of `starts`. */
  show(formula: Formula, starts: Bdd): Trail {
    const { graph } = this;
    const [first, second] = formula.operands;
    const followedBy = (path: readonly Bdd[], part: Formula): Trail => {
      const { positions, loopStart } = this.show(part, path.at(-1)!);
      return {
        positions: [...path.slice(0, -1), ...positions],
        loopStart: loopStart === undefined ? undefined : loopStart + path.length - 1,
      };
    };
    switch (formula.kind) {
      case 'E':
        return this.show(first, graph.anyFlow(starts).and(this.where(first)));
      case 'G':
        return graph.lasso(starts, this.where(formula));
      case 'U':
        return followedBy(graph.path(starts, this.where(first), this.where(second))!, second);
      case 'X': {
        const start = graph.pick(starts);
        return followedBy([start, graph.pick(graph.after(start).and(this.where(first)))], first);
      }
      case 'and':
      case 'or': {
        const part = formula.operands.find(
          own => isTemporal(own) && own.kind !== 'not' && !starts.and(this.where(own)).isFalse,
        );
        if (part) return this.show(part, starts.and(this.where(part)));
      }
    }
    return { positions: [graph.pick(starts)] };
  }
}
