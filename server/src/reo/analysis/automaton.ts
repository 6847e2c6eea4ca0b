import type { Budget } from '../../core/budget.js';
import { range } from '../../core/collections.js';

export const SILENT = -1;
/** The port fires with whatever datum the other side of its node needs. */
export const ANY_DATUM = -2;

export interface Move {
  /** For each port: the number of its datum, SILENT or ANY_DATUM. */
  readonly flow: readonly number[];
  readonly next: number;
}

/** A constraint automaton, unfolded as it is asked. States are numbered from 0 in the order that they are met. */
export interface Automaton {
  readonly stateCount: number;
  initialStates(budget: Budget): readonly number[];
  movesFrom(state: number, budget: Budget): readonly Move[];
  /** How many states of the unreduced system this one stands for. */
  weightOf(state: number): bigint;
}

/** The move once for each datum, at those of the ports where any datum will do. */
export function withDataSpelt(move: Move, dataCount: number, isAmong: (port: number) => boolean = () => true): Move[] {
  const port = move.flow.findIndex((datum, at) => datum === ANY_DATUM && isAmong(at));
  return port < 0
    ? [move]
    : range(dataCount).flatMap(datum =>
        withDataSpelt({ ...move, flow: move.flow.with(port, datum) }, dataCount, isAmong),
      );
}

const MOST_REMEMBERED_MOVES = 200_000;

/** Keeps the moves of states, up to a bound on memory. */
export class MoveCache {
  private readonly moves = new Map<number, readonly Move[]>();
  private count = 0;

  get(state: number, compute: () => readonly Move[]): readonly Move[] {
    let moves = this.moves.get(state);
    if (moves) return moves;
    moves = compute();
    if ((this.count += moves.length + 1) > MOST_REMEMBERED_MOVES) {
      this.moves.clear();
      this.count = 0;
    }
    this.moves.set(state, moves);
    return moves;
  }
}

export function distinctMoves(moves: readonly Move[]): Move[] {
  const compare = (a: Move, b: Move): number => {
    if (a.next !== b.next) return a.next - b.next;
    for (let port = 0; port < a.flow.length; port++)
      if (a.flow[port] !== b.flow[port]) return a.flow[port] - b.flow[port];
    return 0;
  };
  return moves.toSorted(compare).filter((move, at, sorted) => at === 0 || compare(sorted[at - 1], move) !== 0);
}
