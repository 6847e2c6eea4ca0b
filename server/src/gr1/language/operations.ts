// Terms with operators to values. What their operands mean is the evaluator's business.
import { spanOf } from '../../syntax/trees.js';
import { FALSE, TRUE, type Formula } from '../formulas.js';
import { Fault, lenient, parenthesesFix, quoted } from './faults.js';
import type { Game, PastOperator } from './game.js';
import type * as ast from './generated/ast.js';
import { PAST_PREFIXES } from './keywords.js';
import { calculate, compare } from './operators.js';
import { withoutParentheses, type Operation, type Term } from './precedence.js';
import {
  condition,
  describe,
  mismatch,
  quantity,
  traitsOf,
  type Condition,
  type Quantity,
  type Value,
} from './values.js';

/** Whether something to the left decides the result, so that what follows does not matter. */
type Relevance = 'certain' | 'possible' | 'none';

interface OperandReader<Locals> {
  value(term: Term, locals: Locals): Value;
  condition(term: Term, locals: Locals): Condition;
  quantity(term: Term, locals: Locals): Quantity;
}

export class Operations<Locals> {
  private relevance: Relevance = 'certain';

  constructor(
    private readonly game: Game,
    private readonly reader: OperandReader<Locals>,
    private readonly isInSize: () => boolean,
  ) {}

  prefixed(term: ast.Prefixed, locals: Locals): Value {
    const { game } = this;
    const { operator, operand } = term;
    if (operator === '-')
      return calculate(game, '-', quantity(game.formulas.number(0)), this.reader.quantity(operand, locals), operand);
    const value = this.reader.value(operand, locals);
    if (value.type !== 'boolean') throw prefixMismatch(term, value);
    if (operator === '!') return condition(game.not(value.formula), value.traits);
    return game.past(PAST_PREFIXES.get(operator)!, [value], [operand], term);
  }

  operation(operation: Operation, locals: Locals): Value {
    const { game } = this;
    const { level, operators, operands } = operation;
    switch (level) {
      case 'conjunction':
        return conjunction(game, this.guardedConditions(operation, FALSE, locals));
      case 'implication': {
        const parts = this.guardedConditions(operation, FALSE, locals);
        const cases = parts.map(({ formula }, at) => (at < operators.length ? game.not(formula) : formula));
        return condition(game.formulas.apply('or', cases), traitsOf(parts));
      }
      case 'disjunction':
      case 'equivalence': {
        const parts = this.guardedConditions(operation, TRUE, locals);
        let cases = [parts[0].formula];
        operators.forEach((operator, at) => {
          const { formula } = parts[at + 1];
          if (operator === '|') cases.push(formula);
          else {
            const same = game.iff(game.formulas.apply('or', cases), formula);
            cases = [operator === 'xor' ? game.not(same) : same];
          }
        });
        return condition(game.formulas.apply('or', cases), traitsOf(parts));
      }
      case 'since':
        return operands
          .map(operand => this.reader.condition(operand, locals))
          .reduce((left, right, at) => {
            const operator: PastOperator = operators[at - 1] === 'S' ? 'since' : 'triggered';
            return game.past(operator, [left, right], [operands[at - 1], operands[at]], operation);
          });
      case 'comparison': {
        const [left, right] = [this.reader.value(operands[0], locals), this.reader.value(operands[1], locals)];
        const result = compare(game, operators[0], left, right, operands);
        if (operators[0] === '=' || operators[0] === '!=') {
          this.checkInDomain(left, right, operands[0], operands[1], true);
          this.checkInDomain(right, left, operands[1], operands[0], true);
        }
        return result;
      }
      case 'membership':
        return this.membership(operation, locals);
      default:
        return operands
          .map(operand => this.reader.quantity(operand, locals))
          .reduce((left, right, at) => {
            const result = calculate(game, operators[at - 1], left, right, operands[at]);
            const dividend = level === 'remainder' && this.isInSize() ? game.constantOf(left.formula) : undefined;
            // In a size, the remainder has the sign of the left side.
            return dividend === undefined
              ? result
              : quantity(game.formulas.number((dividend % game.constantOf(right.formula)!) + 0));
          });
    }
  }

