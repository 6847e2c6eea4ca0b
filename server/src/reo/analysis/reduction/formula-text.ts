// Writes a formula over quantities in the language of properties.
import { range } from '../../../core/collections.js';
import { constant, isConstant, isTrue, not, variablesOf, type Term } from '../values/terms.js';
import { isEventually, type Formula } from '../verification/formula.js';
import { withVariables } from '../values/rewriting.js';
import type { Quantity } from './quantities.js';

/** How tightly a text binds, loosest first. */
const [OR, AND, COMPARISON, SUM, PRODUCT, OPERAND] = range(6);

interface Phrase {
  readonly text: string;
  readonly level: number;
}

const operand = (text: string): Phrase => ({ text, level: OPERAND });
const at = (least: number, { text, level }: Phrase): string => (level < least ? `(${text})` : text);
const infix = (level: number, operator: string, parts: readonly Phrase[]): Phrase =>
  parts.length === 1 ? parts[0] : { text: parts.map(part => at(level + 1, part)).join(` ${operator} `), level };
const negated = (phrase: Phrase): Phrase => operand(`!${at(OPERAND, phrase)}`);
const caseOf = (text: string): Phrase => ({
  text,
  level: text.includes('&') ? AND : text.includes('==') ? COMPARISON : OPERAND,
});

export class FormulaText {
  constructor(private readonly quantities: readonly Quantity[]) {}

  of(formula: Formula): string {
    return this.formula(formula, '').text;
  }

  conjunct(term: Term): string {
    return at(COMPARISON, this.condition(term));
  }

  value(term: Term): string {
    return at(SUM, this.integer(term));
  }

  /** `quantifier` is the A or E that stands directly before it. */
  private formula(formula: Formula, quantifier: string): Phrase {
    if (formula.kind === 'atom') return this.condition(formula.term);
    const { kind, operands } = formula;
    if (kind === 'A' || kind === 'E') return this.formula(operands[0], kind);
    const parts = operands.map(part => this.formula(part, ''));
    if (kind === 'not') return negated(parts[0]);
    if (kind === 'and') return infix(AND, '&', parts);
    if (kind === 'or') return infix(OR, '|', parts);
    if (kind === 'U' && !isEventually(formula)) {
      const until = parts.map(part => at(OPERAND, part)).join(' U ');
      return operand(quantifier === '' ? `(${until})` : `${quantifier}[${until}]`);
    }
    return { text: `${quantifier}${kind === 'U' ? 'F' : kind} ${at(COMPARISON, parts.at(-1)!)}`, level: COMPARISON };
  }

  private condition(term: Term): Phrase {
    if (isConstant(term)) return operand(`${isTrue(term)}`);
    const listed = this.byCases(term);
    if (listed) return listed;
    const { operation, operands } = term;
    const compared = (operator: string, sides: readonly Term[]): Phrase =>
      infix(
        COMPARISON,
        operator,
        sides.map(side => this.integer(side)),
      );
    const parts = (): Phrase[] => operands.map(part => this.condition(part));
    if (operation === 'and') return infix(AND, '&', parts());
    if (operation === 'or') return infix(OR, '|', parts());
    if (operation === 'equal') return compared('==', operands);
    if (operation === 'atMost') return compared('<=', operands);
    if (operation !== 'not') return compared('!=', [term, constant(0)]);
    const [inner] = operands;
    if (inner.operation === 'not') return this.condition(inner.operands[0]);
    if (inner.operation === 'equal') return compared('!=', inner.operands);
    if (inner.operation === 'atMost') return compared('>', inner.operands);
    return inner.operation === 'and' || inner.operation === 'or'
      ? negated(this.condition(inner))
      : compared('==', [inner, constant(0)]);
  }

  /** A condition on one quantity with few values names the values, since literals and data are no integers. */
  private byCases(term: Term): Phrase | undefined {
    const read = [...variablesOf(term)];
    const cases = read.length === 1 ? this.quantities[read[0]].cases : undefined;
    if (!cases) return undefined;
    const [holding, failing] = [term, not(term)].map(wanted =>
      cases.filter((_, value) => isTrue(withVariables(wanted, () => constant(value)))).map(caseOf),
    );
    if (holding.length === 0 || failing.length === 0) return operand(`${failing.length === 0}`);
    if (failing.length === 1 && failing[0].text.startsWith('!')) return operand(failing[0].text.slice(1));
    return holding.length <= failing.length ? infix(OR, '|', holding) : negated(infix(OR, '|', failing));
  }

  private integer(term: Term): Phrase {
    const { operation, operands, value } = term;
    const parts = (): Phrase[] => operands.map(part => this.integer(part));
    switch (operation) {
      case 'constant':
        return operand(value < 0 ? `(${value})` : `${value}`);
      case 'variable': {
        const { integer, cases } = this.quantities[value];
        return operand(integer ?? `(${cases!.map((text, number) => `${text} ? ${number} : `).join('')}0)`);
      }
      case 'sum':
        return infix(SUM, '+', parts());
      case 'times':
        return infix(PRODUCT, '*', parts());
      case 'negate':
        return operand(`(0 - ${at(PRODUCT, parts()[0])})`);
      case 'least':
        return operand(
          `min(${parts()
            .map(({ text }) => text)
            .join(', ')})`,
        );
      case 'quotient':
      case 'remainder': {
        const [dividend, divisor] = parts();
        const plain = infix(PRODUCT, operation === 'quotient' ? '/' : '%', [dividend, divisor]);
        // A term gives 0 where the language's division has no value.
        return isTrue(operands[1]) ? plain : operand(`(${at(SUM, divisor)} == 0 ? 0 : ${plain.text})`);
      }
      case 'select': {
        const [index, ...options] = parts().map(part => at(SUM, part));
        return operand(`(${options.map((option, number) => `${index} == ${number} ? ${option} : `).join('')}0)`);
      }
      default:
        return this.condition(term);
    }
  }
}
