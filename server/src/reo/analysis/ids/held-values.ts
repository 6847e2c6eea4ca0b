// A channel can carry every message, but most channels of a protocol see only a few. Renaming the others saves nothing.
import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { ANY_DATUM } from '../automaton.js';
import type { Rule } from '../rules/rule.js';
import { comparedConstant, soleVariableOf } from '../rules/simplify.js';
import { conjunctsOf, type Term } from '../values/terms.js';
import type { IdCircuit } from './id-circuit.js';

/** Stands for every value. */
const ANY = NaN;

/** The points of all ids that a cell may hold or be indexed by, and perhaps of some more. */
export function heldPoints(circuit: IdCircuit, budget: Budget): Set<number> {
  const values = possibleValues(circuit, budget);
  const { addresses, values: layouts } = circuit.layout;
  const held = new Set(addresses.flatMap(({ points }) => points));
  layouts.forEach((layout, cell) => {
    const own = values[cell].has(ANY)
      ? layout?.points
      : [...values[cell]].flatMap(value => layout?.digitsOf(value).points ?? []);
    for (const point of own ?? []) held.add(point);
  });
  return held;
}

/** By cell. Each cell and each node is looked at alone, so these are more than can be reached. */
function possibleValues({ netlist, modules, firstCells, cells }: IdCircuit, budget: Budget): Set<number>[] {
  const { instances, nodes } = netlist;
  const [values, data] = [cells, nodes].map(all => all.map(() => new Set<number>()));
  const written = new Set(
    instances.flatMap(({ component, nodes: own }) =>
      own.filter((_, port) => component.ends[port].direction === 'sink'),
    ),
  );
  for (const node of range(nodes.length)) if (!written.has(node)) data[node].add(ANY);
  instances.forEach(({ component }, instance) => {
    const starts = new Map(conjunctsOf(component.initial).map(own => [soleVariableOf(own), comparedConstant(own)]));
    modules[instance].cells.forEach(({ low }, cell) => {
      values[firstCells[instance] + cell].add(starts.get(cell) ?? ANY);
      for (let blank = low; blank < component.scalars[cell].low; blank++)
        values[firstCells[instance] + cell].add(blank);
    });
  });
  const mayBe = (set: ReadonlySet<number>, value: number): boolean => set.has(ANY) || set.has(value);
  for (let size = -1, total = 0; size < total;) {
    size = total;
    const add = (set: Set<number>, more: Iterable<number>): void => {
      const before = set.size;
      for (const value of more) set.add(value);
      total += set.size - before;
    };
    instances.forEach(({ component: { ends }, nodes: own }, instance) => {
      const valuesAt = (cell: number): Set<number> => values[firstCells[instance] + cell];
      const mayFire = ({ flow, tests }: Rule): boolean =>
        tests.every(test => test.values.some(value => mayBe(valuesAt(test.cell), value))) &&
        flow.every(
          ({ port, datum }) => ends[port].direction === 'sink' || datum === ANY_DATUM || mayBe(data[own[port]], datum),
        );
      const resultsOf = ({ operation, value }: Term): Iterable<number> =>
        operation === 'constant' ? [value] : operation === 'variable' ? valuesAt(value) : [ANY];
      budget.tick(modules[instance].rules.length);
      for (const { flow, updates } of modules[instance].rules.filter(mayFire)) {
        for (const { port, datum } of flow)
          if (ends[port].direction === 'sink') add(data[own[port]], [datum === ANY_DATUM ? ANY : datum]);
        for (const { cell, value } of updates) add(valuesAt(cell), resultsOf(value));
      }
    });
  }
  return values;
}
