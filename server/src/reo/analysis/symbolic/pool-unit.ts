import { attempt } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { flowCondition, type Dynamics } from '../module/component.js';
import { tabulateBlock, type BlockTable } from '../reduction/counter-form.js';
import { counterRules, type CounterRule } from '../pools/counter-rules.js';
import { ruleTerms } from '../pools/rule-terms.js';
import type { PoolMember } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { and, constant, equal, FALSE, not, plus, times, variable, type Term } from '../values/terms.js';
import { totalOf } from './totals.js';
import { areCountersCheaper, poolCost, type PoolCost } from './pool-cost.js';
import { TermEncoding } from './term-encoding.js';
import type { ConcreteState, Encoding, Unit, Valuation } from './unit.js';

const MOST_RULES = 400;
const TABULATION_WORK = 200_000;

export interface PoolUnit extends Unit {
  readonly copyCount: number;
  encode(...parameters: Parameters<Unit['encode']>): Encoding & { readonly counters: TermEncoding };
}

/** A pool whose block has been listed. */
export interface PoolPlan {
  readonly table: BlockTable;
  readonly rules: readonly CounterRule[];
  readonly cost: PoolCost;
}

/** None if the block is too large to list. */
export function poolPlan(pool: PoolMember, builder: QuotientBuilder): PoolPlan | undefined {
  const limited = builder.withDetail('exact', builder.budget.withWork(TABULATION_WORK));
  const tabulation = attempt(() => tabulateBlock(pool, limited));
  if (tabulation.kind !== 'result') return undefined;
  const table = tabulation.value;
  const rules = counterRules(table, MOST_RULES);
  return { table, rules, cost: poolCost(pool.copies.length, table.states.length, rules) };
}

/** A pool as counters. None where its copies, one by one, are the cheaper form. */
export function poolUnit(pool: PoolMember, builder: QuotientBuilder): PoolUnit | undefined {
  const plan = poolPlan(pool, builder);
  if (!plan || !areCountersCheaper(plan.cost)) return undefined;
  const { table, rules } = plan;
  const { copies } = pool;
  const dynamics = counterDynamics(pool, table, rules, builder.netlist.dataCount);
  const positions = table.states[0].map(({ instance }) => copies[0].indexOf(instance));
  const place = (state: ConcreteState, copy: readonly number[], blockState: number): void =>
    positions.forEach((at, member) => (state[copy[at]] = table.states[blockState][member].state));
  const isIn = (state: ConcreteState, copy: readonly number[], blockState: number): boolean =>
    positions.every((at, member) => state[copy[at]] === table.states[blockState][member].state);

  return {
    ports: pool.ports,
    instances: copies.flat(),
    copyCount: copies.length,
    encode(manager, flows) {
      const counters = new TermEncoding(manager, dynamics, flows);
      const advance = (state: ConcreteState, values: Valuation): void => {
        const explanation = counters.explain(values);
        if (!explanation) return;
        const { transition, choices } = explanation;
        const quantities = [...counters.scalarsIn(values, 'now'), ...choices];
        const waiting = table.states.map((_, blockState) => copies.filter(copy => isIn(state, copy, blockState)));
        for (const { move, amount } of rules[transition].shares) {
          for (const copy of waiting[move.from].splice(0, amount.given(quantity => quantities[quantity]).constant))
            place(state, copy, move.next);
        }
      };
      return {
        ...counters,
        counters,
        concrete: {
          advance,
          start: (state, values) =>
            counters
              .scalarsIn(values, 'now')
              .flatMap((count, blockState) => range(count).map(() => blockState))
              .forEach((blockState, copy) => place(state, copies[copy], blockState)),
        },
        total: summands =>
          counters.vectorOf(
            plus(
              table.states.map((census, counter) => {
                const each = totalOf(census, summands, builder);
                return times(variable(counter, copies.length), constant(each));
              }),
            ),
          ),
      };
    },
  };
}

function counterDynamics(
  { ports, copies }: PoolMember,
  { states, initial }: BlockTable,
  rules: readonly CounterRule[],
  dataCount: number,
): Dynamics {
  const counter = (index: number): Term => variable(index, copies.length);
  const choice = (index: number): Term => variable(states.length + 2 * ports.length + index, copies.length);
  return {
    ends: ports.map(({ direction }) => ({ name: '', direction })),
    scalars: states.map(() => ({ low: 0, high: copies.length })),
    dataCount,
    initial: and([
      equal(plus(initial.map(counter)), constant(copies.length)),
      ...range(states.length)
        .filter(state => !initial.includes(state))
        .map(state => not(counter(state))),
    ]),
    transitions: rules.map(rule => {
      const { guard, next } = ruleTerms(rule, counter, choice);
      return {
        choices: rule.choices.map(({ from }) => ({ low: FALSE, high: counter(from) })),
        guard: and([guard, flowCondition(rule.flow!, states.length, dataCount)]),
        next: next.map(own => ({ scalar: own.counter, value: own.value })),
        ranges: [],
        readsParameter: false,
      };
    }),
  };
}
