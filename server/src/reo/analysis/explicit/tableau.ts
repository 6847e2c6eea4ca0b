// The automaton of an LTL formula, unfolded for just the letters that the circuit shows.
import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { getOrAdd, Numbering, unique } from '../../../core/collections.js';
import type { Formula } from '../verification/formula.js';
import type { Atoms } from './atoms.js';

/** A part of the formula that must be true, or false. */
interface Obligation {
  readonly number: number;
  readonly formula: Formula;
  readonly isTrue: boolean;
}

/** One way to meet some obligations now: what is left for the next position, and the eventualities that it puts off. */
interface Option {
  readonly later: readonly number[];
  readonly postponed: number;
}

export interface TableauMove {
  readonly next: number;
  /** An accepted run has each bit unset again and again. */
  readonly postponed: number;
}

const MOST_EVENTUALITIES = 30;
const NOTHING_LEFT: readonly Option[] = [{ later: [], postponed: 0 }];

/** A state is a set of obligations. State 0 is that the formula fails. */
export class Tableau {
  private readonly obligations: Obligation[] = [];
  private readonly known = new Map<Formula, Obligation[]>();
  private readonly states: (readonly number[])[] = [];
  private readonly stateNumbers = new Numbering<string>();
  private readonly eventualities = new Numbering<Obligation>();
  private readonly moves = new Map<string, TableauMove[][]>();

  constructor(
    formula: Formula,
    private readonly atoms: Atoms,
    private readonly budget: Budget,
  ) {
    this.stateOf([this.obligation(formula, false).number]);
  }

  get allEventualities(): number {
    return 2 ** this.eventualities.size - 1;
  }

  movesOf(state: number, letter: string): readonly TableauMove[] {
    return (getOrAdd(this.moves, letter, () => [])[state] ??= this.all(
      this.states[state].map(number => this.optionsOf(this.obligations[number], letter)),
    ).map(({ later, postponed }) => ({ next: this.stateOf(later), postponed })));
  }

  private optionsOf(own: Obligation, letter: string): readonly Option[] {
    const { formula, isTrue } = own;
    const atom = this.atoms.numberOf(formula);
    if (atom !== undefined) return (letter[atom] === '1') === isTrue ? NOTHING_LEFT : [];
    if (formula.kind === 'not') return this.optionsOf(this.obligation(formula.operands[0], !isTrue), letter);
    const inner = formula.operands.map(operand => this.obligation(operand, isTrue));
    if (formula.kind === 'X') return [{ later: [inner[0].number], postponed: 0 }];
    const parts = inner.map(part => this.optionsOf(part, letter));
    const [both, either] = isTrue ? [this.all, this.any] : [this.any, this.all];
    if (formula.kind === 'and' || formula.kind === 'or') return (formula.kind === 'and' ? both : either)(parts);
    const isEventuality = (formula.kind === 'U') === isTrue;
    const again = [{ later: [own.number], postponed: isEventuality ? this.bitOf(own) : 0 }];
    return formula.kind === 'G' ? both([parts[0], again]) : either([parts[1], both([parts[0], again])]);
  }

  private readonly all = (parts: readonly (readonly Option[])[]): readonly Option[] =>
    parts.reduce(
      (sofar, part) =>
        this.any(
          sofar.map(a =>
            part.map(b => ({ later: unique([...a.later, ...b.later]), postponed: a.postponed | b.postponed })),
          ),
        ),
      NOTHING_LEFT,
    );

  /** An option that leaves more to do than another is of no use. */
  private readonly any = (parts: readonly (readonly Option[])[]): readonly Option[] => {
    const covers = (a: Option, b: Option): boolean =>
      (a.postponed & ~b.postponed) === 0 && a.later.every(own => b.later.includes(own));
    return parts.flat().reduce<Option[]>((kept, option) => {
      this.budget.tick(1 + kept.length);
      return kept.some(other => covers(other, option))
        ? kept
        : [...kept.filter(other => !covers(option, other)), option];
    }, []);
  };

  private bitOf(obligation: Obligation): number {
    const number = this.eventualities.of(obligation);
    if (number >= MOST_EVENTUALITIES)
      throw new OutOfBudget(`the formula awaits more than ${MOST_EVENTUALITIES} things at once`);
    return 1 << number;
  }

  private obligation(formula: Formula, isTrue: boolean): Obligation {
    const pair = getOrAdd(this.known, formula, () =>
      [false, true].map(truth => {
        const own = { number: this.obligations.length, formula, isTrue: truth };
        this.obligations.push(own);
        return own;
      }),
    );
    return pair[Number(isTrue)];
  }

  private stateOf(obligations: readonly number[]): number {
    const sorted = obligations.toSorted((a, b) => a - b);
    const number = this.stateNumbers.of(sorted.join());
    this.states[number] = sorted;
    return number;
  }
}
