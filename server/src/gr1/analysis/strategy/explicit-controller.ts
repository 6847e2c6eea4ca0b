import { OutOfBudget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import type { ControllerPosition, ControllerSteps } from './controller-steps.js';
import { goalNames } from './goals.js';
import { machineVariable, type ControllerMachine, type ControllerState } from './machine.js';

export const MOST_STATES = 5000;
export const MOST_TRANSITIONS = 200_000;

/** The part of the controller that legal inputs reach. Throws `OutOfBudget` if that is too large to list. */
export function explicitController(steps: ControllerSteps): ControllerMachine {
  const { game } = steps;
  const { encoding, manager } = game;
  const inputBits = encoding.bitsOf('env', 'next');
  const found: ControllerPosition[] = [];
  const numbers = new Map<string, number>();
  let transitionCount = 0n;

  const statesAfter = (from?: ControllerPosition): number[] => {
    const inputs = steps.inputsAfter(from);
    transitionCount += inputs.count(inputBits);
    if (transitionCount > MOST_TRANSITIONS) throw tooLarge(`${formatCount(MOST_TRANSITIONS)} transitions`);
    const answer = steps.answererAt(from);
    const successors: number[] = [];
    inputs.forEachSolution(inputBits, isTrue => {
      const next = answer(isTrue);
      successors.push(getOrAdd(numbers, `${next.goal} ${next.values.join()}`, () => found.push(next) - 1));
      if (found.length > MOST_STATES) throw tooLarge(`${formatCount(MOST_STATES)} states`);
    });
    return successors;
  };

  const first = manager.scope(() => statesAfter());
  const states: ControllerState[] = [];
  for (const position of found) states.push({ ...position, successors: manager.scope(() => statesAfter(position)) });
  const { name, variables } = encoding.specification;
  return { name, variables: variables.map(machineVariable), goals: goalNames(game), first, states };
}

function tooLarge(limit: string): OutOfBudget {
  return new OutOfBudget(`the controller has more than ${limit}, too many to list; write it as AIGER (.aag or .aig)`);
}
