import { evaluationOf, type Evaluation } from '../rules/evaluate.js';
import type { RuleCircuit } from '../rules/rule-circuit.js';
import { isConstant } from '../values/terms.js';
import type { GuardedRule } from './guarded-rule.js';

/** A connected step, for any state in which the guards of its rules hold. */
export class Step {
  readonly movers: readonly number[];
  /** The instances that move and the nodes that fire, as points. */
  readonly points: readonly number[];
  readonly writtenCells: readonly number[];
  /** The copies of leaf pools that it touches, ascending. Whoever knows the pools sets it. */
  copies?: Int32Array;
  /** Pairs of a cell and its new value. */
  private readonly constants: Int32Array;
  private readonly computed: readonly { readonly cell: number; readonly evaluate: Evaluation }[];

  constructor(
    rules: readonly GuardedRule[],
    /** By firing node, its datum or ANY_DATUM. */
    readonly data: ReadonlyMap<number, number>,
    { firstCells }: RuleCircuit,
  ) {
    this.movers = rules.map(({ instance }) => instance);
    this.points = [...this.movers, ...[...data.keys()].map(node => firstCells.length + node)];
    const updates = rules.flatMap(({ instance, rule }) =>
      rule.updates.map(({ cell, value }) => ({
        cell: firstCells[instance] + cell,
        value,
        first: firstCells[instance],
      })),
    );
    this.writtenCells = updates.map(({ cell }) => cell);
    this.constants = Int32Array.from(
      updates.flatMap(({ cell, value }) => (isConstant(value) ? [cell, value.value] : [])),
    );
    this.computed = updates.flatMap(({ cell, value, first }) =>
      isConstant(value) ? [] : [{ cell, evaluate: evaluationOf(value, first) }],
    );
  }

  apply(before: Int32Array, after: Int32Array): void {
    const { constants, computed } = this;
    for (let at = 0; at < constants.length; at += 2) after[constants[at]] = constants[at + 1];
    for (let at = 0; at < computed.length; at++) after[computed[at].cell] = computed[at].evaluate(before);
  }

  undo(before: Int32Array, after: Int32Array): void {
    const { writtenCells } = this;
    for (let at = 0; at < writtenCells.length; at++) after[writtenCells[at]] = before[writtenCells[at]];
  }
}
