// Between diagrams and single states. A state has a value for each variable of the specification.
import type { Bdd } from '../../../bdd/bdd.js';
import type { Encoding, Time } from '../encoding.js';
import type { Relation } from '../relation.js';

/** By bit of the manager. */
export function bitValues(encoding: Encoding, state: readonly number[], time: Time): Map<number, boolean> {
  return new Map(
    encoding.specification.variables.flatMap(({ domain }, variable) =>
      encoding.bits[time][variable].map(
        (bit, at) => [bit, Math.floor((state[variable] - domain.low) / 2 ** at) % 2 === 1] as const,
      ),
    ),
  );
}

export function cubeOf(encoding: Encoding, state: readonly number[]): Bdd {
  const values = bitValues(encoding, state, 'now');
  return encoding.manager.cube([...values.keys()], [...values.values()]);
}

export function nextStateIn(encoding: Encoding, isTrue: (bit: number) => boolean): number[] {
  return encoding.specification.variables.map((_, variable) => encoding.valueIn(variable, 'next', isTrue));
}

/** Of some next states. A variable that they leave open has its lowest value. */
export function oneOf(encoding: Encoding, states: Bdd): number[] {
  const truths = states.solution()!;
  return nextStateIn(encoding, bit => truths.has(bit));
}

/** What the relation allows after the state that the cube spells. */
export function stepsFrom(cube: Bdd, { clusters }: Relation): Bdd {
  return cube.manager.all(clusters.map(cluster => cluster.given(cube)));
}
