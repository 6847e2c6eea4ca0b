// What formulas and fairness constraints say of one run.
import { getOrAdd, range } from '../../../core/collections.js';
import { SILENT } from '../automaton.js';
import { Box } from '../module/box.js';
import { variablesOf, type Term } from '../values/terms.js';
import type { FairnessConstraint, Formula, Observable } from '../verification/formula.js';
import type { ReplayedRun } from './replay.js';

/** Kleene's three values, in an order that makes `and` the minimum. What lies past the end of a run is UNKNOWN. */
const [NO, UNKNOWN, YES] = [0, 1, 2];

export class RunSemantics {
  private readonly box: Box;
  /** By observable, then by position. NaN until it is asked for. */
  private readonly values = new Map<number, Float64Array>();
  /** By observable and instance, then by state. */
  private readonly shares = new Map<Observable, number[][]>();
  /** A deadlock is a loop of one position. */
  private readonly loopStart?: number;

  constructor(
    private readonly run: ReplayedRun,
    private readonly observables: readonly Observable[],
  ) {
    this.box = new Box(observables.length);
    this.loopStart = run.endsInDeadlock ? run.states.length - 1 : run.loopStart;
  }

  get isEndless(): boolean {
    return this.loopStart !== undefined;
  }

  /** Whether the LTL formula fails on the run, however it may go on. */
  refutes(formula: Formula): boolean {
    return this.truthsOf(formula)[0] === NO;
  }

  /** The run must be endless. */
  meets({ request, response, isStrong }: FairnessConstraint): boolean {
    const loop = range(this.run.states.length).slice(this.loopStart);
    const [asks, answers] = [this.readerOf(request), this.readerOf(response)];
    if (loop.some(position => answers(position) === YES)) return true;
    const isQuiet = (position: number): boolean => asks(position) === NO;
    return isStrong ? loop.every(isQuiet) : loop.some(isQuiet);
  }

  private truthsOf(formula: Formula): Uint8Array {
    const { length } = this.run.states;
    this.run.circuit.budget.tick(1 + (length >> 3));
    const each = (truthAt: (position: number) => number): Uint8Array =>
      new Uint8Array(length).map((_, position) => truthAt(position));
    if (formula.kind === 'atom') return each(this.readerOf(formula.term));
    const all = formula.operands.map(operand => this.truthsOf(operand));
    const [first, second] = all;
    const after = (truths: Uint8Array, position: number): number =>
      position + 1 < length ? truths[position + 1] : this.loopStart === undefined ? UNKNOWN : truths[this.loopStart];
    switch (formula.kind) {
      case 'not':
        return each(position => YES - first[position]);
      case 'and':
        return each(position => all.reduce((least, own) => Math.min(least, own[position]), YES));
      case 'or':
        return each(position => all.reduce((most, own) => Math.max(most, own[position]), NO));
      case 'X':
        return each(position => after(first, position));
      case 'G':
      case 'U': {
        const truths = each(() => (formula.kind === 'G' ? YES : NO));
        // The second pass carries what the loop's start learnt round to its end.
        for (let step = 2 * length - 1; step >= 0; step--) {
          const position = step % length;
          truths[position] = Math.max(second?.[position] ?? NO, Math.min(first[position], after(truths, position)));
        }
        return truths;
      }
      default:
        throw new Error('One run does not decide a formula with A or E.');
    }
  }

  private readerOf(term: Term): (position: number) => number {
    const { box, run } = this;
    const read = [...variablesOf(term)].map(number => ({
      number,
      observable: this.observables[number],
      values: getOrAdd(this.values, number, () => new Float64Array(run.states.length).fill(NaN)),
    }));
    return position => {
      const isStepKnown = position < run.steps.length || run.endsInDeadlock;
      for (const { number, observable, values } of read) {
        if (!isStepKnown && (observable.kind === 'flow' || observable.kind === 'moves')) {
          box.set(number, 0, observable.kind === 'moves' ? 1 : 2 ** 31);
          continue;
        }
        if (Number.isNaN(values[position])) values[position] = this.valueAt(observable, position);
        box.set(number, values[position], values[position]);
      }
      return !box.canHold(term) ? NO : box.low > 0 || box.high < 0 ? YES : UNKNOWN;
    };
  }

  private valueAt(observable: Observable, position: number): number {
    const { circuit, states, steps, endsInDeadlock } = this.run;
    const state = states[position];
    switch (observable.kind) {
      case 'sum': {
        const shares = getOrAdd(this.shares, observable, (): number[][] => []);
        let total = 0;
        for (const [instance, term] of observable.summands)
          total += (shares[instance] ??= [])[state[instance]] ??= circuit.automata[instance].valueOf(
            term,
            state[instance],
          );
        return total;
      }
      case 'flow':
        return (steps[position]?.data.get(observable.node) ?? SILENT) + 1;
      case 'moves':
        return Number(steps[position]?.moves.has(observable.instance) ?? false);
      case 'enabled':
        return Number(circuit.isEnabled(observable.participant, state));
      case 'deadlock':
        return Number(endsInDeadlock && position === states.length - 1);
    }
  }
}
