// The steps of a pool in terms of its counters. They do not depend on the number of copies.
import { attempt, Budget } from '../../../core/budget.js';
import { groupBy, range } from '../../../core/collections.js';
import { forEachSetOfClaimants, jointFlow, type BlockMove } from '../states/pool-rules.js';
import type { BlockTable } from './counter-form.js';
import { Linear } from './linear.js';

/** In its sums, the counters are numbered first, and then the rule's choices. */
export interface CounterRule {
  /** How many copies take each of these moves is chosen. Of a move that claims a port, at most one does. */
  readonly choices: readonly BlockMove[];
  /** How many copies take each move. */
  readonly shares: readonly { readonly move: BlockMove; readonly amount: Linear }[];
  /** A counter must be at least, or exactly, its demand. */
  readonly guards: readonly { readonly counter: number; readonly demand: Linear; readonly isExact: boolean }[];
  /** Must be at least 1, where the rule could otherwise move nobody. */
  readonly movers?: Linear;
  /** None where it follows from which claiming moves are chosen. */
  readonly flow?: readonly number[];
  /** By counter. */
  readonly next: readonly Linear[];
}

/** There is a rule for each set of claiming moves that can share a step, unless there are more sets than `mostSets`. */
export function counterRules({ moves, states }: BlockTable, mostSets: number): CounterRule[] {
  return [...groupBy(moves, move => move.broadcast)].flatMap(([broadcast, own]) => {
    const claimants = own.filter(move => move.claims.length > 0);
    const others = own.filter(move => move.claims.length === 0);
    const sets = setsOf(claimants, mostSets)?.filter(set => set.length > 0 || others.length > 0);
    const rule = (set: readonly BlockMove[] | undefined): CounterRule =>
      ruleFor(states.length, set, claimants, others, broadcast !== '');
    return sets ? sets.map(rule) : [rule(undefined)];
  });
}

function ruleFor(
  counterCount: number,
  set: readonly BlockMove[] | undefined,
  claimants: readonly BlockMove[],
  others: readonly BlockMove[],
  mustAllMove: boolean,
): CounterRule {
  const choices: BlockMove[] = [];
  const chosen = (move: BlockMove): CounterRule['shares'][number] => ({
    move,
    amount: Linear.of(counterCount + choices.push(move) - 1),
  });
  const shares = set ? set.map(move => ({ move, amount: Linear.of(Linear.ONE) })) : claimants.map(chosen);
  const total = (some: typeof shares): Linear => some.reduce((sum, share) => sum.add(share.amount), new Linear());
  const mayBeEmpty = !set?.length;
  const claimedFrom = groupBy(shares, share => share.move.from);
  // Beside a copy that does move, a silent move that changes nothing is the same as none.
  const othersFrom = groupBy(
    others.filter(move => mustAllMove || mayBeEmpty || move.next !== move.from),
    move => move.from,
  );
  const guards = range(counterCount).flatMap(counter => {
    const own = othersFrom.get(counter) ?? [];
    const last = mustAllMove ? own.at(-1) : undefined;
    const free = (last ? own.slice(0, -1) : own).map(chosen);
    const demand = total([...(claimedFrom.get(counter) ?? []), ...free]);
    shares.push(...free, ...(last ? [{ move: last, amount: Linear.of(counter).add(demand, -1) }] : []));
    const isExact = mustAllMove && !last;
    const followsFromBounds = demand.coefficients.size < 2 && demand.constant === 0;
    return isExact || !followsFromBounds ? [{ counter, demand, isExact }] : [];
  });
  const next = range(counterCount).map(counter => Linear.of(counter));
  for (const { move, amount } of shares) {
    next[move.from].add(amount, -1);
    next[move.next].add(amount);
  }
  return {
    choices,
    shares,
    guards,
    next,
    movers: mayBeEmpty && !mustAllMove ? total(shares) : undefined,
    flow: set && jointFlow(set.length > 0 ? set : [others[0]]),
  };
}

/** Small sets come first. */
function setsOf(claimants: readonly BlockMove[], most: number): BlockMove[][] | undefined {
  const sets: BlockMove[][] = [];
  const allowance = new Budget().withWork(Math.max(most, claimants.length + 1));
  const outcome = attempt(() =>
    forEachSetOfClaimants(
      claimants,
      () => true,
      set => {
        allowance.tick();
        sets.push([...set]);
      },
    ),
  );
  return outcome.kind === 'result' ? sets.sort((a, b) => a.length - b.length) : undefined;
}

/** The rule once for each way to make its choices with this many copies. It must have a flow. */
export function* withoutChoices(
  rule: CounterRule,
  copies: number,
  chosen: readonly number[] = [],
): Generator<CounterRule> {
  const counterCount = rule.next.length;
  if (chosen.length < rule.choices.length) {
    for (let amount = 0; amount <= copies; amount++) yield* withoutChoices(rule, copies - amount, [...chosen, amount]);
    return;
  }
  const put = (linear: Linear): Linear => linear.given(quantity => chosen[quantity - counterCount]);
  if (rule.movers && put(rule.movers).constant < 1) return;
  const bounds = rule.choices.flatMap(({ from }, at) =>
    rule.guards.some(({ counter }) => counter === from)
      ? []
      : [{ counter: from, demand: Linear.of(Linear.ONE, chosen[at]), isExact: false }],
  );
  const guards = [...rule.guards.map(guard => ({ ...guard, demand: put(guard.demand) })), ...bounds].filter(
    ({ demand, isExact }) => isExact || demand.constant > 0,
  );
  yield {
    choices: [],
    shares: rule.shares.map(share => ({ ...share, amount: put(share.amount) })),
    guards,
    flow: rule.flow,
    next: rule.next.map(put),
  };
}
