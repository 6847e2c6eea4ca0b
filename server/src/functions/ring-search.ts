// Finds an order of the inputs whose rotation keeps a function, by building the cycle one input at a time.
import { DisjointSets, Numbering, range } from '../core/collections.js';
import { isKeptBy, isKeptByRotation, type FiniteFunction, type Input } from './finite-function.js';
import { InputColours } from './input-colours.js';
import { gcd } from './rotation-classes.js';

/** None only if there is no such order. */
export function findRing(subject: FiniteFunction): readonly Input[] | undefined {
  const { inputs } = subject;
  const colours = new InputColours(subject);
  const areTwins = (a: number, b: number): boolean => isKeptBy(subject, [inputs[a], inputs[b]], [inputs[b], inputs[a]]);
  const extend = (path: readonly number[]): number[] | undefined => {
    const [before, after] = [colours.marking(path.slice(0, -1)), colours.marking(path.slice(1))];
    if (!allowsFullCycle(before, after)) return undefined;
    if (path.length === inputs.length) {
      const ring = path.map(input => inputs[input]);
      return isKeptByRotation(subject, ring) ? [...path] : undefined;
    }
    const used = new Set(path);
    const failed: number[] = [];
    for (const next of range(inputs.length)) {
      if (used.has(next) || after[next] !== before[path.at(-1)!]) continue;
      if (path.length > 1 && failed.some(other => before[other] === before[next] && areTwins(other, next))) continue;
      const found = extend([...path, next]);
      if (found) return found;
      failed.push(next);
    }
    return undefined;
  };
  const found = extend([0]);
  if (!found) return undefined;
  const ring = found.map(input => inputs[input]);
  // Inputs are tried as they are written, so that order is the one found if it is a ring.
  return subject.isOrdered && found.every((input, at) => input === at) ? ring : tightened(subject, ring);
}

/** A cycle through all inputs must send each colour of `before` to the same of `after`, and close no smaller set. */
function allowsFullCycle(before: readonly number[], after: readonly number[]): boolean {
  const [sortedBefore, sortedAfter] = [before, after].map(colours => Uint32Array.from(colours).sort());
  if (sortedBefore.some((colour, at) => colour !== sortedAfter[at])) return false;
  const numbers = new Numbering<number>();
  const joined = new DisjointSets(before.length);
  before.forEach((colour, input) => joined.union(numbers.of(colour), numbers.of(after[input])));
  return range(numbers.size).every(number => joined.find(number) === 0);
}

/**
 * Every stride that is coprime to its length makes another ring of a ring. People expect the one in which inputs that
 * act together are neighbours, so this takes the stride that packs a minimal set of such inputs into the shortest arc.
 */
function tightened({ manager, outputs }: FiniteFunction, ring: readonly Input[]): Input[] {
  const { length } = ring;
  const truths = manager.scope(() => {
    const changes = outputs.map(output => (output.solution()?.size === 0 ? output.not() : output));
    return manager.any(changes).solution()!;
  });
  const isActive = ring.map(({ bits }) => bits.some(bit => truths.has(bit)));
  let best = { stride: 1, gap: 0 };
  for (let stride = 1; 2 * stride < length; stride++) {
    if (gcd(stride, length) > 1) continue;
    manager.budget.tick(length);
    const places = range(length).filter(place => isActive[(place * stride) % length]);
    const gap = Math.max(...places.map((place, at) => (places[at + 1] ?? places[0] + length) - place));
    if (gap > best.gap) best = { stride, gap };
  }
  return range(length).map(place => ring[(place * best.stride) % length]);
}
