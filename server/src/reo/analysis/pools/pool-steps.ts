// How the moves of interchangeable blocks make up a step of their pool. This is the only statement of it: exploration
// applies these steps, and diagrams, reduced modules and proofs for every size read them as `CounterRule`s.
import { groupBy } from '../../../core/collections.js';
import { SILENT, type Move } from '../automaton.js';
import type { Detail } from '../states/quotient.js';
import type { BlockMove } from './block-moves.js';

/** A step for any number of copies. At least one of them moves. */
export interface PoolStep {
  readonly flow: readonly number[];
  /** One copy makes each of these moves. */
  readonly singles: readonly BlockMove[];
  /** Any number of the other copies make each of these. */
  readonly optional: readonly BlockMove[];
  /** In a broadcast no copy may stay behind. */
  readonly mustAllMove: boolean;
}

/** Moves that agree at the broadcast ports, and so may share a step. */
export interface MoveGroup {
  readonly isBroadcast: boolean;
  readonly claiming: readonly BlockMove[];
  readonly others: readonly BlockMove[];
}

/** By broadcast. */
export function moveGroups(moves: readonly BlockMove[]): Map<string, MoveGroup> {
  return new Map(
    [...groupBy(moves, move => move.broadcast)].map(([broadcast, own]) => [
      broadcast,
      {
        isBroadcast: broadcast !== '',
        claiming: own.filter(move => move.claims.length > 0),
        others: own.filter(move => move.claims.length === 0),
      },
    ]),
  );
}

/** Visits the steps that need no more copies in a state than `copiesIn` gives. */
export function forEachStep(
  { isBroadcast, claiming, others }: MoveGroup,
  detail: Detail,
  visit: (step: PoolStep) => void,
  copiesIn: (state: number) => number = () => Infinity,
): void {
  const isInterleaved = !isBroadcast && detail === 'reachability';
  if (isInterleaved) {
    for (const move of others) visit({ flow: move.flow, singles: [move], optional: [], mustAllMove: false });
  } else if (others.length > 0) {
    visit({ flow: others[0].flow, singles: [], optional: others, mustAllMove: isBroadcast });
  }
  // Beside a copy that does move, a silent move that changes nothing is the same as none.
  const optional = isInterleaved ? [] : others.filter(move => isBroadcast || move.next !== move.from);
  const extend = (chosen: readonly BlockMove[], first: number): void => {
    for (let at = first; at < claiming.length; at++) {
      const move = claiming[at];
      const clashes = chosen.some(other => other.claims.some(port => move.flow[port] !== SILENT));
      if (clashes || takenFrom(chosen, move.from) >= copiesIn(move.from)) continue;
      const singles = [...chosen, move];
      visit({ flow: jointFlow(singles), singles, optional, mustAllMove: isBroadcast });
      extend(singles, at + 1);
    }
  };
  extend([], 0);
}

/** How many of the moves leave the state. */
export function takenFrom(moves: readonly BlockMove[], state: number): number {
  let count = 0;
  for (const move of moves) if (move.from === state) count++;
  return count;
}

function jointFlow(moves: readonly Move[]): readonly number[] {
  return moves.length === 1
    ? moves[0].flow
    : moves[0].flow.map((_, port) => moves.find(({ flow }) => flow[port] !== SILENT)?.flow[port] ?? SILENT);
}
