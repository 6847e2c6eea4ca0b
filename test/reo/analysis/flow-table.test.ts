import { expect, test } from 'vitest';
import { range } from '../../../server/src/core/collections.js';
import { ModuleAutomaton } from '../../../server/src/reo/analysis/module/module-automaton.js';
import { bus, mesh } from '../../support/id-models.js';
import { opened } from '../pictures/automaton-support.js';

test.each([bus(4), mesh(9)])('listed flows give the moves that a fresh search gives (%#)', text => {
  const [{ budget }, session, { definition }] = opened(text);
  const [{ component }] = session.model.netlistOf(definition).instances;
  const movesOf = (automaton, values) =>
    automaton
      .movesFrom(automaton.stateWith(values), budget)
      .map(({ flow, next }) => `${flow} ${automaton.valuesOf(next)}`)
      .sort();
  const listing = new ModuleAutomaton(component);
  listing.initialStates(budget);
  for (let state = 0; state < listing.stateCount; state++) listing.movesFrom(state, budget);
  expect(listing.stateCount).toBeGreaterThan(8);
  for (const values of range(listing.stateCount).map(state => listing.valuesOf(state)))
    expect(movesOf(listing, values)).toEqual(movesOf(new ModuleAutomaton(component), values));
});
