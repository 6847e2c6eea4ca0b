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
