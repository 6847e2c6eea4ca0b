// What the gates alone show about a function.
import { failedLiterals, type Logic } from '../circuit.js';

/** Whether no parity gate is in use, and every path from the root to an event has an even number of negations. */
export function hasMonotoneGates({ circuit: { nodes }, root }: Logic): boolean {
  const reached = new Set([root]);
  for (const literal of reached) {
    const { kind, inputs } = nodes[literal >> 1];
    if (kind === 'xor' || (kind === 'event' && literal & 1)) return false;
    for (const input of inputs) reached.add(input ^ (literal & 1));
  }
  return true;
}

/** The function is the parity of these events, or its negation. */
export interface Parity {
  readonly events: ReadonlySet<number>;
  readonly isNegated: boolean;
}

/** None unless the only gates are parities and negations. An event counts if an odd number of paths lead to it. */
export function parityOf({ circuit, root }: Logic): Parity | undefined {
  const { nodes } = circuit;
  const isOdd = new Uint8Array(nodes.length);
  const events = new Set<number>();
  isOdd[root >> 1] = 1;
  for (let node = root >> 1; node > 0; node--) {
    const { kind, inputs, value } = nodes[node];
    if (!isOdd[node]) continue;
    if (kind === 'event') events.add(value);
    else if (kind !== 'xor') return undefined;
    for (const input of inputs) isOdd[input >> 1] ^= 1;
  }
  return { events, isNegated: failedLiterals(circuit, new Set())(root) };
}
