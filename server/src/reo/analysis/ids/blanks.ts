// An empty buffer must keep some value in its variable, usually 0. That 0 is a blank, and no id: a symmetry leaves it be.
import type { Budget } from '../../../core/budget.js';
import { groupBy, range, unique } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { listedRules, type RuleModule } from '../rules/rule-module.js';
import { simplified } from '../rules/simplify.js';
import { constant, equal, ifElse, variable } from '../values/terms.js';
import type { CellCoding, Coding } from './coding.js';

/**
 * The module with a value of its own for each blank, just below the cell's range. None if it has no blanks, or too
 * many states to list. A cell is blank where the rest of the state leaves it just one value, which is an id.
 * `turnOf` gives the order in which the cells are looked at.
 */
export function withBlanks(
  component: Component,
  cells: readonly CellCoding[],
  turnOf: (coding: Coding) => number,
  budget: Budget,
): RuleModule | undefined {
  const { isTabulated, automaton } = behaviourOf(component, budget);
  const codings = [
    ...groupBy(
      cells.flatMap(({ coding }) => coding ?? []),
      ({ key }) => key,
    ).values(),
  ].map(([own]) => own);
  if (!isTabulated || codings.length === 0) return undefined;
  const { scalars } = component;
  const states = range(automaton.stateCount).map(state => [...automaton.valuesOf(state)]);
  /** By cell, the value that its blank stands for. */
  const fillers = new Map<number, number>();
  for (const coding of codings.toSorted((a, b) => turnOf(a) - turnOf(b))) {
    budget.tick(states.length * cells.length);
    const own = new Set(range(cells.length).filter(cell => cells[cell].coding?.key === coding.key));
    const isId = (value: number): boolean => coding.digitsOf(value).points.length > 0;
    const restOf = (state: readonly number[]): string =>
      state.map((value, cell) => (own.has(cell) && isId(value) ? 'id' : value)).join();
    const alike = [...groupBy(states, restOf).values()];
    for (const cell of own) {
      const forced = alike.filter(
        ([first, ...others]) => isId(first[cell]) && others.every(state => state[cell] === first[cell]),
      );
      const values = unique(forced.map(([first]) => first[cell]));
      if (values.length !== 1) continue;
      fillers.set(cell, values[0]);
      for (const state of forced.flat()) state[cell] = scalars[cell].low - 1;
    }
  }
  if (fillers.size === 0) return undefined;
  const filled = (value: number, cell: number): number => (value < scalars[cell].low ? fillers.get(cell)! : value);
  return {
    cells: scalars.map(({ low, high }, cell) => ({ low: fillers.has(cell) ? low - 1 : low, high })),
    rules: listedRules(automaton, state => states[state], budget),
    cellsOf: (own, state) => states[automaton.stateWith(own.valuesOf(state))],
    stateOf: (own, values) => own.stateWith(values.map(filled)),
    onCells: (_, term) =>
      simplified(term, cell => {
        if (!fillers.has(cell)) return undefined;
        const { low, high } = scalars[cell];
        const read = variable(cell, Math.max(1 - low, high));
        return ifElse(equal(read, constant(low - 1)), constant(fillers.get(cell)!), read);
      }),
  };
}
