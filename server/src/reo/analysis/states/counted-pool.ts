import type { Budget } from '../../../core/budget.js';
import { getOrAdd, groupBy } from '../../../core/collections.js';
import { multinomials } from '../../../groups/group.js';
import { distinctMoves, MoveCache, type Move } from '../automaton.js';
import { blockMoves, forEachSetOfClaimants, jointFlow, type BlockMove } from './pool-rules.js';
import type { Detail, Quotient, Tally } from './quotient.js';
import { SequenceTable } from './sequence-table.js';

/** Pairs of a block state and the number of copies in it, by state. No count is 0. */
type Counts = number[];

/** Copies that can each go to any of some states. */
interface Crowd {
  readonly count: number;
  readonly targets: readonly number[];
}

interface Options {
  readonly claiming: readonly BlockMove[];
  readonly others: readonly BlockMove[];
}

/** Interchangeable copies of a block. A state says only how many are in each state of the block. */
export class CountedPool implements Quotient {
  readonly isStateful: boolean;
  private readonly states = new SequenceTable();
  private readonly cache = new MoveCache();
  /** By block state, then by broadcast. */
  private readonly options = new Map<number, Map<string, Options>>();
  private readonly waysToDeal = multinomials();
  private readonly blockWeights = new Map<number, bigint>();

  constructor(
    private readonly block: Quotient,
    private readonly copies: number,
    private readonly isBroadcast: readonly boolean[],
    private readonly dataCount: number,
    private readonly detail: Detail,
  ) {
    this.isStateful = block.isStateful;
  }

  get stateCount(): number {
    return this.states.size;
  }

  initialStates(budget: Budget): readonly number[] {
    const found: number[] = [];
    this.distribute([], [{ count: this.copies, targets: this.block.initialStates(budget) }], budget, state =>
      found.push(state),
    );
    return found;
  }

  movesFrom(state: number, budget: Budget): readonly Move[] {
    return this.cache.get(state, () => {
      const pairs = this.states.at(state);
      const counts: Counts = [];
      for (const item of pairs) counts.push(item);
      const occupied = counts.filter((_, at) => at % 2 === 0).map(own => this.optionsOf(own, budget));
      const moves: Move[] = [];
      for (const broadcast of new Set(['', ...occupied[0].keys()])) {
        const options = occupied.map(own => own.get(broadcast));
        if (broadcast === '' || options.every(own => own !== undefined))
          this.addSteps(counts, options, broadcast !== '', budget, moves);
      }
      return distinctMoves(moves);
    });
  }

  weightOf(state: number): bigint {
    const pairs = this.states.at(state);
    let weight = this.waysToDeal([...pairs].filter((_, at) => at % 2 === 1));
    for (let at = 0; at < pairs.length; at += 2) {
      const own = getOrAdd(this.blockWeights, pairs[at], () => this.block.weightOf(pairs[at]));
      if (own !== 1n) weight *= own ** BigInt(pairs[at + 1]);
    }
    return weight;
  }

  census(state: number): Tally[] {
    const pairs = [...this.states.at(state)];
    return pairs.flatMap((own, at) =>
      at % 2 === 0 ? this.block.census(own).map(tally => ({ ...tally, count: tally.count * pairs[at + 1] })) : [],
    );
  }

  private optionsOf(from: number, budget: Budget): Map<string, Options> {
    return getOrAdd(this.options, from, () => {
      const all = blockMoves(from, this.block.movesFrom(from, budget), this.isBroadcast, this.dataCount);
      return new Map(
        [...groupBy(all, move => move.broadcast)].map(([broadcast, moves]) => [
          broadcast,
          {
            claiming: moves.filter(move => move.claims.length > 0),
            others: moves.filter(move => move.claims.length === 0),
          },
        ]),
      );
    });
  }

  private addSteps(
    counts: Counts,
    options: readonly (Options | undefined)[],
    mustAllMove: boolean,
    budget: Budget,
    moves: Move[],
  ): void {
    const left = (chosen: readonly BlockMove[], from: number): number =>
      chosen.reduce((count, move) => count - (move.from === from ? 1 : 0), countOf(counts, from));
    const claimants: BlockMove[] = [];
    const others: BlockMove[] = [];
    for (const own of options) {
      for (const move of own?.claiming ?? []) claimants.push(move);
      for (const move of own?.others ?? []) others.push(move);
    }
    forEachSetOfClaimants(
      claimants,
      (chosen, move) => left(chosen, move.from) > 0,
      chosen => {
        budget.tick(1 + (claimants.length >> 2));
        if (chosen.length === 0 && others.length === 0) return;
        const flow = jointFlow(chosen.length > 0 ? chosen : [others[0]]);
        if (!mustAllMove && this.detail === 'reachability') {
          const steps = chosen.length > 0 ? [chosen] : others.map(move => [move]);
          for (const step of steps)
            moves.push({
              flow,
              next: this.states.numberOf(
                step.reduce((sofar, move) => added(added(sofar, move.from, -1), move.next, 1), counts),
              ),
            });
          return;
        }
        const placed = chosen.reduce<Counts>((sofar, move) => added(sofar, move.next, 1), []);
        const crowdsOf = (taken: readonly BlockMove[]): Crowd[] =>
          options.map((own, at) => {
            const from = counts[2 * at];
            const targets = new Set([...(mustAllMove ? [] : [from]), ...(own?.others ?? []).map(move => move.next)]);
            return { count: left(taken, from), targets: [...targets] };
          });
        const emit = (next: number): number => moves.push({ flow, next });
        if (mustAllMove || chosen.length > 0) this.distribute(placed, crowdsOf(chosen), budget, emit);
        // With no port firing, a step needs one copy that does move.
        else for (const move of others) this.distribute(added([], move.next, 1), crowdsOf([move]), budget, emit);
      },
    );
  }

  /** Visits each state in which the crowds have spread over their targets, on top of the copies already placed. */
  private distribute(placed: Counts, crowds: readonly Crowd[], budget: Budget, visit: (state: number) => void): void {
    const spread = (sofar: Counts, crowd: number, target: number, count: number): void => {
      budget.tick();
      if (count === 0)
        return crowd + 1 < crowds.length
          ? spread(sofar, crowd + 1, 0, crowds[crowd + 1].count)
          : visit(this.states.numberOf(sofar));
      const { targets } = crowds[crowd];
      for (let at = target; at < targets.length; at++) {
        for (let share = at === targets.length - 1 ? count : 1; share <= count; share++)
          spread(added(sofar, targets[at], share), crowd, at + 1, count - share);
      }
    };
    spread(placed, 0, 0, crowds[0].count);
  }
}

function countOf(counts: Counts, state: number): number {
  for (let at = 0; at < counts.length; at += 2) if (counts[at] === state) return counts[at + 1];
  return 0;
}

function added(counts: Counts, state: number, change: number): Counts {
  const result: Counts = [];
  let at = 0;
  for (; at < counts.length && counts[at] < state; at += 2) result.push(counts[at], counts[at + 1]);
  const isThere = at < counts.length && counts[at] === state;
  const count = change + (isThere ? counts[at + 1] : 0);
  if (count !== 0) result.push(state, count);
  for (at += isThere ? 2 : 0; at < counts.length; at++) result.push(counts[at]);
  return result;
}
