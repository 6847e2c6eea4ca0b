import { closureOf } from '../../../core/collections.js';
import type { Dynamics } from '../module/component.js';
import { isConstant, variablesOf } from '../values/terms.js';

/** By variable, among how many values it helps to pick in one transition, as the index of an array does. */
export function optionCounts({ transitions }: Dynamics): Map<number, number> {
  const most = new Map<number, number>();
  for (const { guard, next, ranges } of transitions) {
    const roots = [guard, ...next.map(({ value }) => value), ...ranges.map(({ holds }) => holds)];
    const counts = new Map<number, number>();
    for (const { operation, operands } of closureOf(roots, term => term.operands)) {
      if (operation !== 'select') continue;
      const options = operands.slice(1).filter(option => !isConstant(option)).length;
      for (const variable of variablesOf(operands[0])) counts.set(variable, (counts.get(variable) ?? 0) + options);
    }
    for (const [variable, count] of counts) most.set(variable, Math.max(count, most.get(variable) ?? 0));
  }
  return most;
}
