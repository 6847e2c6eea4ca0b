// Whether a property holds only because its premise never does, or because no run is fair.
import { attempt, type Budget } from '../../../core/budget.js';
import type { Expression, Property } from '../../model.js';
import { ModelError } from '../model-error.js';
import type { Claim } from './formula.js';

export type Vacuity =
  { readonly cause: 'no fair run' } | { readonly cause: 'premise'; readonly premises: readonly Expression[] };

/** The formula with a conclusion made false, and the premises that then must never hold. */
interface Strengthened {
  readonly formula: Expression;
  readonly premises: readonly Expression[];
}

/**
 * The property must hold. It is vacuous if it still does with `false` for its conclusion. `compile` puts a formula
 * under the property's fairness. Out of budget, nothing is reported.
 */
export function vacuityOf(
  { logic, formula }: Property,
  mayBeUnfair: boolean,
  compile: (property: Pick<Property, 'logic' | 'formula'>) => Claim,
  holds: (claim: Claim) => boolean,
  budget: Budget,
): Vacuity | undefined {
  const isProved = (property: Pick<Property, 'logic' | 'formula'>): boolean => {
    try {
      const outcome = attempt(() => {
        budget.check();
        return holds(compile(property));
      });
      return outcome.kind === 'result' && outcome.value;
    } catch (error) {
      if (error instanceof ModelError) return false;
      throw error;
    }
  };
  if (mayBeUnfair && isProved({ logic: 'LTL', formula: falseAt(formula) })) return { cause: 'no fair run' };
  // Each candidate implies those before it, so the last that holds has the outermost cause.
  let found: Vacuity | undefined;
  for (const candidate of strengthenings(formula)) {
    if (!isProved({ logic, formula: candidate.formula })) break;
    found = { cause: 'premise', premises: candidate.premises };
  }
  return found;
}

/** Innermost conclusion first. A conjunction counts only if each of its parts is an implication. */
function strengthenings(formula: Expression): Strengthened[] {
  const inside = (part: Expression, rebuilt: (part: Expression) => Expression): Strengthened[] =>
    strengthenings(part).map(own => ({ ...own, formula: rebuilt(own.formula) }));
  if (formula.kind === 'quantified' && formula.quantifier === 'forall')
    return inside(formula.body, body => ({ ...formula, body }));
  if (formula.kind === 'temporal' && /^A?G$/.test(formula.operator))
    return inside(formula.operands[0], operand => ({ ...formula, operands: [operand] }));
  if (formula.kind !== 'chain') return [];
  const { operators, operands } = formula;
  if (operators[0] === '&') {
    const parts = operands.map(operand => strengthenings(operand)[0]);
    if (parts.some(part => part === undefined)) return [];
    return [
      {
        formula: { ...formula, operands: parts.map(part => part.formula) },
        premises: parts.flatMap(part => part.premises),
      },
    ];
  }
  const conclusion = operands.at(-1)!;
  if (operators[0] !== '->' || isFalseLiteral(conclusion)) return [];
  const concluding = (last: Expression): Expression => ({ ...formula, operands: operands.with(-1, last) });
  return [
    ...inside(conclusion, concluding),
    { formula: concluding(falseAt(conclusion)), premises: operands.slice(0, -1) },
  ];
}

function falseAt({ span }: Expression): Expression {
  return { kind: 'integer', value: 0, span };
}

function isFalseLiteral(expression: Expression): boolean {
  return expression.kind === 'path' && expression.head.binding === 'predefined' && expression.head.text === 'false';
}
