// On the Tseitin encoding of a monotone circuit, unit propagation decides the output as soon as the inputs do
// (Bessiere, Katsirelos, Narodytska and Walsh, Lemma 1).
import type { Budget } from '../../../core/budget.js';
import { ALWAYS, type Literal, type Logic } from '../circuit.js';
import { Clauses } from './clauses.js';

export interface Encoding {
  readonly clauses: Clauses;
  /** By event. True is failed. */
  readonly variables: ReadonlyMap<number, number>;
  readonly top: number;
}

/** The gates must be monotone. The events get the first variables, and the top the next. */
export function encode({ circuit, root }: Logic, events: readonly number[], budget: Budget): Encoding {
  const variables = new Map(events.map((event, at) => [event, at + 1]));
  const top = events.length + 1;
  const clauses = new Clauses(top, budget);
  const uses = circuit.usesBelow([root]);
  const outputs = new Int32Array(uses.length);
  const signed = (literal: Literal): number => (literal & 1 ? -1 : 1) * outputs[literal >> 1];
  circuit.nodes.forEach(({ kind, inputs, value }, node) => {
    if (uses[node] === 0 || kind === 'constant') return;
    if (kind === 'xor') throw new Error('A parity gate is not monotone.');
    if (kind === 'event') outputs[node] = variables.get(value)!;
    else outputs[node] = kind === 'and' ? clauses.and(inputs.map(signed)) : atLeast(clauses, value, inputs.map(signed));
  });
  if (root > ALWAYS) clauses.and([signed(root)], top);
  else clauses.add([root === ALWAYS ? top : -top]);
  return { clauses, variables, top };
}

/** A counter of AND and OR gates, with only the counts from which the threshold can still be reached. */
function atLeast(clauses: Clauses, least: number, inputs: readonly number[]): number {
  const reached: number[] = [];
  inputs.forEach((input, seen) => {
    const lowest = Math.max(1, least - (inputs.length - 1 - seen));
    for (let count = Math.min(least, seen + 1); count >= lowest; count--) {
      const byThisOne = count === 1 ? input : clauses.and([input, reached[count - 1]]);
      reached[count] = count > seen ? byThisOne : clauses.or([byThisOne, reached[count]]);
    }
  });
  return reached[least];
}
