import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range, RecentCache } from '../../../core/collections.js';
import { SILENT } from '../automaton.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import { constant, select, variable, type Term } from '../values/terms.js';
import { groundRules } from './ground.js';
import type { Rule, RuleSet } from './rule.js';

/** A module as rules, and how its cells stand for the states of its automaton. */
export interface RuleModule extends RuleSet {
  cellsOf(automaton: ModuleAutomaton, state: number): readonly number[];
  stateOf(automaton: ModuleAutomaton, cells: Int32Array): number;
  /** A term over the module's scalars, as one over its cells. */
  onCells(automaton: ModuleAutomaton, term: Term): Term;
}

const GROUNDING_WORK = 3_000_000;

// Modules seldom change between two keystrokes.
const recent = new RecentCache<string, RuleSet>(1024);

/** One cell for each scalar. The rules are made when they are first read. */
export function scalarModule(component: Component, budget: Budget): RuleModule {
  let rules: readonly Rule[] | undefined;
  return {
    cells: component.scalars,
    get rules(): readonly Rule[] {
      return (rules ??= recent.get(component.key, () => groundRules(component, budget.withWork(GROUNDING_WORK))).rules);
    },
    cellsOf: (automaton, state) => [...automaton.valuesOf(state)],
    stateOf: (automaton, cells) => automaton.stateWith(cells),
    onCells: (_, term) => term,
  };
}

/** Modules that behave alike get the same cells, however they are written: a small one keeps its state's number. */
export function anonymousModules(components: readonly Component[], budget: Budget): RuleModule[] {
  const modules = new Map<Component, RuleModule>();
  return components.map(component =>
    getOrAdd(modules, component, () => {
      const { isTabulated, automaton } = behaviourOf(component, budget);
      return isTabulated ? numberedModule(automaton, budget) : scalarModule(component, budget);
    }),
  );
}

function numberedModule(table: ModuleAutomaton, budget: Budget): RuleModule {
  const states = range(table.stateCount);
  const cellsOf = (state: number): number[] => (states.length > 1 ? [state] : []);
  return {
    cells: cellsOf(0).map(() => ({ low: 0, high: states.length - 1 })),
    rules: listedRules(table, cellsOf, budget),
    cellsOf: (_, state) => cellsOf(state),
    stateOf: (_, cells) => cells[0] ?? 0,
    onCells: (automaton, term) =>
      select(
        states.length > 1 ? variable(0, states.length) : constant(0),
        states.map(state => constant(automaton.valueOf(term, state))),
      ),
  };
}

/** A rule for each move of an automaton whose states have all been listed. */
export function listedRules(
  automaton: ModuleAutomaton,
  cellsOf: (state: number) => readonly number[],
  budget: Budget,
): Rule[] {
  return range(automaton.stateCount).flatMap(state => {
    const before = cellsOf(state);
    const tests = before.map((value, cell) => ({ cell, values: [value] }));
    return automaton.movesFrom(state, budget).map(({ flow, next }) => ({
      flow: flow.flatMap((datum, port) => (datum === SILENT ? [] : [{ port, datum }])),
      tests,
      conditions: [],
      updates: cellsOf(next).flatMap((value, cell) =>
        value === before[cell] ? [] : [{ cell, value: constant(value) }],
      ),
    }));
  });
}
