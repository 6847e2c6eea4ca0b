// The steps of a pool as arithmetic on its counters. They do not depend on the number of copies.
import { attempt, Budget } from '../../../core/budget.js';
import { groupBy, range, sum } from '../../../core/collections.js';
import type { BlockMove } from './block-moves.js';
import { Linear } from './linear.js';
import { forEachStep, moveGroups, type MoveGroup, type PoolStep } from './pool-steps.js';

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

/**
 * There is a rule for each step. Where one broadcast has more than `mostSteps`, or its rules would make more than
 * `mostChoices` choices between them, a single rule stands for them all.
 */
export function counterRules(
  { moves, states }: { readonly moves: readonly BlockMove[]; readonly states: readonly unknown[] },
  mostSteps: number,
  mostChoices: number = Infinity,
): CounterRule[] {
  return [...moveGroups(moves).values()].flatMap(group => {
    const rules = stepsOf(group, mostSteps)?.map(step => counterRule(step, states.length));
    if (rules && (rules.length === 1 || sum(rules.map(({ choices }) => choices.length)) <= mostChoices)) return rules;
    return [
      counterRule(
        { singles: [], optional: group.others, mustAllMove: group.isBroadcast },
        states.length,
        group.claiming,
      ),
    ];
  });
}

/** At most one copy makes each of the `claiming` moves. The reader of the rule must keep their ports apart. */
export function counterRule(
  { flow, singles, optional, mustAllMove }: Omit<PoolStep, 'flow'> & Partial<PoolStep>,
  counterCount: number,
  claiming: readonly BlockMove[] = [],
): CounterRule {
  const choices: BlockMove[] = [];
  const chosen = (move: BlockMove): CounterRule['shares'][number] => ({
    move,
    amount: Linear.of(counterCount + choices.push(move) - 1),
  });
  const shares = [...singles.map(move => ({ move, amount: Linear.of(Linear.ONE) })), ...claiming.map(chosen)];
  const total = (some: typeof shares): Linear => some.reduce((sofar, share) => sofar.add(share.amount), new Linear());
  const claimedFrom = groupBy(shares, share => share.move.from);
  const optionalFrom = groupBy(optional, move => move.from);
  const guards = range(counterCount).flatMap(counter => {
    const own = optionalFrom.get(counter) ?? [];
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
  return { choices, shares, guards, next, flow, movers: singles.length > 0 || mustAllMove ? undefined : total(shares) };
}

/** Those with few single moves come first. */
function stepsOf(group: MoveGroup, most: number): PoolStep[] | undefined {
  const steps: PoolStep[] = [];
  const allowance = new Budget().withWork(Math.max(most, group.claiming.length + 1));
  const outcome = attempt(() =>
    forEachStep(group, 'exact', step => {
      allowance.tick();
      steps.push(step);
    }),
  );
  return outcome.kind === 'result' ? steps.sort((a, b) => a.singles.length - b.singles.length) : undefined;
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
