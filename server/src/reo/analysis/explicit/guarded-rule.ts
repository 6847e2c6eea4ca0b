import { getOrAdd } from '../../../core/collections.js';
import { evaluationOf, type Evaluation } from '../rules/evaluate.js';
import { valueCountOf, type Rule } from '../rules/rule.js';
import type { RuleCircuit } from '../rules/rule-circuit.js';

/** A rule of one instance, with its guard ready to be tried on the cells of the whole circuit. */
export class GuardedRule {
  /** Pairs of a cell and the one value that it must have. */
  private readonly required: Int32Array;
  private readonly conditions: readonly Evaluation[];

  constructor(
    readonly instance: number,
    readonly rule: Rule,
    { firstCells, modules }: RuleCircuit,
  ) {
    const first = firstCells[instance];
    const single = rule.tests.filter(({ values }) => values.length === 1);
    this.required = Int32Array.from(single.flatMap(({ cell, values }) => [first + cell, values[0]]));
    const lists = rule.tests
      .filter(({ values }) => values.length > 1)
      .map(({ cell, values }): Evaluation => {
        const bounds = modules[instance].cells[cell];
        const isAllowed = new Uint8Array(valueCountOf(bounds));
        for (const value of values) isAllowed[value - bounds.low] = 1;
        return cells => isAllowed[cells[first + cell] - bounds.low];
      });
    this.conditions = [...lists, ...rule.conditions.map(condition => evaluationOf(condition, first))];
  }

  holds(cells: Int32Array): boolean {
    const { required, conditions } = this;
    for (let at = 0; at < required.length; at += 2) if (cells[required[at]] !== required[at + 1]) return false;
    for (let at = 0; at < conditions.length; at++) if (conditions[at](cells) === 0) return false;
    return true;
  }
}

/** Of some rules of one instance, the cell whose value rules out the most of them. None if no cell is worth a look. */
export function keyCellOf(rules: readonly GuardedRule[], { modules }: RuleCircuit): number | undefined {
  const savings = new Map<number, { rules: number }>();
  for (const { instance, rule } of rules)
    for (const { cell, values } of rule.tests)
      getOrAdd(savings, cell, () => ({ rules: 0 })).rules +=
        1 - values.length / valueCountOf(modules[instance].cells[cell]);
  const [best] = [...savings].sort(([, a], [, b]) => b.rules - a.rules);
  return best && best[1].rules > 1 ? best[0] : undefined;
}