  private guardedConditions({ level, operands }: Operation, decisive: Formula, locals: Locals): Condition[] {
    const before = this.relevance;
    try {
      return operands.map(operand => {
        const part = this.reader.condition(operand, locals);
        if (level === 'equivalence') return part;
        if (part.formula === decisive) this.relevance = 'none';
        else if (this.relevance === 'certain' && level !== 'implication') this.relevance = 'possible';
        return part;
      });
    } finally {
      this.relevance = before;
    }
  }

  /** A variable that is compared with a value it cannot have is most likely a slip. */
  private checkInDomain(subject: Value, other: Value, place: Term, otherPlace: Term, canBeError: boolean): void {
    if (subject.type !== 'integer' || other.type !== 'integer' || this.relevance === 'none') return;
    const { game } = this;
    const node = game.formulas.nodes[subject.formula];
    const value = game.constantOf(other.formula);
    if (node.operator !== 'variable' || value === undefined) return;
    const { low, high } = game.variables[node.variable].domain;
    const { $type } = withoutParentheses(otherPlace);
    if ((value >= low && value <= high) || ($type !== 'Numeral' && $type !== 'Reference')) return;
    const message = `${quoted(place)} is never ${value}: it runs from ${low} to ${high}.`;
    if (canBeError && $type === 'Numeral' && this.relevance === 'certain')
      throw new Fault('value/out-of-range', otherPlace, message);
    game.diagnostics.push(lenient('value/out-of-range', otherPlace, message));
  }

  private membership({ operators, operands: [left, set] }: Operation, locals: Locals): Condition {
    const { game } = this;
    const subject = this.reader.value(left, locals);
    const holds = (symbol: string, item: ast.Expression): Condition => {
      const value = this.reader.value(item, locals);
      this.checkInDomain(subject, value, left, item, false);
      return compare(game, symbol, subject, value, [left, item]);
    };
    const seen = new Set<string>();
    const cases = (set as ast.Braces).items.map(item => {
      if (seen.has(quoted(item)))
        game.diagnostics.push(lenient('name/duplicate', item, `${quoted(item)} is in this set twice.`));
      seen.add(quoted(item));
      if (item.$type !== 'Chain') return holds('=', item);
      const [low, high] = item.operands;
      if (item.operators.join() !== '-' || low.$type !== 'Numeral' || high.$type !== 'Numeral')
        throw new Fault(
          'type/mismatch',
          item,
          'A set lists single values and ranges of numbers such as 2-5. Put a calculation in parentheses.',
        );
      if (Number(low.digits) > Number(high.digits))
        throw new Fault('value/out-of-range', item, `The range ${quoted(item)} is empty.`);
      return conjunction(game, [holds('>=', low), holds('<=', high)]);
    });
    const isIn = game.formulas.apply('or', formulasOf(cases));
    return condition(operators[0] === 'in' ? isIn : game.not(isIn), traitsOf(cases));
  }
}

export function conjunction(game: Game, conjuncts: readonly Condition[]): Condition {
  const formula = game.formulas.apply('and', formulasOf(conjuncts));
  return { type: 'boolean', formula, traits: traitsOf(conjuncts), conjuncts };
}

export function formulasOf(conditions: readonly Condition[]): Formula[] {
  return conditions.map(({ formula }) => formula);
}

/** In `!x = 1` the operator takes only `x`. */
function prefixMismatch(term: ast.Prefixed, value: Value): Fault {
  const chain = term.$container;
  const at = chain.$type === 'Chain' ? chain.operands.indexOf(term) : -1;
  if (chain.$type !== 'Chain' || !/^(!?=|[<>]=?)$/.test(chain.operators[at] ?? ''))
    return mismatch(term.operand, value, 'a Boolean');
  let last = at + 1;
  while (/^([-+*/%]|mod)$/.test(chain.operators[last] ?? '')) last++;
  const comparison = { ...spanOf(term.operand), end: spanOf(chain.operands[last]).end };
  const message = `'${term.operator}' applies to ${quoted(term.operand)} alone, which is ${describe(value)}. Put the comparison in parentheses.`;
  return new Fault('type/mismatch', term, message, [parenthesesFix(comparison)]);
}
