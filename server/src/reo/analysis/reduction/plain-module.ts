import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { range, unique } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import { reachableMoves } from '../states/quotient.js';
import { scalarCount, type Type } from '../values/types.js';
import { flowGuard, Identifiers, moduleText, portLines, portsNamed, transitionText } from './writing.js';

/** The thesis's dialect cannot say this. */
export class NotPlain extends Error {}

export function requireFewTransitions(count: number): void {
  if (count > LIMITS.plainTransitions)
    throw new OutOfBudget(
      `a module in the plain dialect would pass the limit of ${formatCount(LIMITS.plainTransitions)} transitions`,
    );
}

/** A module written out move by move, over integer variables, so that it needs none of the extensions that its text may use. */
export function plainModule(
  name: string,
  component: Component,
  dataType: Type,
  globalNames: readonly string[],
  budget: Budget,
): string {
  const behaviour = behaviourOf(component, budget);
  const automaton = behaviour.isTabulated ? behaviour.automaton : new ModuleAutomaton(component);
  const identifiers = new Identifiers(globalNames);
  const ports = portsNamed(
    component.ends.map(end => identifiers.fresh(end.name)),
    dataType,
  );
  const names = component.variables.flatMap(({ name, type }) =>
    range(scalarCount(type)).map((at, _, all) => identifiers.fresh(all.length > 1 ? `${name}_${at}` : name)),
  );
  const isIn = (state: number): string[] => names.map((scalar, at) => `${scalar} == ${automaton.valuesOf(state)[at]}`);
  const transitions: string[] = [];
  reachableMoves(automaton, budget, (state, moves) => {
    for (const { flow, next } of moves) {
      const [before, after] = [automaton.valuesOf(state), automaton.valuesOf(next)];
      transitions.push(
        transitionText(
          '',
          isIn(state),
          flowGuard(flow, ports),
          names.flatMap((scalar, at) => (before[at] === after[at] ? [] : [`${scalar} := ${after[at]}`])),
        ),
      );
    }
    requireFewTransitions(transitions.length);
  });

  const initial = automaton.initialStates(budget);
  const startValues = names.map((_, at) => unique(initial.map(state => automaton.valuesOf(state)[at])));
  const startCount = component.scalars.reduce(
    (count, { low, high }, at) => count * (startValues[at].length > 1 ? high - low + 1 : 1),
    1,
  );
  if (startCount !== initial.length) throw new NotPlain(`The initial states of ${name} need an init: condition.`);
  const variables = component.scalars.map(
    ({ low, high }, at) =>
      `  var: int(${low},${high}) ${names[at]}${startValues[at].length > 1 ? '' : ` := ${startValues[at][0]}`};`,
  );
  const propositions = component.propositions.map(({ name, condition }) => {
    const states = range(automaton.stateCount).filter(state => automaton.holds(condition, state));
    return `  ap: ${identifiers.fresh(name)} <=> ${states.map(state => isIn(state).join(' & ') || '0 == 0').join(' | ') || '0 == 1'};`;
  });
  return moduleText(name, [portLines(component.ends, ports.names), variables, propositions, transitions]);
}
