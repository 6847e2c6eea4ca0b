// Splits a module's transitions into rules, by trying each choice and each flow while the state stays unknown.
import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { ANY_DATUM } from '../automaton.js';
import type { Box } from '../module/box.js';
import type { CompiledTransition, Dynamics } from '../module/component.js';
import { boxFor } from '../module/module-automaton.js';
import { conjunctsOf, constant, isCondition, isConstant, variablesOf, type Term } from '../values/terms.js';
import type { Bounds } from '../values/types.js';
import { functionOf } from './evaluate.js';
import { MOST_LISTED_VALUES, valueCountOf, valuesIn, type Rule, type RuleSet } from './rule.js';
import { comparedConstant, simplified, soleVariableOf } from './simplify.js';

/** Past these, an array is left indexed by a cell, since a rule for each index would be too many. */
const MOST_INDICES_AT_ONCE = 2;
const MOST_INDEX_VALUES = 4096;
const WORK_PER_RULE = 8;

export function groundRules(dynamics: Dynamics, budget: Budget): RuleSet {
  const rules: Rule[] = [];
  for (const transition of dynamics.transitions) new Grounding(dynamics, transition, budget, rules).run();
  return { cells: dynamics.scalars, rules };
}

/** What is known of a transition once some of its variables have been narrowed. */
interface Case {
  readonly domains: Map<number, readonly number[]>;
  conditions: readonly Term[];
  updates: Rule['updates'];
}

class Grounding {
  private readonly box: Box;
  private readonly firstFires: number;
  private readonly firstDatum: number;
  private readonly firstChoice: number;

  constructor(
    private readonly dynamics: Dynamics,
    private readonly transition: CompiledTransition,
    private readonly budget: Budget,
    private readonly rules: Rule[],
  ) {
    const { scalars, ends, dataCount } = dynamics;
    [this.firstFires, this.firstDatum, this.firstChoice] = range(3).map(at => scalars.length + at * ends.length);
    const box = (this.box = boxFor(dynamics));
    scalars.forEach(({ low, high }, scalar) => box.set(scalar, low, high));
    ends.forEach((_, port) => {
      box.set(this.firstFires + port, 0, 1);
      box.set(this.firstDatum + port, 0, dataCount - 1);
    });
    transition.choices.forEach((choice, at) => {
      const low = box.valueOf(choice.low);
      box.evaluate(choice.high);
      box.set(this.firstChoice + at, low, Math.max(low, box.high));
    });
  }

  run(): void {
    const { guard, ranges, next } = this.transition;
    const conditions = [guard, ...ranges.map(({ holds }) => holds)];
    const updates = next.map(({ scalar, value }) => ({ cell: scalar, value }));
    this.split({ domains: new Map(), conditions, updates }, [], 1);
  }

  /** `due` are cells that must get a value. `indexValues` is how many cases the indices have made so far. */
  private split(own: Case, due: readonly number[], indexValues: number): void {
    if (!this.propagate(own)) return;
    const isOpen = (variable: number): boolean => own.domains.get(variable)?.length !== 1;
    const variable = this.openVariable(own, isOpen) ?? due.find(isOpen);
    if (variable !== undefined) {
      const bounds = this.boundsOf(variable);
      this.budget.tick(own.domains.get(variable)?.length ?? valueCountOf(bounds));
      for (const value of own.domains.get(variable) ?? valuesIn(bounds))
        this.split({ ...own, domains: new Map(own.domains).set(variable, [value]) }, due, indexValues);
      return;
    }
    // All of them are split or none, so that rules which mirror each other keep the same form.
    const indices = [...this.indexCells(own)];
    const cases = indices.reduce((count, cell) => count * valueCountOf(this.boundsOf(cell)), indexValues);
    if (indices.length > 0 && indices.length <= MOST_INDICES_AT_ONCE && cases <= MOST_INDEX_VALUES)
      this.split(own, indices, cases);
    else this.addRule(own);
  }

  private openVariable(own: Case, isOpen: (variable: number) => boolean): number | undefined {
    const { firstFires, firstDatum, firstChoice } = this;
    for (let at = 0; at < this.transition.choices.length; at++) if (isOpen(firstChoice + at)) return firstChoice + at;
    for (let fires = firstFires; fires < firstDatum; fires++) if (isOpen(fires)) return fires;
    const read = new Set(own.domains.keys());
    for (const term of termsOf(own)) variablesOf(term, read);
    const data = [...read].filter(variable => variable >= firstDatum && variable < firstChoice && isOpen(variable));
    return data.length > 0 ? Math.min(...data) : undefined;
  }

