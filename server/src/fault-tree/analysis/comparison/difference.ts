// Two functions in one circuit.
import type { Budget } from '../../../core/budget.js';
import { Circuit, type Literal, type Logic } from '../circuit.js';
import { areEquivalent } from '../solution.js';

/** A function of events that lie below `elementCount`. */
export interface Side extends Logic {
  readonly elementCount: number;
}

/** From events of the first side to events of the second, one to one. */
export type Mapping = ReadonlyMap<number, number>;

/** The second side keeps its events. One of the first becomes its image, or else is moved above them all. */
export interface Pair {
  readonly circuit: Circuit;
  readonly roots: readonly Literal[];
  readonly elementCount: number;
}

export function pairOf([first, second]: readonly Side[], mapping: Mapping): Pair {
  const circuit = new Circuit();
  const roots = [
    copyInto(circuit, first, event => mapping.get(event) ?? second.elementCount + event),
    copyInto(circuit, second, event => event),
  ];
  return { circuit, roots, elementCount: first.elementCount + second.elementCount };
}

export function isProved(sides: readonly Side[], mapping: Mapping, budget: Budget): boolean {
  const { circuit, roots, elementCount } = pairOf(sides, mapping);
  budget.tick(circuit.nodes.length);
  return areEquivalent({ circuit, root: roots[0] }, roots[1], elementCount, budget);
}

function copyInto(target: Circuit, { circuit, root }: Logic, imageOf: (event: number) => number): Literal {
  const uses = circuit.usesBelow([root]);
  const copies = new Int32Array(uses.length);
  const copy = (literal: Literal): Literal => copies[literal >> 1] ^ (literal & 1);
  circuit.nodes.forEach((own, node) => {
    if (uses[node] === 0) return;
    copies[node] = own.kind === 'event' ? target.event(imageOf(own.value)) : target.like(own, own.inputs.map(copy));
  });
  return copy(root);
}
