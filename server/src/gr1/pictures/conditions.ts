import type { Budget } from '../../core/budget.js';
import { range } from '../../core/collections.js';
import type { MachineVariable, SomeValues } from '../analysis/strategy/machine.js';

/** Few partial valuations that together allow exactly these, which must all speak of the same variables. */
export function coverOf(
  variables: readonly MachineVariable[],
  rows: readonly SomeValues[],
  budget: Budget,
): SomeValues[] {
  const allowed = new Set(rows.map(row => row.join()));
  const covered = new Set<string>();
  const cover: SomeValues[] = [];
  for (const row of rows) {
    if (covered.has(row.join())) continue;
    let [condition, members] = [row, [row]];
    variables.forEach(({ domain: { low, high } }, at) => {
      const size = high - low + 1;
      if (row[at] === null || members.length * size > allowed.size) return;
      budget.tick(members.length * size);
      const wider = members.flatMap(member => range(size).map(offset => member.with(at, low + offset)));
      if (wider.every(member => allowed.has(member.join()))) [condition, members] = [condition.with(at, null), wider];
    });
    for (const member of members) covered.add(member.join());
    cover.push(condition);
  }
  return cover;
}
