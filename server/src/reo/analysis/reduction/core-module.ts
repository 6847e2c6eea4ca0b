// Writes the core of a hub rule by rule, so that its text does not grow with the ranges of its variables.
import { boundsOf, cellTerm, flowOf, isAmong, sourcesFirst, type Cell } from '../folding/draft.js';
import type { Hub } from '../folding/hub.js';
import { and, constant, equal, isConstant, isTrue, or, type Term } from '../values/terms.js';
import { BOOL, typeText, valueText, type Type } from '../values/types.js';
import { FormulaText } from './formula-text.js';
import { conditionAt, scalarsAt } from './quantities.js';
import { flowGuard, Identifiers, moduleText, portLines, portsNamed, transitionText } from './writing.js';

export function coreModule(name: string, hub: Hub, dataType: Type, globalNames: readonly string[]): string {
  const { cells, initial, rules, propositions = [] } = hub.core;
  const literals = cells.flatMap(({ type }) => (type.kind === 'enum' ? type.literals : []));
  const identifiers = new Identifiers([
    ...globalNames,
    ...literals,
    ...[...cells, ...propositions].map(own => own.name),
  ]);
  const ends = sourcesFirst(hub.core.ports);
  const ports = portsNamed(
    ends.map(port => identifiers.fresh(port.name)),
    dataType,
  );
  const text = new FormulaText(
    cells.map(own => (isTruth(own) ? conditionAt(own.name) : scalarsAt(own.name, own.type)[0]!)),
  );
  const read = (cell: number): Term => cellTerm(cell, boundsOf(cells[cell]));
  const valueIn = (cell: Cell, value: Term): string => {
    const { type } = cell;
    if (isConstant(value)) return isTruth(cell) ? `${value.value !== 0}` : valueText(type, [value.value]);
    if (type.kind !== 'enum') return text.value(value);
    const options = type.literals.map((literal, at) => `${text.conjunct(equal(value, constant(at)))} ? ${literal} : `);
    return `(${options.slice(0, -1).join('')}${type.literals.at(-1)})`;
  };
  const variables = cells.map((cell, at) => {
    const start = initial.length === 1 ? ` := ${valueIn(cell, constant(initial[0][at]))}` : '';
    const type = isTruth(cell) ? 'Bool' : typeText(cell.type);
    return `  var: ${type} ${cell.name}${start};${cell.remark ? ` // ${cell.remark}` : ''}`;
  });
  const starts = or(initial.map(state => and(state.map((value, cell) => equal(read(cell), constant(value))))));
  const transitions = rules.map(rule => {
    const tests = rule.tests.toSorted((a, b) => a.cell - b.cell).map(({ cell, values }) => isAmong(read(cell), values));
    return transitionText(
      '',
      [...tests, ...rule.conditions]
        .filter(own => !isTrue(own))
        .map(own => text.conjunct(own))
        .filter(own => own !== 'true'),
      flowGuard(flowOf(rule, ends), ports),
      rule.updates.map(({ cell, value }) => `${cells[cell].name} := ${valueIn(cells[cell], value)}`),
    );
  });
  return [
    `// ${hub.cells.name}, without what it keeps for each copy. That is now part of the copy's state.`,
    '// One copy takes part through a port one_…, and all of them through a port all_….',
    moduleText(name, [
      portLines(ends, ports.names),
      [...variables, ...(initial.length === 1 ? [] : [`  init: ${text.conjunct(starts)};`])],
      propositions.map(own => `  ap: ${own.name} <=> ${text.conjunct(own.condition)};`),
      transitions,
    ]),
  ].join('\n');
}

function isTruth({ type }: Cell): boolean {
  return typeText(type) === typeText(BOOL);
}
