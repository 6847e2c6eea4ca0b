// Moves a conjunction or disjunction inside the temporal operators that its parts share.
import { groupBy } from '../../../core/collections.js';
import { TRUE } from '../values/terms.js';
import { asTerm, atom, formulaOf, isEventually, junction, negation, type Formula } from '../verification/formula.js';

type Junction = 'and' | 'or';

/** Parts whose junction is equivalent to the formula, which is a junction of that kind. */
export function joinedParts(kind: Junction, formula: Formula): Formula[] {
  const parts = flattened(kind, formula).map(part => outerOperator(kind, part));
  return [...groupBy(parts, ({ key }) => key).values()].map(group => group[0].wrap(group.map(({ inner }) => inner)));
}

function flattened(kind: Junction, formula: Formula): Formula[] {
  return formula.kind === kind ? formula.operands.flatMap(operand => flattened(kind, operand)) : [formula];
}

/** A formula as an operator around the rest. Formulas with one key can be joined inside it, by `wrap`. */
interface Outer {
  readonly key: string | Formula;
  readonly inner: Formula;
  readonly wrap: (inners: readonly Formula[]) => Formula;
}

/** `G p & G q` is `G (p & q)`, and `F p | F q` is `F (p | q)`. The same holds under A and E in turn, and for X. */
function outerOperator(kind: Junction, formula: Formula): Outer {
  const [first, second] = formula.operands;
  const alone: Outer = { key: formula, inner: formula, wrap: ([only]) => only };
  const around = (key: string, outer: Outer, wrap: (inner: Formula) => Formula): Outer =>
    typeof outer.key === 'string'
      ? { key: `${key} ${outer.key}`, inner: outer.inner, wrap: inners => wrap(outer.wrap(inners)) }
      : alone;
  const joined = (inner: Formula): Outer => ({ key: '', inner, wrap: inners => junction(kind, inners) });
  if (asTerm(formula)) return joined(formula);
  if (formula.kind === 'not') return around('not', outerOperator(kind === 'and' ? 'or' : 'and', first), negation);
  if (formula.kind === 'X') return around('X', joined(first), inner => formulaOf('X', inner));
  if (kind === 'and' && formula.kind === 'G') return around('G', joined(first), inner => formulaOf('G', inner));
  if (kind === 'and' && formula.kind === 'A')
    return around('A', outerOperator(kind, first), inner => formulaOf('A', inner));
  if (kind === 'or' && formula.kind === 'E')
    return around('E', outerOperator(kind, first), inner => formulaOf('E', inner));
  return kind === 'or' && isEventually(formula)
    ? around('F', joined(second), inner => formulaOf('U', atom(TRUE), inner))
    : alone;
}
