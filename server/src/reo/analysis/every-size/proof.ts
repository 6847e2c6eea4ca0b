import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range, sum } from '../../../core/collections.js';
import { Box } from '../module/box.js';
import { conjunctsOf, constant, negate, plus, type Term } from '../values/terms.js';
import { FIRST_TALLY, type Condition, type CountedClaim } from './counted-claim.js';
import { takenFrom, type AbstractState, type CounterAbstraction } from './counter-abstraction.js';
import type { Rule } from './counter-system.js';
import { refuse } from './undecided.js';

/** A constant, then a factor for the count of each local state. */
type Linear = readonly number[];
type Interval = readonly [low: number, high: number];

/** Keeps every sum of products of these with counts exact. */
const LARGEST_FACTOR = 2 ** 32;

/** Proves a claim on an abstraction. A failure says nothing. */
export class Prover {
  private readonly box = new Box(0);
  private readonly variables = new Map<string, Linear>();
  private readonly records = new Map<number, ReadonlyMap<number, number> | undefined>();
  /** Whether a tally is read from the control state, where that keeps a record of it. */
  private usesRecords = false;

  constructor(
    private readonly claim: CountedClaim,
    private readonly abstraction: CounterAbstraction,
    private readonly budget: Budget,
  ) {}

  proves(): boolean {
    const { states } = this.abstraction;
    return conjunctsOf(this.claim.term).every(term =>
      [false, true].some(usesRecords => {
        this.usesRecords = usesRecords;
        return states.every(state => this.truth(term, state.control, state) === true) || this.isInductive(term);
      }),
    );
  }

  /** The tally's value in each control state, if by induction it has just one, as with a semaphore's holders. */
  private recordOf(tally: number): ReadonlyMap<number, number> | undefined {
    const { states, initialCount } = this.abstraction;
    const values = new Map<number, number>();
    const agrees = (control: number, [low, high]: Interval, base: number): boolean =>
      low === high && getOrAdd(values, control, () => base + low) === base + low;
    // A state comes after one that leads to it, so its value is known by then.
    const isRecorded = states.every((state, at) => {
      this.budget.tick(state.steps.length);
      const before = this.variable(tally, state.control);
      return (
        (at >= initialCount || agrees(state.control, this.interval(before, state), 0)) &&
        state.steps.every(({ rule }) =>
          agrees(
            rule.control,
            this.change(before, this.variable(tally, rule.control), state, rule),
            values.get(state.control)!,
          ),
        )
      );
    });
    return isRecorded ? values : undefined;
  }

  /** A comparison of counts that are too large to be exact still holds if no step moves it the wrong way. */
  private isInductive(term: Term): boolean {
    const isNegated = term.operation === 'not';
    const { operation, operands } = isNegated ? term.operands[0] : term;
    if (operation !== 'atMost' && (isNegated || operation !== 'equal')) return false;
    const [a, b] = operands;
    const excess = isNegated ? plus([b, negate(a), constant(1)]) : plus([a, negate(b)]);
    const isAllowed = ([low, high]: Interval): boolean => high <= 0 && (operation === 'atMost' || low >= 0);
    const { states, initialCount } = this.abstraction;
    const isSure = states.map(state => this.truth(term, state.control, state) === true);
    return states.every(
      (state, at) =>
        (at >= initialCount || isSure[at]) &&
        state.steps.every(({ rule, targets }) => {
          if (targets.every(target => isSure[target])) return true;
          const [before, after] = [state, rule].map(({ control }) => this.linear(excess, control));
          return before && after && isAllowed(this.change(before, after, state, rule));
        }),
    );
  }

  private change(before: Linear, after: Linear, { counts }: AbstractState, rule: Rule): Interval {
    let low = after[0] - before[0] + sum(rule.singles.map(({ from, next }) => after[next + 1] - before[from + 1]));
    let high = low;
    counts.forEach((count, local) => {
      const changes = (rule.followers?.[local] ?? [local]).map(next => after[next + 1] - before[local + 1]);
      if (changes.length === 0) return;
      const rest: Interval = [
        Math.max(0, count - takenFrom(rule, local)),
        count === this.abstraction.many ? Infinity : count - takenFrom(rule, local),
      ];
      low += scaled(rest, Math.min(...changes))[0];
      high += scaled(rest, Math.max(...changes))[1];
    });
    return [low, high];
  }

  /** None if it is not the same, or not known to be, in all that the state stands for. */
  private truth(term: Term, control: number, state?: AbstractState): boolean | undefined {
    const [low, high] = this.interval(this.linear(term, control, state), state);
    return low > 0 || high < 0 ? true : low === high ? false : undefined;
  }

