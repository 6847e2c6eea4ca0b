// Rewrites of a net that change no figure, and leave less for the Markov model.
import type { Budget } from '../../../core/budget.js';
import { closureOf, range } from '../../../core/collections.js';
import { constantLaw, isOrdered, isRestriction, newPart, Uses, type Net } from './net.js';

/** Where nothing above a dependent minds the order, it has failed just if it, or else its trigger, has. */
export function turnDependenciesIntoGates(net: Net, budget: Budget): void {
  const uses = new Uses(net);
  const mindsOrder = (part: number): boolean => isOrdered(net[part]) || isRestriction(net[part]);
  // A coin that is tossed at the start would tell a scheduler the future.
  const mayTossEarly = !range(net.length).some(mindsOrder);
  const dependents = range(net.length).filter(part => {
    if (uses.dependenciesOn[part].length === 0 || mindsOrder(part)) return false;
    const effects = closureOf(uses.effectsOf(part), own => uses.effectsOf(own));
    budget.tick(effects.size);
    return !effects.has(part) && ![...effects].some(mindsOrder);
  });
  for (const dependent of dependents) {
    const dependencies = uses.dependenciesOn[dependent];
    if (!mayTossEarly && dependencies.some(own => net[own].value < 1)) continue;
    const causes = dependencies.map(own => {
      const { inputs, value, element } = net[own];
      net[own] = newPart('none', element);
      if (value === 1) return inputs[0];
      const coin = net.push(newPart('event', element, { law: constantLaw(value) })) - 1;
      return net.push(newPart('vote', element, { inputs: [inputs[0], coin], value: 2 })) - 1;
    });
    const itself = net.push(net[dependent]) - 1;
    net[dependent] = newPart('vote', net[itself].element, { inputs: [itself, ...causes], value: 1 });
  }
}

/**
 * Spares that follow each other in the same gates, and have one exponential law and no other use, cannot be told apart
 * while they wait. Only their number is kept.
 */
export function countEqualSpares(net: Net, target: number): void {
  const uses = new Uses(net);
  const keyOf = (part: number): string | undefined => {
    const { law, dormancy, kind } = net[part];
    const gates = uses.parents[part];
    const isPlain = kind === 'event' && law.kind === 'erlang' && law.phases === 1 && law.share === 1;
    const isOnlySpare = gates.every(
      (gate, at) => net[gate].kind === 'spare' && net[gate].inputs[0] !== part && gate !== gates[at + 1],
    );
    const isAlone = part !== target && uses.dependenciesOn[part].length + uses.dependenciesFrom[part].length === 0;
    return isPlain && isOnlySpare && isAlone ? `${law.rate} ${dormancy} ${gates.join()}` : undefined;
  };
  const keys = range(net.length).map(keyOf);
  const before = new Map<number, number | undefined>();
  for (const { inputs } of net.filter(({ kind }) => kind === 'spare'))
    inputs.forEach((input, at) => {
      const isLike = keys[input] !== undefined && keys[inputs[at - 1]] === keys[input];
      before.set(
        input,
        isLike && (!before.has(input) || before.get(input) === inputs[at - 1]) ? inputs[at - 1] : undefined,
      );
    });
  const firstOf = new Map<number, number>();
  net.forEach((gate, at) => {
    if (gate.kind !== 'spare') return;
    for (const input of gate.inputs) {
      const previous = before.get(input);
      if (previous === undefined || firstOf.has(input)) continue;
      const first = firstOf.get(previous) ?? previous;
      const { element, law, dormancy, value } = net[first];
      firstOf.set(input, first);
      net[first] = newPart('stock', element, { law, dormancy, value: (value || 1) + 1 });
      net[input] = newPart('none', net[input].element);
    }
    net[at] = { ...gate, inputs: gate.inputs.filter(input => !firstOf.has(input)) };
  });
}
