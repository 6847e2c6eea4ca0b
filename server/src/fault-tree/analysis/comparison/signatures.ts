// Figures of a function that no renaming changes. Both read its probability as a polynomial in those of the events.
import type { Budget } from '../../../core/budget.js';
import { reduced } from '../../../core/modular.js';
import type { Unit } from '../module-diagrams.js';
import type { Layers } from '../solution.js';

/** Of the states of `eventCount` events, which must include all that the function reads. */
export function countFailingStates({ layers }: Layers, eventCount: number, budget: Budget): bigint {
  const digits = BigInt(eventCount);
  const all = 1n << digits;
  const counts = new Map<Unit, bigint>();
  for (const { unit, parts, diagram } of layers) {
    const { variables, lows, highs, roots } = diagram;
    const byNode = [0n];
    const at = (edge: number): bigint => (edge & 1 ? all - byNode[edge >> 1] : byNode[edge >> 1]);
    for (let node = 1; node < variables.length; node++) {
      budget.tick(1 + (eventCount >> 6));
      const failing = counts.get(parts[variables[node]]) ?? all >> 1n;
      byNode.push(at(lows[node]) + (((at(highs[node]) - at(lows[node])) * failing) >> digits));
    }
    counts.set(unit, at(roots[0]));
  }
  return counts.get(layers.at(-1)!.unit)!;
}

export interface Signature {
  readonly value: number;
  /** By unit. */
  readonly slopes: Int32Array;
}

/** The polynomial and its derivatives, modulo a prime. `point` is by unit, and gets the values of the modules. */
export function signatureAt({ layers }: Layers, point: Int32Array, budget: Budget): Signature {
  const valuesByLayer = layers.map(({ unit, parts, diagram: { variables, lows, highs, roots } }) => {
    const values = new Int32Array(2 * variables.length);
    budget.tick(variables.length);
    values[1] = 1;
    for (let node = 1; node < variables.length; node++) {
      const [low, high] = [values[lows[node]], values[highs[node]]];
      values[2 * node] = reduced(low + point[parts[variables[node]]] * reduced(high - low));
      values[2 * node + 1] = reduced(1 - values[2 * node]);
    }
    point[unit] = values[roots[0]];
    return values;
  });
  const top = layers.at(-1)!.unit;
  const slopes = new Int32Array(point.length);
  slopes[top] = 1;
  for (let at = layers.length - 1; at >= 0; at--) {
    const { unit, parts, diagram } = layers[at];
    const { variables, lows, highs, roots } = diagram;
    const values = valuesByLayer[at];
    const weights = new Int32Array(values.length);
    weights[roots[0]] = slopes[unit];
    for (let node = variables.length - 1; node > 0; node--) {
      const [part, low, high] = [parts[variables[node]], lows[node], highs[node]];
      const weight = reduced(weights[2 * node] - weights[2 * node + 1]);
      slopes[part] = reduced(slopes[part] + weight * reduced(values[high] - values[low]));
      weights[low] = reduced(weights[low] + weight * reduced(1 - point[part]));
      weights[high] = reduced(weights[high] + weight * point[part]);
    }
  }
  return { value: point[top], slopes };
}
