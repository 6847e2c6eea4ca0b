import { TRUE } from '../values/terms.js';
import { atom, formulaOf, negation, type Formula } from './formula.js';
import type { PathChecker } from './path-checker.js';
import type { Trail } from './run-graph.js';

/** If the formula fails in some initial state: a run that shows as much of the reason as one run can. */
export function ctlCounterexample(formula: Formula, checker: PathChecker): (() => Trail) | undefined {
  return checker.witness(existential(negation(formula)), checker.pairs.length > 0, false);
}

/** The same formula with no A, and with negation only in atoms and directly before E. */
export function existential(formula: Formula): Formula {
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
