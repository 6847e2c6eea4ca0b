// How a group acts on states that are lists of the instances' own states, with or without ids in them.
import type { Budget } from '../../../core/budget.js';
import { canonicaliserOf } from '../../../groups/canonical.js';
import { Labelling } from '../../../groups/labelling.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import { cellsOfState, type ActingGroup } from '../rules/rule-circuit.js';
import type { ConcreteState } from '../symbolic/unit.js';
import type { Groups } from '../symmetry/detect.js';
import { poolCopiesOf, twinPairsIn, type TwinPair } from './twins.js';

export interface StateOrbits {
  /** Roughly how many values one key reads. */
  readonly cost: number;
  /** Equal for the states of one orbit, and for no others. */
  keyOf(state: ConcreteState): string;
  sizeOf(state: ConcreteState): bigint;
  /** Some of the swaps of two copies that leave the state as it is. */
  twinPairsIn(state: ConcreteState): TwinPair[];
}

export function anonymousOrbits(symmetry: Groups | undefined, budget: Budget): StateOrbits {
  // Skipping a copy in the middle of a search needs a swap that maps the glue too.
  const pools = poolCopiesOf(symmetry?.structural ?? []);
  const placeOf = (vertex: number): number | undefined => (symmetry?.isStateful(vertex) ? vertex : undefined);
  const canonicaliser = canonicaliserOf(symmetry?.group ?? [], placeOf, budget);
  const representative = (state: ConcreteState): Int32Array => {
    const vector = Int32Array.from(state);
    canonicaliser.canonicalise(vector);
    return vector;
  };
  return {
    cost: canonicaliser.cost,
    keyOf: state => representative(state).join(),
    sizeOf: state => canonicaliser.orbitSize(representative(state)),
    twinPairsIn: state => twinPairsIn(state, pools),
  };
}

export function orbitsWithIds(
  { group, circuit }: ActingGroup,
  automata: readonly ModuleAutomaton[],
  budget: Budget,
): StateOrbits {
  const labelling = new Labelling(group, circuit.layout, budget);
  const copies = labelling.leafPools.flatMap(({ pool }) => pool.copies);
  const cellsOf = (state: ConcreteState): Int32Array => cellsOfState(circuit, state, instance => automata[instance]);
  return {
    cost: labelling.cost,
    keyOf(state) {
      const image = new Int32Array(circuit.cells.length);
      labelling.canonicalise(cellsOf(state), image);
      return image.join();
    },
    sizeOf: state => labelling.orbitSize(cellsOf(state)),
    twinPairsIn(state) {
      const isTwin = new Uint8Array(copies.length);
      labelling.findTwins(cellsOf(state), isTwin);
      return copies.flatMap((copy, at): TwinPair[] => (isTwin[at] ? [[copy, copies[at - 1]]] : []));
    },
  };
}
