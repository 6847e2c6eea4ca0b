import { getOrAdd } from '../../../core/collections.js';
import type { ControllerPosition, ControllerSteps } from './controller-steps.js';
import { machineVariable, type ControllerPrefix } from './machine.js';
import { nearestStates } from './nearest-states.js';

const MOST_STATES = 10;
/** Narrow, so that it reaches some depth. */
const MOST_INPUTS = 3;

/** The beginning of a controller that is too large to list, along the inputs that change least. */
export function controllerPrefix(steps: ControllerSteps): ControllerPrefix {
  const { encoding, manager } = steps.game;
  const { variables } = encoding.specification;
  const lowest = variables.map(({ domain }) => domain.low);
  const found: ControllerPosition[] = [];
  const numbers = new Map<string, number>();
  const edgesAt = (from?: ControllerPosition): ControllerPrefix['first'] =>
    manager.scope(() => {
      const legal = steps.inputsAfter(from);
      const inputs = nearestStates(encoding, legal, encoding.variablesOf('env'), from?.values ?? lowest, MOST_INPUTS);
      const successors = inputs.map(input => {
        const next = steps.after(from, input);
        return getOrAdd(numbers, `${next.goal} ${next.values.join()}`, () => found.push(next) - 1);
      });
      return { successors, isPartial: legal.count(encoding.bitsOf('env', 'next')) > inputs.length };
    });
  const first = edgesAt();
  const states: ControllerPrefix['states'][number][] = [];
  for (const own of found)
    states.push({ values: own.values, edges: states.length < MOST_STATES ? edgesAt(own) : undefined });
  return { variables: variables.map(machineVariable), first, states };
}
