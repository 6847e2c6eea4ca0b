import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { formatCount } from '../../../core/wording.js';

const MOST_CLAUSES = 8_000_000;

/** A formula in conjunctive normal form. As in DIMACS, variables count from 1, and a negation is a minus sign. */
export class Clauses {
  readonly all: (readonly number[])[] = [];

  constructor(
    public variableCount: number,
    private readonly budget: Budget,
  ) {}

  add(clause: readonly number[]): void {
    this.budget.tick(clause.length);
    if (this.all.push(clause) > MOST_CLAUSES)
      throw new OutOfBudget(`the limit of ${formatCount(MOST_CLAUSES)} clauses was reached`);
  }

  /** Tseitin's clauses, which make the output equal to the conjunction. */
  and(inputs: readonly number[], output: number = ++this.variableCount): number {
    for (const input of inputs) this.add([input, -output]);
    this.add([...inputs.map(input => -input), output]);
    return output;
  }

  or(inputs: readonly number[], output: number = ++this.variableCount): number {
    return -this.and(
      inputs.map(input => -input),
      -output,
    );
  }
}