  /** Puts in the values that are known, and narrows the domains, until nothing changes. False at a contradiction. */
  private propagate(own: Case): boolean {
    const { domains } = own;
    const replace = (variable: number): Term | undefined => {
      const isSilent = this.isDatum(variable) && this.isSilent(own, variable - this.firstDatum);
      const values = isSilent ? [0] : domains.get(variable);
      return values?.length === 1 ? constant(values[0]) : undefined;
    };
    for (let isNarrowed = true; isNarrowed;) {
      isNarrowed = false;
      const rest: Term[] = [];
      for (const written of own.conditions) {
        this.budget.tick(1 + (written.size >> 4));
        for (const condition of conjunctsOf(simplified(written, replace))) {
          if (!this.box.canHold(condition)) return false;
          if (this.box.low > 0 || this.box.high < 0) continue;
          const variable = soleVariableOf(condition);
          const values = variable >= 0 ? this.solutions(own, condition, variable) : undefined;
          if (values?.length === 0) return false;
          if (!values) rest.push(condition);
          else if (values.length < valueCountOf(this.boundsOf(variable))) domains.set(variable, values);
          isNarrowed ||= values?.length === 1 && valueCountOf(this.boundsOf(variable)) > 1;
        }
      }
      own.conditions = rest;
    }
    this.budget.tick(own.updates.length >> 1);
    own.updates = own.updates
      .map(({ cell, value }) => ({ cell, value: simplified(value, replace) }))
      .filter(({ cell, value }) => value.operation !== 'variable' || value.value !== cell);
    return true;
  }

  /** None if they are too many to try, or if it is not yet known whether the datum's port fires. */
  private solutions({ domains }: Case, condition: Term, variable: number): readonly number[] | undefined {
    if (this.isDatum(variable) && domains.get(variable - this.firstDatum + this.firstFires)?.[0] !== 1)
      return undefined;
    const [known, bounds, compared] = [domains.get(variable), this.boundsOf(variable), comparedConstant(condition)];
    if (compared !== undefined) return !known || known.includes(compared) ? [compared] : [];
    if (!known && valueCountOf(bounds) > MOST_LISTED_VALUES) return undefined;
    const [values, valueAt] = [known ?? valuesIn(bounds), functionOf(condition, variable)];
    this.budget.tick(values.length >> 3);
    return values.filter(value => valueAt(value) !== 0);
  }

  /** The cells that pick an element of an array. Of nested indices, only the innermost. */
  private indexCells(own: Case): Set<number> {
    const cells = new Set<number>();
    const hasLookUp = ({ operation, operands }: Term): boolean => {
      const inside = operands.map(hasLookUp);
      const isLookUp = operation === 'select' && !isCondition(operands[0]) && !operands.slice(1).every(isConstant);
      if (isLookUp && !inside[0]) variablesOf(operands[0], cells);
      return isLookUp || inside.includes(true);
    };
    termsOf(own).forEach(hasLookUp);
    return cells;
  }

  private addRule(own: Case): void {
    const { domains, conditions, updates } = own;
    this.budget.tick(WORK_PER_RULE + (domains.size >> 2));
    const flow = range(this.dynamics.ends.length)
      .filter(port => !this.isSilent(own, port))
      .map(port => ({ port, datum: domains.get(this.firstDatum + port)?.[0] ?? ANY_DATUM }));
    const tests = [...domains].filter(([cell]) => cell < this.firstFires).map(([cell, values]) => ({ cell, values }));
    this.rules.push({ flow, tests, conditions, updates });
  }

  private isDatum(variable: number): boolean {
    return variable >= this.firstDatum && variable < this.firstChoice;
  }

  private isSilent({ domains }: Case, port: number): boolean {
    return domains.get(this.firstFires + port)?.[0] === 0;
  }

  private boundsOf(variable: number): Bounds {
    return { low: this.box.lows[variable], high: this.box.highs[variable] };
  }
}

function termsOf({ conditions, updates }: Case): Term[] {
  return [...conditions, ...updates.map(({ value }) => value)];
}
