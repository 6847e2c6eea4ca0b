// Trains that are evidently copies, and differ in one place.
import type { Budget } from '../../../core/budget.js';
import { groupBy, range } from '../../../core/collections.js';
import type { FaultTree, Gate } from '../../model.js';
import { elementsBelow } from '../circuit.js';
import { align, haveOneLaw, tagsFrom, type Alignment, type Pair, type Slip, type Surroundings } from './alignment.js';
import { BoundedDiagrams } from './bounded-diagrams.js';
import { areTelling, commonestTags, mirrorNames, tagsBetween, type Tags } from './name-tags.js';
import type { Outline } from './outline.js';
import { trainPairs, type TrainPair } from './train-pairs.js';

export const MOST_ELEMENTS_COMPARED = 100_000;
export const NAMES_SAMPLED = 6;
const FEWEST_TAGGED_PAIRS = 3;
export const LEAST_TAGGED_SHARE = 2 / 3;
/** For trains whose names say nothing. */
const [FEWEST_GATE_PAIRS, FEWEST_EVENT_PAIRS] = [3, 8];
const PROOF_WORK = 100_000;

export interface NearMiss {
  readonly trains: Pair;
  readonly tags: Tags;
  readonly slip: Slip;
  readonly partners: ReadonlyMap<number, number>;
  /** The names show that the trains are copies, and not only their shapes. */
  readonly isNamedAlike: boolean;
  /** The side that seems to have slipped. */
  readonly oddSide: number;
  /** Other trains agree with the other side, or the names leave no doubt. */
  readonly isClear: boolean;
}

export function surroundingsOf(outline: Outline): Surroundings {
  const { tree } = outline;
  const byName = new Map(tree.elements.map(({ name }, element) => [name, element]));
  return { tree, named: name => byName.get(name), isReached: element => outline.isReached(element) };
}

/** One for each gate that seems to have slipped. */
export function suspicions(outline: Outline, surroundings: Surroundings, budget: Budget): NearMiss[] {
  const diagrams = new BoundedDiagrams(budget);
  const misses: NearMiss[] = [];
  let compared = 0;
  for (const pair of trainPairs(outline)) {
    if ((compared += pair.size) > MOST_ELEMENTS_COMPARED) break;
    budget.tick(pair.size);
    const miss = nearMissOf(outline, surroundings, pair);
    if (!miss) continue;
    if (miss.slip.kind === 'borrowed' || diagrams.within(PROOF_WORK, () => differ(diagrams, outline.tree, miss.trains)))
      misses.push(miss);
  }
  const blamed = new Set(misses.filter(({ isClear }) => isClear).map(oddGateOf));
  const kept = misses.filter(({ slip, oddSide, isClear }) => isClear || !blamed.has(slip.gates[1 - oddSide]));
  // Pairs come from the top down, so the last has the closest trains.
  return [...groupBy(kept, oddGateOf)].map(([gate, own]) => ({ ...own.at(-1)!, isClear: blamed.has(gate) }));
}

const oddGateOf = ({ slip, oddSide }: NearMiss): number => slip.gates[oddSide];

/** An input with its train's tag was meant to have a partner. Failing that, the later train is taken for the copy. */
export function likelierSide({ elements }: FaultTree, slip: Slip, tags: Tags | undefined): number {
  if (slip.kind === 'borrowed') return slip.side;
  if (slip.kind !== 'input') return 1;
  const isTagged = tags && mirrorNames(elements[slip.input].name, tagsFrom(slip.side, tags)).length > 0;
  return isTagged ? 1 - slip.side : slip.side;
}

function nearMissOf(outline: Outline, surroundings: Surroundings, pair: TrainPair): NearMiss | undefined {
  const { trains } = pair;
  const { elements } = outline.tree;
  const [first, second] = trains.map(train =>
    [train, ...outline.gate(train).inputs.slice(0, NAMES_SAMPLED)].map(element => elements[element].name),
  );
  const tags = commonestTags(first, second);
  const alignment = align(surroundings, trains, tags);
  if (!alignment?.slip) return undefined;
  const { slip, pairs, partners } = alignment;
  const isBorrowed = slip.kind === 'borrowed';
  // A borrowed input and its namesake are one more pair.
  const meant = isBorrowed ? [...pairs, slip.side === 1 ? [slip.input, slip.own] : [slip.own, slip.input]] : pairs;
  const tagged = meant
    .filter(([a, b]) => tagsBetween(elements[a].name, elements[b].name).join() === tags.join())
    .map(([a]) => elements[a].name);
  const isNamedAlike =
    tagged.length >= Math.max(FEWEST_TAGGED_PAIRS, LEAST_TAGGED_SHARE * meant.length) && areTelling(tagged, tags);
  const isEvident = isNamedAlike || (pair.isRedundant && !isBorrowed && isLargeCopy(outline, alignment));
  if (!isEvident) return undefined;
  const majority = isBorrowed ? 0 : pair.likeCounts[0] - pair.likeCounts[1];
  const oddSide =
    majority === 0 ? likelierSide(outline.tree, slip, isNamedAlike ? tags : undefined) : Number(majority > 0);
  return { trains, tags, slip, partners, isNamedAlike, oddSide, isClear: isBorrowed || majority !== 0 };
}

function isLargeCopy(outline: Outline, { pairs }: Alignment): boolean {
  const { elements } = outline.tree;
  const gateCount = pairs.filter(([element]) => outline.isGate(element)).length;
  if (gateCount < FEWEST_GATE_PAIRS || pairs.length - gateCount < FEWEST_EVENT_PAIRS) return false;
  return pairs.every(([a, b]) => haveOneLaw(elements[a], elements[b]));
}

/** Trains that fail in different numbers of states are mirror images under no pairing of their events. */
function differ(diagrams: BoundedDiagrams, tree: FaultTree, trains: Pair): boolean {
  const gates = [...new Set(trains.flatMap(train => elementsBelow(tree, train)))]
    .filter(element => tree.elements[element].kind === 'gate')
    .map(gate => [gate, tree.elements[gate] as Gate] as const);
  const { functionOf, leaves } = diagrams.over(gates);
  const [first, second] = trains.map(train => functionOf(train).count(range(leaves.length)));
  return first !== second;
}
