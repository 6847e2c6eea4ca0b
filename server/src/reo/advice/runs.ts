// Runs in the user's own names, as data and as text.
import { groupBy, range } from '../../core/collections.js';
import { listed, namesInBrief } from '../../core/wording.js';
import { SILENT } from '../analysis/automaton.js';
import { instanceName } from '../analysis/circuit/netlist.js';
import { stateText } from '../analysis/module/component.js';
import type { Automata } from '../analysis/circuit/automata.js';
import { datumText, type Type } from '../analysis/values/types.js';
import type { ConcreteRun } from '../analysis/verification/confirm.js';

type Values = { readonly [name: string]: string };

export type NamedRun = {
  /** The state of each instance that has variables. */
  readonly initial: Values;
  /** The data at exported nodes and at hidden ones, and the new states of the instances that change. */
  readonly steps: readonly { readonly flow: Values; readonly hiddenFlow: Values; readonly changes: Values }[];
  /** The step, counted from 1, that follows the last. */
  readonly loopsTo: number | null;
  readonly endsInDeadlock: boolean;
};

const MOST_STEPS_SHOWN = 200;

export function namedRun(
  { states, flows, loopStart, endsInDeadlock }: ConcreteRun,
  automata: Automata,
  dataType: Type,
): NamedRun {
  const { instances, nodes, ends } = automata.netlist;
  const exported = new Map(ends.map(({ node, name }) => [node, name]));
  const describe = (state: readonly number[], isShown: (instance: number) => boolean): Values =>
    Object.fromEntries(
      range(instances.length)
        .filter(isShown)
        .map(instance => [
          instanceName(instances[instance]),
          stateText(instances[instance].component, automata.automatonOf(instance).valuesOf(state[instance])),
        ]),
    );
  const steps = flows.map((data, at) => {
    const next = states[at + 1] ?? states[loopStart!];
    const flowAt = (isExported: boolean): Values =>
      Object.fromEntries(
        range(nodes.length)
          .filter(node => data[node] !== SILENT && exported.has(node) === isExported)
          .map(node => [exported.get(node) ?? nodes[node].name(), datumText(dataType, data[node])]),
      );
    return {
      flow: flowAt(true),
      hiddenFlow: flowAt(false),
      changes: describe(next, instance => next[instance] !== states[at][instance]),
    };
  });
  return {
    initial: describe(states[0], instance => instances[instance].component.variables.length > 0),
    steps,
    loopsTo: loopStart === undefined ? null : loopStart + 1,
    endsInDeadlock,
  };
}

export function flowText(flow: Values): string {
  return listed(
    Object.entries(flow).map(([name, datum]) => `${name} = ${datum}`),
    8,
  );
}

export function runText({ initial, steps, loopsTo, endsInDeadlock }: NamedRun): string {
  const stateLines = (states: Values): string[] =>
    [...groupBy(Object.keys(states), name => states[name])].map(
      ([state, names]) => `       ${listed(namesInBrief(names), 8)}: ${state}`,
    );
  const stepLines = steps.slice(0, MOST_STEPS_SHOWN).flatMap(({ flow, hiddenFlow, changes }, at) => {
    const hidden = flowText(hiddenFlow) && `(hidden: ${flowText(hiddenFlow)})`;
    return [
      ...(at + 1 === loopsTo ? ['loop'] : []),
      `${`${at + 1}`.padStart(4)}. ${[flowText(flow), hidden].filter(text => text !== '').join(' ') || 'no flow'}`,
      ...stateLines(changes),
    ];
  });
  const cut =
    steps.length > MOST_STEPS_SHOWN ? [`and ${steps.length - MOST_STEPS_SHOWN} more steps, which --json lists`] : [];
  return [
    'start',
    ...stateLines(initial),
    ...stepLines,
    ...cut,
    ...(endsInDeadlock ? ['deadlock'] : loopsTo === null ? [] : [`back to step ${loopsTo}`]),
  ].join('\n');
}
