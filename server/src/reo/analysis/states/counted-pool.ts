import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { multinomials } from '../../../groups/group.js';
import { distinctMoves, MoveCache, type Move } from '../automaton.js';
import { blockMoves, type BlockMove } from '../pools/block-moves.js';
import { forEachStep, moveGroups, takenFrom, type MoveGroup, type PoolStep } from '../pools/pool-steps.js';
import type { Detail, Quotient, Tally } from './quotient.js';
import { SequenceTable } from './sequence-table.js';

/** Pairs of a block state and the number of copies in it, by state. No count is 0. */
type Counts = number[];

/** Copies that can each go to any of some states. */
interface Batch {
  readonly count: number;
  readonly targets: readonly number[];
}

/** Interchangeable copies of a block. A state says only how many are in each state of the block. */
export class CountedPool implements Quotient {
  readonly isStateful: boolean;
  private readonly states = new SequenceTable();
  private readonly cache = new MoveCache();
  /** By block state, then by broadcast. */
  private readonly groups = new Map<number, Map<string, MoveGroup>>();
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
      const occupied = counts.filter((_, at) => at % 2 === 0).map(own => this.groupsOf(own, budget));
      const moves: Move[] = [];
      for (const broadcast of new Set(['', ...occupied[0].keys()])) {
        const groups = occupied.map(own => own.get(broadcast));
        if (broadcast !== '' && groups.includes(undefined)) continue;
        const group = merged(groups, broadcast !== '');
        const apply = (step: PoolStep): void => {
          budget.tick(1 + (group.claiming.length >> 2));
          this.forEachSuccessor(counts, step, budget, next => moves.push({ flow: step.flow, next }));
        };
        forEachStep(group, this.detail, apply, own => countOf(counts, own));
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

  private groupsOf(from: number, budget: Budget): Map<string, MoveGroup> {
    return getOrAdd(this.groups, from, () =>
      moveGroups(blockMoves(from, this.block.movesFrom(from, budget), this.isBroadcast, this.dataCount)),
    );
  }

  private forEachSuccessor(counts: Counts, step: PoolStep, budget: Budget, visit: (state: number) => void): void {
    const { singles, optional, mustAllMove } = step;
    if (optional.length === 0 && !mustAllMove) {
      const after = singles.reduce((sofar, move) => added(added(sofar, move.from, -1), move.next, 1), counts);
      return visit(this.states.numberOf(after));
    }
    // A step needs one copy that does move.
    for (const movers of singles.length > 0 || mustAllMove ? [singles] : optional.map(move => [move])) {
      const batches: Batch[] = [];
      for (let at = 0; at < counts.length; at += 2) {
        const from = counts[at];
        const targets = new Set(mustAllMove ? [] : [from]);
        for (const move of optional) if (move.from === from) targets.add(move.next);
        batches.push({ count: counts[at + 1] - takenFrom(movers, from), targets: [...targets] });
      }
      const placed = movers.reduce<Counts>((sofar, move) => added(sofar, move.next, 1), []);
      this.distribute(placed, batches, budget, visit);
    }
  }

  /** Visits each state in which the batches have spread over their targets, on top of the copies already placed. */
  private distribute(placed: Counts, batches: readonly Batch[], budget: Budget, visit: (state: number) => void): void {
    const spread = (sofar: Counts, batch: number, target: number, count: number): void => {
      budget.tick();
      if (count === 0)
        return batch + 1 < batches.length
          ? spread(sofar, batch + 1, 0, batches[batch + 1].count)
          : visit(this.states.numberOf(sofar));
      const { targets } = batches[batch];
      for (let at = target; at < targets.length; at++) {
        for (let share = at === targets.length - 1 ? count : 1; share <= count; share++)
          spread(added(sofar, targets[at], share), batch, at + 1, count - share);
      }
    };
    spread(placed, 0, 0, batches[0].count);
  }
}

function merged(groups: readonly (MoveGroup | undefined)[], isBroadcast: boolean): MoveGroup {
  const claiming: BlockMove[] = [];
  const others: BlockMove[] = [];
  for (const group of groups) {
    for (const move of group?.claiming ?? []) claiming.push(move);
    for (const move of group?.others ?? []) others.push(move);
  }
  return { isBroadcast, claiming, others };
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
