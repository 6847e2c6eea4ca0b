import type { Bdd } from '../../../bdd/bdd.js';
import { compareSequences } from '../../../core/collections.js';
import type { Encoding } from '../encoding.js';
import { oneOf } from './states.js';

/** Beyond this many changes, states come in the order of the diagram. */
const LARGEST_RADIUS = 3;

/** Some of the next states that differ in these variables only. Those that change least of `before` are preferred. */
export function nearestStates(
  encoding: Encoding,
  states: Bdd,
  variables: readonly number[],
  before: readonly number[],
  most: number,
): number[][] {
  const { manager } = encoding;
  if (states.isFalse) return [];
  return manager.scope(() => {
    const spelt = (values: readonly number[]): Bdd =>
      manager.all(variables.map(own => encoding.hasValue(own, 'next', values[own])));
    const centre = variables.reduce((sofar, own) => {
      const kept = sofar.and(encoding.hasValue(own, 'next', before[own]));
      return kept.isFalse ? sofar : kept;
    }, states);
    const cubes = variables.map(own => manager.cube(encoding.bits.next[own]));
    const found: number[][] = [];
    let [rest, ball] = [states, spelt(oneOf(encoding, centre))];
    for (let radius = 0; !rest.isFalse && found.length < most;) {
      const near = rest.and(ball);
      if (near.isFalse) {
        ball = ++radius > LARGEST_RADIUS ? manager.true : manager.any(cubes.map(cube => ball.exists(cube)));
      } else {
        found.push(oneOf(encoding, near));
        rest = rest.andNot(spelt(found.at(-1)!));
      }
    }
    const changesOf = (values: readonly number[]): number[] => variables.filter(own => values[own] !== before[own]);
    return found.sort((a, b) => {
      const [some, others] = [changesOf(a), changesOf(b)];
      return some.length - others.length || compareSequences(some, others) || compareSequences(a, b);
    });
  });
}