  private interval(linear: Linear | undefined, state?: AbstractState): Interval {
    if (!linear) return [-Infinity, Infinity];
    let [low, high] = [linear[0], linear[0]];
    for (let local = 0; local + 1 < linear.length; local++) {
      const count = state?.counts[local] ?? 0;
      const [least, most] = scaled(
        [count, state && count < this.abstraction.many ? count : Infinity],
        linear[local + 1],
      );
      low += least;
      high += most;
    }
    return [low, high];
  }

  /** Without a state, it is right for any counts. */
  private linear(term: Term, control: number, state?: AbstractState): Linear | undefined {
    this.budget.tick();
    const linear = this.unboundedLinear(term, control, state);
    return linear?.every(factor => Math.abs(factor) <= LARGEST_FACTOR) ? linear : undefined;
  }

  private unboundedLinear(term: Term, control: number, state?: AbstractState): Linear | undefined {
    const { operation, operands, value } = term;
    if (operation === 'constant') return this.fixed(value);
    if (operation === 'variable') {
      if (this.claim.observables[value]?.kind === 'deadlock') return state?.isLive ? this.fixed(0) : undefined;
      const isTally = this.usesRecords && value >= FIRST_TALLY;
      if (isTally && !this.records.has(value)) this.records.set(value, this.recordOf(value));
      const record = isTally ? this.records.get(value) : undefined;
      return record ? this.fixed(record.get(control)!) : this.variable(value, control);
    }
    if (operation === 'and' || operation === 'or') {
      const truths = operands.map(operand => this.truth(operand, control, state));
      const decisive = operation === 'or';
      return truths.includes(decisive)
        ? this.fixed(+decisive)
        : truths.includes(undefined)
          ? undefined
          : this.fixed(+!decisive);
    }
    if (operation === 'not') {
      const truth = this.truth(operands[0], control, state);
      return truth === undefined ? undefined : this.fixed(+!truth);
    }
    if (operation === 'equal' || operation === 'atMost') {
      const [a, b] = operands.map(operand => this.linear(operand, control, state));
      const [low, high] = this.interval(a && b && a.map((factor, at) => factor - b[at]), state);
      if (low > 0 || (operation === 'equal' && high < 0)) return this.fixed(0);
      return high <= 0 && (operation === 'atMost' || low === 0) ? this.fixed(1) : undefined;
    }
    const parts = operands.map(operand => this.linear(operand, control, state));
    if (!parts.every(part => part !== undefined)) return undefined;
    if (operation === 'sum') return this.fixed(0).map((_, at) => sum(parts.map(part => part[at])));
    if (operation === 'negate') return parts[0].map(factor => -factor);
    const exact = parts.map(part => this.interval(part, state)).map(([low, high]) => (low === high ? low : undefined));
    const known = exact.findIndex(number => number !== undefined);
    if (operation === 'times' && known >= 0) return parts[1 - known].map(factor => factor * exact[known]!);
    if (!exact.every(number => number !== undefined)) return undefined;
    return this.fixed(this.box.valueOf({ ...term, operands: exact.map(constant) }));
  }

  private fixed(value: number): Linear {
    return range(this.abstraction.system.localCount + 1).map(at => (at === 0 ? value : 0));
  }

  private variable(number: number, control: number): Linear {
    return getOrAdd(this.variables, `${number} ${control}`, () => this.evaluated(number, control));
  }

  private evaluated(number: number, control: number): Linear {
    if (number < FIRST_TALLY) return this.fixed(this.observed(this.claim, control, undefined, number));
    const conditions = this.claim.tallies[number - FIRST_TALLY];
    const amountOf = (condition: Condition, local?: number): number => {
      const box = new Box(condition.observables.length);
      box.fix(condition.observables.map((_, at) => this.observed(condition, control, local, at)));
      return box.valueOf(condition.term);
    };
    return [
      sum(conditions.slice(0, -1).map(condition => amountOf(condition))),
      ...range(this.abstraction.system.localCount).map(local => amountOf(conditions.at(-1)!, local)),
    ];
  }

  private observed({ observables }: Condition, control: number, local: number | undefined, number: number): number {
    const observable = observables[number];
    if (observable.kind !== 'sum') refuse('deadlock stands inside a count or a quantifier');
    return sum(
      [...observable.summands].map(([instance, term]) =>
        this.abstraction.system.valueOf(instance, term, control, local),
      ),
    );
  }
}

function scaled([low, high]: Interval, factor: number): Interval {
  return factor === 0 ? [0, 0] : factor > 0 ? [low * factor, high * factor] : [high * factor, low * factor];
}
