// How the moves of interchangeable blocks make up a step of their pool. Exploration and reduction both follow this.
import { SILENT, withDataSpelt, type Move } from '../automaton.js';

/**
 * A broadcast port is one where all copies read from a replicate node. Either every copy takes the same datum there,
 * or none takes any. At each other port, at most one copy takes part in a step: it claims the port.
 */
export interface BlockMove extends Move {
  readonly from: number;
  /** The flow at the broadcast ports, as a key. Empty if they are silent. Moves of one step agree in it. */
  readonly broadcast: string;
  readonly claims: readonly number[];
}

export function blockMoves(
  from: number,
  moves: readonly Move[],
  isBroadcast: readonly boolean[],
  dataCount: number,
): BlockMove[] {
  const spelt = moves.flatMap(move => withDataSpelt(move, dataCount, port => isBroadcast[port]));
  const distinct = new Map(spelt.map(move => [`${move.next} ${move.flow.join()}`, move]));
  return [...distinct.values()].map(({ flow, next }) => ({
    from,
    next,
    flow,
    broadcast: flow
      .flatMap((datum, port) => (isBroadcast[port] && datum !== SILENT ? [`${port}=${datum}`] : []))
      .join(),
    claims: flow.flatMap((datum, port) => (!isBroadcast[port] && datum !== SILENT ? [port] : [])),
  }));
}

/** Visits each set of claiming moves that want no port twice, the empty set too. `admits` may rule out an addition. */
export function forEachSetOfClaimants(
  claimants: readonly BlockMove[],
  admits: (chosen: readonly BlockMove[], move: BlockMove) => boolean,
  visit: (chosen: readonly BlockMove[]) => void,
): void {
  const chosen: BlockMove[] = [];
  const extend = (first: number): void => {
    visit(chosen);
    for (let at = first; at < claimants.length; at++) {
      const move = claimants[at];
      if (chosen.some(other => other.claims.some(port => move.flow[port] !== SILENT)) || !admits(chosen, move))
        continue;
      chosen.push(move);
      extend(at + 1);
      chosen.pop();
    }
  };
  extend(0);
}

export function jointFlow(moves: readonly Move[]): readonly number[] {
  return moves.length === 1
    ? moves[0].flow
    : moves[0].flow.map((_, port) => moves.find(({ flow }) => flow[port] !== SILENT)?.flow[port] ?? SILENT);
}
