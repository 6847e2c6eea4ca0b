import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, range, RecentCache } from '../../../core/collections.js';
import { ANY_DATUM, distinctMoves, withDataSpelt, type Move } from '../automaton.js';
import { LIMITS } from '../limits.js';
import type { Component, Dynamics } from './component.js';
import { ModuleAutomaton } from './module-automaton.js';
import { portColourings } from './port-symmetry.js';

/** What a component does on its own, with every port open. */
export interface Behaviour {
  /** Components with equal keys have the same automaton, state for state. */
  readonly key: string;
  /** Short, and equal for equal keys. */
  readonly id: number;
  /** Whether all its states were listed. If not, `automaton` holds some of them. */
  readonly isTabulated: boolean;
  readonly automaton: ModuleAutomaton;
  readonly isStateful: boolean;
  readonly hasInitialState: boolean;
  /** Ways to colour its ports. A permutation of the ports that keeps this set keeps the behaviour. */
  readonly portColourings: readonly (readonly number[])[];
  /** Whether it has no symmetry of ports beyond those. */
  readonly arePortsExact: boolean;
  /** The transitions whose guards held in some state. */
  readonly enabled: ReadonlySet<number>;
  /** For each transition and each assignment that left its range, a state in which it did. */
  readonly overflows: ReadonlyMap<number, ReadonlyMap<number, number>>;
}

const MOST_ROWS_WRITTEN_OUT = 20_000;
const LONGEST_SMALL_KEY = 2000;
// Modules seldom change between two keystrokes. Each id makes a module of its own, so there is room for many small ones.
const recent = new RecentCache<string, Behaviour>(2048, ({ isTabulated, key }) =>
  isTabulated && key.length <= LONGEST_SMALL_KEY ? 1 : 16,
);
// A key that is forgotten gets a new id, which can hide a symmetry but never make one up.
const ids = new RecentCache<string, number>(4096);
let idCount = 0;
const ofComponent = new WeakMap<Component, Behaviour>();

export function behaviourOf(component: Component, budget: Budget): Behaviour {
  if (!ofComponent.has(component))
    ofComponent.set(
      component,
      recent.get(component.key, () => withId(study(component, budget))),
    );
  return ofComponent.get(component)!;
}

function withId(behaviour: Omit<Behaviour, 'id'>): Behaviour {
  return { ...behaviour, id: ids.get(behaviour.key, () => idCount++) };
}

function study(component: Component, budget: Budget): Omit<Behaviour, 'id'> {
  const enabled = new Set<number>();
  const overflows = new Map<number, Map<number, number>>();
  const automaton = new ModuleAutomaton(component, (transition, brokenRange, state) => {
    enabled.add(transition);
    if (brokenRange >= 0)
      getOrAdd(
        getOrAdd(overflows, transition, () => new Map<number, number>()),
        brokenRange,
        () => state,
      );
  });
  const tabulation = attempt(() => tabulate(automaton, budget.withWork(LIMITS.tabulationWork)));
  // Only the fixed share of work may decide what is remembered, never a deadline.
  budget.check();
  const directions = component.ends.map(end => end.direction);
  if (tabulation.kind === 'out-of-budget') {
    return {
      key: `text ${component.key}`,
      isTabulated: false,
      isStateful: automaton.stateCount > 1 || component.scalars.some(({ low, high }) => low < high),
      hasInitialState: true,
      portColourings: [range(directions.length)],
      arePortsExact: new Set(directions).size === directions.length,
      automaton,
      enabled,
      overflows,
    };
  }
  const { initialCount, moves } = tabulation.value;
  const rows = writtenOut(moves, component).flatMap((own, state) =>
    own.map(({ flow, next }) => ({ state, next, flow })),
  );
  const ports = portColourings(directions, rows, budget);
  return {
    key: `${directions.join()} ${initialCount} ${rows.map(({ state, next, flow }) => `${state}>${next}:${flow.join()}`).join(' ')}`,
    isTabulated: true,
    isStateful: automaton.stateCount > 1,
    hasInitialState: initialCount > 0,
    portColourings: ports.colourings,
    arePortsExact: ports.isExact,
    automaton,
    enabled,
    overflows,
  };
}

function tabulate(automaton: ModuleAutomaton, budget: Budget): { initialCount: number; moves: (readonly Move[])[] } {
  const initialCount = automaton.initialStates(budget).length;
  const moves: (readonly Move[])[] = [];
  while (moves.length < automaton.stateCount) moves.push(automaton.movesFrom(moves.length, budget));
  return { initialCount, moves };
}

/** With each datum spelt out where that is affordable, equal behaviour gives equal rows. */
function writtenOut(moves: (readonly Move[])[], { dataCount }: Dynamics): (readonly Move[])[] {
  const rowCount = moves
    .flat()
    .reduce((count, { flow }) => count + dataCount ** flow.filter(value => value === ANY_DATUM).length, 0);
  if (rowCount > MOST_ROWS_WRITTEN_OUT) return moves;
  return moves.map(own => distinctMoves(own.flatMap(move => withDataSpelt(move, dataCount))));
}
