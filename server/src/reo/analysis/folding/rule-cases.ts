// Splits a hub's rules into cases in which each condition and each update stays within the core or within one slot.
// The hub's steps are symmetric, so it is enough to keep one step of each orbit: the one that names the first copies.
import type { Budget } from '../../../core/budget.js';
import { unique } from '../../../core/collections.js';
import { valuesIn, type Rule } from '../rules/rule.js';
import { simplified } from '../rules/simplify.js';
import { constant, isFalse, isTrue, not, variablesOf, type Term } from '../values/terms.js';
import { Unfoldable, type Copy } from './copies.js';
import type { HubCells } from './hub-cells.js';
import type { Datum, Wiring } from './wiring.js';

export interface RuleCase {
  readonly flow: readonly (Datum & { readonly port: number })[];
  /** Each pointer that the case reads or writes has just one value here, and is given a constant. */
  readonly domains: ReadonlyMap<number, readonly number[]>;
  readonly conditions: readonly Term[];
  readonly updates: Rule['updates'];
  /** The copies that it is known to single out. */
  readonly subjects: readonly Copy[];
}

export const MOST_SUBJECTS = 3;

export function tooManySubjects({ name }: HubCells): Unfoldable {
  return new Unfoldable(`a step of ${name} singles out more than ${MOST_SUBJECTS} copies, or counts them`);
}

export class RuleCases {
  constructor(
    private readonly cells: HubCells,
    private readonly wiring: Wiring,
    private readonly budget: Budget,
  ) {}

  *of({ flow: given, tests, conditions, updates }: Rule): Generator<RuleCase, void, void> {
    const { copies, instance } = this.cells;
    const { nodes } = copies.circuit.netlist.instances[instance];
    for (const flow of this.flowsFor(given)) {
      const subjects = unique(flow.flatMap(({ port, owner }) => copies.copyAtNode(nodes[port]) ?? owner ?? []));
      const counts = copies.pools.map((_, pool) => subjects.filter(copy => copy.pool === pool).length);
      if (subjects.some(({ pool, index }) => index >= counts[pool])) continue;
      const domains = new Map(tests.map(({ cell, values }) => [cell, values]));
      const whole = { flow, domains, conditions: conditions.flatMap(own => partsOf(own, 'and')), updates, subjects };
      for (const own of this.withPointersFixed(whole, 0, counts)) yield* this.separated(own);
    }
  }

  private flowsFor(flow: Rule['flow']): RuleCase['flow'][] {
    const { wiring, cells } = this;
    const { nodes } = cells.copies.circuit.netlist.instances[cells.instance];
    return flow.reduce<RuleCase['flow'][]>(
      (sofar, { port, datum }) => {
        const data = wiring.spelt(nodes[port], datum).flatMap(own => wiring.datumAt(cells.instance, port, own) ?? []);
        this.budget.tick(sofar.length * data.length);
        return sofar.flatMap(before => data.map(own => [...before, { ...own, port }]));
      },
      [[]],
    );
  }

  /** `counts` are the copies of each pool in the flow. Each pointer in turn can name just one more. */
  private *withPointersFixed(own: RuleCase, place: number, counts: readonly number[]): Generator<RuleCase, void, void> {
    const [cell, pointer] = [...this.cells.pointers][place] ?? [];
    if (!pointer) return yield own;
    const reads = (term: Term): boolean => variablesOf(term).has(cell);
    const isTouched =
      own.domains.has(cell) ||
      own.conditions.some(reads) ||
      own.updates.some(update => update.cell === cell || reads(update.value));
    if (!isTouched) return yield* this.withPointersFixed(own, place + 1, counts);
    for (const value of this.valuesOf(own, cell)) {
      const target = pointer.values.get(value);
      if (!target || (target.owner && target.owner.index > counts[target.owner.pool] + place)) continue;
      const narrowed = this.narrowed(own, cell, value, target.owner);
      if (narrowed) yield* this.withPointersFixed(narrowed, place + 1, counts);
    }
  }

  private *separated(own: RuleCase): Generator<RuleCase, void, void> {
    const { places, pointers } = this.cells;
    this.budget.tick(1 + own.conditions.length + own.updates.length);
    for (const condition of own.conditions) {
      const read = [...variablesOf(condition)];
      const homes = unique(read.map(cell => places[cell].home));
      if (homes.length < 2) continue;
      const alternatives = partsOf(condition, 'or');
      const isAboutSeveral = homes.filter(home => home && !own.subjects.includes(home)).length > 1;
      if (alternatives.length < 2 || !isAboutSeveral) return yield* this.byValues(own, read);
      // Some copy must meet a condition, so each case has one that does.
      const rest = own.conditions.filter(other => other !== condition);
      for (const alternative of alternatives)
        yield* this.separated({ ...own, conditions: [...rest, ...partsOf(alternative, 'and')] });
      return;
    }
    for (const { cell, value } of own.updates) {
      const foreign = [...variablesOf(value)].filter(
        read => pointers.has(cell) || places[read].home !== places[cell].home,
      );
      if (foreign.length > 0) return yield* this.byValues(own, foreign);
    }
    yield own;
  }

  /** Tries each value of one of the cells. A subject's is best, since that singles out no further copy. */
  private *byValues(own: RuleCase, read: readonly number[]): Generator<RuleCase, void, void> {
    const homeOf = (cell: number): Copy | undefined => this.cells.places[cell].home;
    const cell =
      read.find(other => own.subjects.includes(homeOf(other)!)) ?? read.find(other => !homeOf(other)) ?? read[0];
    for (const value of this.valuesOf(own, cell)) {
      const narrowed = this.narrowed(own, cell, value, homeOf(cell));
      if (narrowed) yield* this.separated(narrowed);
    }
  }

  private valuesOf({ domains }: RuleCase, cell: number): readonly number[] {
    return domains.get(cell) ?? valuesIn(this.cells.module.cells[cell]);
  }

  /** None if the case cannot have that value in the cell. */
  private narrowed(own: RuleCase, cell: number, value: number, subject: Copy | undefined): RuleCase | undefined {
    this.budget.tick(1 + own.domains.size + own.conditions.length + own.updates.length);
    const put = (term: Term): Term => simplified(term, read => (read === cell ? constant(value) : undefined));
    const conditions = own.conditions.flatMap(condition => partsOf(put(condition), 'and'));
    if (conditions.some(isFalse)) return undefined;
    const subjects = unique([...own.subjects, ...(subject ? [subject] : [])]);
    if (subjects.length > MOST_SUBJECTS) throw tooManySubjects(this.cells);
    return {
      flow: own.flow,
      domains: new Map(own.domains).set(cell, [value]),
      conditions: conditions.filter(condition => !isTrue(condition)),
      updates: own.updates.map(update => ({ cell: update.cell, value: put(update.value) })),
      subjects,
    };
  }
}

/** The conjuncts or the disjuncts of a condition, also where a negation hides them. */
function partsOf(condition: Term, junction: 'and' | 'or'): Term[] {
  const { operation, operands } = condition;
  if (operation === junction) return operands.flatMap(operand => partsOf(operand, junction));
  if (operation !== 'not') return [condition];
  const [inner] = operands;
  if (inner.operation === 'not') return partsOf(inner.operands[0], junction);
  const isDual = inner.operation === (junction === 'and' ? 'or' : 'and');
  return isDual ? inner.operands.flatMap(operand => partsOf(not(operand), junction)) : [condition];
}
