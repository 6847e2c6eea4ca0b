import { getOrAdd } from '../../../core/collections.js';
import type { Term } from '../values/terms.js';
import { asTerm, type Formula } from '../verification/formula.js';

/** The largest parts of a formula that have no temporal operator. */
export class Atoms {
  readonly terms: Term[] = [];
  private readonly numbers = new Map<Formula, number>();

  constructor(formula: Formula) {
    this.add(formula);
  }

  /** None for a temporal part. */
  numberOf(part: Formula): number | undefined {
    return this.numbers.get(part);
  }

  private add(part: Formula): void {
    const term = asTerm(part);
    if (term) getOrAdd(this.numbers, part, () => this.terms.push(term) - 1);
    else for (const operand of part.operands) this.add(operand);
  }
}
