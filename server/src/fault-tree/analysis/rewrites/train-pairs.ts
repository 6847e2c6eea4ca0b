// Which gates to compare as redundant trains.
import { compareValues, groupBy, Numbering, sum, unique } from '../../../core/collections.js';
import { inputsOf } from '../../model.js';
import { shapeKey, type Pair } from './alignment.js';
import { isRelay, thresholdOf, type Outline } from './outline.js';

/** Counting a shared element each time that it is met. */
export const LARGEST_TRAIN = 1000;
const MOST_GATES_LOOKED_THROUGH = 16;
/** Among many trains, each is compared with this many that follow it by name. */
export const NEIGHBOURS = 4;

export interface TrainPair {
  readonly trains: Pair;
  /** Both must fail, or count towards a vote. Otherwise they are merely or-ed. */
  readonly isRedundant: boolean;
  /** For each, how many trains of the gate are drawn as it is. */
  readonly likeCounts: readonly number[];
  readonly size: number;
}

export function* trainPairs(outline: Outline): Generator<TrainPair> {
  const { elements } = outline.tree;
  const sizes = new Float64Array(elements.length);
  const shapes = new Map<number, number>();
  const numbering = new Numbering<string>();
  const isSelfContained = new Uint8Array(elements.length);
  for (const element of outline.order) {
    const inputs = inputsOf(elements[element]);
    sizes[element] = 1 + sum(inputs.map(input => sizes[input]));
    shapes.set(element, numbering.of(shapeKey(elements[element], shapes)));
    isSelfContained[element] = Number(inputs.every(own => isSelfContained[own] && outline.parents[own].length === 1));
  }
  const seen = new Set<number>();
  for (const gate of outline.gates.toReversed()) {
    const threshold = thresholdOf(outline.gate(gate));
    if (threshold === undefined) continue;
    const trains = membersOf(outline, gate)
      .filter(member => sizes[member] <= LARGEST_TRAIN)
      .sort((a, b) => compareValues(elements[a].name, elements[b].name));
    const byShape = groupBy(trains, train => shapes.get(train));
    for (let at = 0; at < trains.length; at++)
      for (let step = 1; step <= Math.min(NEIGHBOURS, trains.length - 1); step++) {
        const [a, b] = [trains[at], trains[(at + step) % trains.length]].sort((x, y) => x - y);
        const isExactCopy = shapes.get(a) === shapes.get(b) && isSelfContained[a] && isSelfContained[b];
        if (isExactCopy || Math.max(sizes[a], sizes[b]) > 2 * Math.min(sizes[a], sizes[b])) continue;
        if (seen.has(a * elements.length + b)) continue;
        seen.add(a * elements.length + b);
        const likeCounts = [a, b].map(train => byShape.get(shapes.get(train))!.length);
        yield { trains: [a, b], isRedundant: threshold > 1, likeCounts, size: sizes[a] + sizes[b] };
      }
  }
}

/** The gates among its inputs, also through relays and gates of its own type. */
export function membersOf(outline: Outline, gate: number): number[] {
  const { type, inputs } = outline.gate(gate);
  const members = inputs.filter(input => outline.isGate(input));
  let lookedThrough = 0;
  for (const member of members) {
    const own = outline.gate(member);
    if (!isRelay(own) && (own.type.operator !== type.operator || type.operator === 'vote')) continue;
    if (++lookedThrough > MOST_GATES_LOOKED_THROUGH) break;
    for (const input of own.inputs.slice(0, MOST_GATES_LOOKED_THROUGH)) if (outline.isGate(input)) members.push(input);
  }
  return unique(members);
}
