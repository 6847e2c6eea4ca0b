import type { Budget } from '../../core/budget.js';
import { sum } from '../../core/collections.js';
import { dotLabel } from '../../core/dot.js';
import type { Game } from '../analysis/game.js';
import type { Solution } from '../analysis/solve.js';
import { controllerCircuit } from '../analysis/strategy/circuit.js';
import { ControllerSteps } from '../analysis/strategy/controller-steps.js';
import { explicitController } from '../analysis/strategy/explicit-controller.js';
import type { ControllerMachine } from '../analysis/strategy/machine.js';
import { writeAiger } from './aiger.js';
import { digraph } from './dot.js';
import { machineAsJson, stateAsJson } from './json.js';
import { valuesInBrief } from './values.js';

export type ControllerFormat = 'json' | 'dot' | 'aag' | 'aig';

export interface WrittenController {
  /** Bytes only for `aig`. */
  readonly content: string | Uint8Array;
  readonly figures:
    { readonly states: number; readonly transitions: number } | { readonly latches: number; readonly gates: number };
}

/** The solution must have its ranks. A machine that is too large to list is `OutOfBudget`, with a word on AIGER. */
export function writeController(
  game: Game,
  solution: Solution,
  format: ControllerFormat,
  budget: Budget,
): WrittenController {
  return game.manager.within(budget, () => {
    if (format === 'aag' || format === 'aig') {
      const { content, ...figures } = writeAiger(
        controllerCircuit(game, solution),
        game.encoding.specification,
        format,
      );
      return { content, figures };
    }
    const machine = explicitController(new ControllerSteps(game, solution));
    const transitions = machine.first.length + sum(machine.states.map(({ successors }) => successors.length));
    return {
      content: format === 'json' ? controllerAsJson(machine) : controllerAsDot(machine),
      figures: { states: machine.states.length, transitions },
    };
  });
}

function controllerAsJson(machine: ControllerMachine): string {
  const { variables, goals, first, states } = machine;
  const rows = states.map(({ values, goal, successors }) => ({ ...stateAsJson(variables, values), goal, successors }));
  return machineAsJson('controller', machine, { goals, first }, rows);
}

function controllerAsDot({ name, variables, goals, first, states }: ControllerMachine): string {
  const inputs = states.map(({ values }) => dotLabel(valuesInBrief(variables, values, 'input').join(', ')));
  const edges = (from: string, targets: readonly number[]): string[] =>
    targets.map(to => `${from} -> s${to} [label=${inputs[to]}]`);
  const nodes = states.map(({ values, goal }, state) => {
    const aim = goals.length > 1 ? `towards ${goals[goal].join(', ')}` : '';
    return `s${state} [label=${dotLabel(valuesInBrief(variables, values, 'output').join(', '), aim)}]`;
  });
  return digraph(name, [
    ...nodes,
    ...edges('start', first),
    ...states.flatMap(({ successors }, state) => edges(`s${state}`, successors)),
  ]);
}
