import type { Bdd } from '../../bdd/bdd.js';
import type { Manager } from '../../bdd/manager.js';
import type { CircuitNode } from './circuit.js';

/** The function of a gate, from those of its inputs. */
export function gateDiagram(manager: Manager, { kind, value }: CircuitNode, operands: readonly Bdd[]): Bdd {
  const { store } = manager;
  // From the bottom up, an operand whose variables all lie above the rest costs only its own size.
  const lowestFirst = operands.toSorted((a, b) => store.levelOf(b.edge) - store.levelOf(a.edge));
  if (kind === 'vote') return atLeast(manager, value, lowestFirst);
  return lowestFirst.reduce((sofar, operand) => (kind === 'and' ? sofar.and(operand) : sofar.xor(operand)));
}

export function atLeast(manager: Manager, least: number, operands: readonly Bdd[]): Bdd {
  // Only the counts from which the threshold can still be reached are kept up.
  const counts = [manager.true];
  operands.forEach((operand, seen) => {
    const lowest = Math.max(1, least - (operands.length - 1 - seen));
    for (let count = Math.min(least, seen + 1); count >= lowest; count--)
      counts[count] = operand.ite(counts[count - 1], counts[count] ?? manager.false);
  });
  return counts[least];
}
