import type { Bdd } from '../bdd/bdd.js';
import { flatten } from '../bdd/flat.js';
import { Renaming, type Manager } from '../bdd/manager.js';

export interface Input {
  readonly name: string;
  /** The variables that spell its value, least significant first. A code past the last value must act as the last. */
  readonly bits: readonly number[];
}

/** A function of inputs that all take the values from 0 up to `radix - 1`. */
export interface FiniteFunction {
  readonly manager: Manager;
  /** As the model orders them. */
  readonly inputs: readonly Input[];
  readonly radix: number;
  /** Two results are equal just when all of these are. There is at least one. */
  readonly outputs: readonly Bdd[];
  /** Whether the order of the inputs means something to the user, as that of an array does. */
  readonly isOrdered: boolean;
  readonly inputText: (value: number) => string;
  readonly resultText: (outputs: readonly boolean[]) => string;
}

/** The proof of a symmetry: the diagrams stay the same when each input of `from` gives way to the one in `to`. */
export function isKeptBy({ manager, outputs }: FiniteFunction, from: readonly Input[], to: readonly Input[]): boolean {
  const renaming = new Renaming(
    from.flatMap(({ bits }) => bits),
    to.flatMap(({ bits }) => bits),
  );
  return manager.scope(() => outputs.every(output => output.rename(renaming).equals(output)));
}

export function isKeptByRotation(subject: FiniteFunction, ring: readonly Input[]): boolean {
  return isKeptBy(subject, ring, [...ring.slice(1), ring[0]]);
}

/** Gives the result for values of these inputs. Any other input is 0. */
export function evaluatorOf(subject: FiniteFunction, inputs: readonly Input[]): (values: readonly number[]) => string {
  const { variables, lows, highs, roots } = flatten(subject.outputs);
  const truths = new Uint8Array(subject.manager.variableCount);
  const holds = (edge: number): boolean => {
    while (edge > 1) edge = (truths[variables[edge >> 1]] ? highs : lows)[edge >> 1] ^ (edge & 1);
    return edge === 1;
  };
  return values => {
    subject.manager.budget.tick(inputs.length);
    inputs.forEach(({ bits }, place) => bits.forEach((bit, at) => (truths[bit] = (values[place] >> at) & 1)));
    return subject.resultText(roots.map(holds));
  };
}
