// An empty buffer must keep some value in its variable, usually 0. That 0 is a blank, and no id: a symmetry leaves it be.
import type { Budget } from '../../../core/budget.js';
import { groupBy, range, unique } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { valuesIn } from '../rules/rule.js';
import { listedRules, type RuleModule } from '../rules/rule-module.js';
import { simplified } from '../rules/simplify.js';
import { constant, plus, select, variable } from '../values/terms.js';
import type { Bounds } from '../values/types.js';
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
  const idle = new Set<number>();
  const originals = states.map(state => [...state]);
  cells.forEach(({ coding, tagDistance }, cell) => {
    const isIdle = (at: number): boolean =>
      coding?.kinds[0].idleTags?.includes(originals[at][cell + tagDistance!]) ?? false;
    for (const at of tagDistance ? range(states.length).filter(isIdle) : []) {
      states[at][cell] = mirrored(states[at][cell], scalars[cell]);
      idle.add(cell);
    }
  });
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
  if (fillers.size + idle.size === 0) return undefined;
  const filled = (value: number, cell: number): number => {
    const { low } = scalars[cell];
    return value >= low ? value : value === low - 1 ? fillers.get(cell)! : mirrored(value, scalars[cell]);
  };
  const bounds = scalars.map(({ low, high }, cell) => ({
    low: idle.has(cell) ? mirrored(high, { low, high }) : low - Number(fillers.has(cell)),
    high,
  }));
  return {
    cells: bounds,
    rules: listedRules(automaton, state => states[state], budget),
    cellsOf: (own, state) => states[automaton.stateWith(own.valuesOf(state))],
    stateOf: (own, values) => own.stateWith(values.map(filled)),
    onCells: (_, term) =>
      simplified(term, cell => {
        const { low, high } = bounds[cell];
        if (low === scalars[cell].low) return undefined;
        const index = plus([variable(cell, Math.max(-low, high)), constant(-low)]);
        return select(
          index,
          valuesIn(bounds[cell]).map(value => constant(filled(value, cell) ?? 0)),
        );
      }),
  };
}

/** A number that is no id is kept mirrored, below the cell's range and below its blank. Mirroring twice gives it back. */
function mirrored(value: number, { low }: Bounds): number {
  return 2 * low - 2 - value;
}
