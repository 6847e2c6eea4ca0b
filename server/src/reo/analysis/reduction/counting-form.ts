// A formula that says the same of every copy, or of every pair of copies, can say it by counting them. Each rewriting
// here is an equivalence of logic, and assumes no symmetry.
import type { Budget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, Numbering, range, unique } from '../../../core/collections.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import {
  and,
  atMost,
  constant,
  equal,
  FALSE,
  isTrue,
  not,
  or,
  termKey,
  TRUE,
  variable,
  variablesOf,
  type Term,
} from '../values/terms.js';
import { asTerm, atom, formulaOf, junction, negation, observablesIn, type Formula } from '../verification/formula.js';
import type { Observations } from '../verification/observations.js';
import { folded, mapOperands } from './folding.js';

type Junction = 'and' | 'or';

/** A condition, with a hole for each copy that it names. */
interface Pattern {
  readonly condition: Term;
  /** Equal for conditions that differ only in their copies. */
  readonly shape: string;
  /** The copy in each hole. */
  readonly copies: readonly number[];
  /** By observable: the hole that it reads, and what it reads there. */
  readonly reads: ReadonlyMap<number, { readonly hole: number; readonly term: Term }>;
}

/** The copies in which some terms have these values. */
interface Kind {
  readonly values: ReadonlyMap<string, number>;
  readonly count: Term;
}

const MOST_CASES = 4096;

export class CountingForm {
  /** `isWritable` says of an observable whether it can be left as it is. */
  constructor(
    private readonly observations: Observations,
    private readonly isWritable: (observable: number) => boolean,
    private readonly netlist: Netlist,
    private readonly budget: Budget,
  ) {}

  /** An equivalent formula, which reads only writable observables if this can be done. */
  of(formula: Formula): Formula {
    if (observablesIn(formula).every(this.isWritable)) return formula;
    const term = asTerm(formula);
    if (term) return atom(this.term(term));
    const { kind, operands } = formula;
    if (kind !== 'and' && kind !== 'or')
      return formulaOf(kind as Exclude<Formula['kind'], 'atom'>, ...operands.map(operand => this.of(operand)));
    const parts = flattened(kind, formula).map(part => outerOperator(kind, part));
    const groups = [...groupBy(parts, ({ key }) => key).values()];
    return junction(
      kind,
      groups.map(group => this.of(group[0].wrap(group.map(({ inner }) => inner)))),
    );
  }

  private term(term: Term): Term {
    if (this.isDone(term)) return term;
    if (term.operation === 'and') return this.conjunction(term.operands);
    if (term.operation === 'or') return opposite(this.conjunction(term.operands.map(opposite)));
    return mapOperands(term, operand => this.term(operand));
  }

  private isDone(term: Term): boolean {
    return [...variablesOf(term)].every(this.isWritable);
  }

  private conjunction(conditions: readonly Term[]): Term {
    this.budget.tick(conditions.length);
    const all = conditions.flatMap(conjunctsIn);
    const { count, others } = this.observations.gather(all.filter(part => !this.isDone(part)).map(opposite));
    const patterns = others.map(violation => this.patternOf(opposite(violation)));
    const families = [...groupBy(patterns, ({ shape }) => shape).values()];
    return and([
      ...all.filter(part => this.isDone(part)),
      equal(count, FALSE),
      ...families.flatMap(family => this.counted(family) ?? family.map(({ condition }) => this.term(condition))),
    ]);
  }

  private patternOf(condition: Term): Pattern {
    const holes = new Numbering<number>();
    const copies: number[] = [];
    const reads = new Map<number, { hole: number; term: Term }>();
    for (const number of variablesOf(condition)) {
      const observable = this.observations.all[number];
      if (this.isWritable(number) || observable.kind !== 'sum' || observable.summands.size !== 1) continue;
      const [[copy, term]] = observable.summands;
      copies[holes.of(copy)] = copy;
      reads.set(number, { hole: holes.of(copy), term });
    }
    const places = [...reads.keys()];
    const outline = folded(condition, read =>
      reads.has(read.value) ? variable(-1 - places.indexOf(read.value), 0) : read,
    );
    const contents = [...reads.values()].map(
      ({ hole, term }) => `${hole} ${this.moduleOf(copies[hole])} ${termKey(term)}`,
    );
    return { condition, copies, reads, shape: `${termKey(outline)} ${contents.join()}` };
  }

  private moduleOf(instance: number): string {
    const { prototype, scalars } = this.netlist.instances[instance].component;
    return `${prototype?.declaration.id}/${scalars.length}`;
  }

  /**
   * If the family has a condition for every way to fill its holes with different copies, it holds just if no copies
   * are in states that would break it. None if it leaves a way out.
   */
  private counted(family: readonly Pattern[]): Term | undefined {
    const [{ condition, reads, copies: holes }] = family;
    if (holes.length === 0) return undefined;
    const sorts = sortsOf(family);
    const kinds = new Map(
      unique(sorts).map(sort => {
        const terms = [...reads.values()].filter(({ hole }) => sorts[hole] === sort).map(({ term }) => term);
        return [sort, this.kindsOf(sort, terms)];
      }),
    );
    if (sorts.reduce((cases, sort) => cases * (kinds.get(sort)?.length ?? Infinity), 1) > MOST_CASES) return undefined;
    const cases = sorts.reduce<Kind[][]>(
      (sofar, sort) => sofar.flatMap(chosen => kinds.get(sort)!.map(kind => [...chosen, kind])),
      [[]],
    );
    const remainderIn = (chosen: readonly Kind[]): Term =>
      folded(condition, read => {
        const place = reads.get(read.value);
        return place ? constant(chosen[place.hole].values.get(termKey(place.term))!) : read;
      });

    // A condition that reads two copies alike need not be stated in both orders.
    const isSymmetric =
      holes.length === 2 &&
      sorts[0] === sorts[1] &&
      cases.every(chosen => termKey(remainderIn(chosen)) === termKey(remainderIn(chosen.toReversed())));
    const stated = new Set(
      family.flatMap(({ copies }) => [copies, ...(isSymmetric ? [copies.toReversed()] : [])].map(String)),
    );
    const ways = sorts.reduce(
      (count, sort, hole) => count * (sort.length - sorts.slice(0, hole).filter(other => other === sort).length),
      1,
    );
    if (stated.size !== ways) return undefined;

    const clauses = cases.map(chosen =>
      or([
        ...[...groupBy(chosen, kind => kind)].map(([{ count }, { length }]) => atMost(count, constant(length - 1))),
        remainderIn(chosen),
      ]),
    );
    return and([...new Map(clauses.map(clause => [termKey(clause), clause])).values()]);
  }

  /** None if the states of a copy cannot be listed. */
  private kindsOf(copies: readonly number[], terms: readonly Term[]): Kind[] | undefined {
    const found = new Map<string, number[]>();
    for (const component of unique(copies.map(copy => this.netlist.instances[copy].component))) {
      const { isTabulated, automaton } = behaviourOf(component, this.budget);
      if (!isTabulated) return undefined;
      for (const state of range(automaton.stateCount)) {
        const values = terms.map(term => automaton.valueOf(term, state));
        found.set(values.join(), values);
      }
    }
    if (found.size > MOST_CASES) return undefined;
    return [...found.values()].map(values => {
      this.budget.tick(copies.length);
      const isOfKind = and(terms.map((term, at) => equal(term, constant(values[at]))));
      return {
        values: new Map(terms.map((term, at) => [termKey(term), values[at]])),
        count: this.observations.termFor(
          { kind: 'sum', summands: new Map(copies.map(copy => [copy, isOfKind])) },
          copies.length,
        ),
      };
    });
  }
}

/** For each hole, the copies that it ranges over. Holes that share a copy share one list. */
function sortsOf(family: readonly Pattern[]): number[][] {
  const holes = range(family[0].copies.length);
  const linked = new DisjointSets(holes.length);
  const firstHoles = new Map<number, number>();
  for (const { copies } of family)
    for (const hole of holes)
      linked.union(
        hole,
        getOrAdd(firstHoles, copies[hole], () => hole),
      );
  const sorts = groupBy([...firstHoles.keys()], copy => linked.find(firstHoles.get(copy)!));
  return holes.map(hole => sorts.get(linked.find(hole))!);
}

/** As a condition only: a double negation of a number is not that number. */
function opposite(term: Term): Term {
  const isNegatedCondition =
    term.operation === 'not' && ['not', 'and', 'or', 'equal', 'atMost'].includes(term.operands[0].operation);
  return isNegatedCondition ? term.operands[0] : not(term);
}

function conjunctsIn(term: Term): Term[] {
  if (term.operation === 'and') return term.operands.flatMap(conjunctsIn);
  const [inner] = term.operation === 'not' ? term.operands : [];
  if (inner?.operation === 'or') return inner.operands.map(opposite).flatMap(conjunctsIn);
  return inner?.operation === 'not' ? conjunctsIn(inner.operands[0]) : [term];
}

function flattened(kind: Junction, formula: Formula): Formula[] {
  return formula.kind === kind ? formula.operands.flatMap(operand => flattened(kind, operand)) : [formula];
}

/** A formula as an operator around the rest. Formulas with one key can be joined inside it, by `wrap`. */
interface Outer {
  readonly key: string | Formula;
  readonly inner: Formula;
  readonly wrap: (inners: readonly Formula[]) => Formula;
}

/** `G p & G q` is `G (p & q)`, and `F p | F q` is `F (p | q)`. The same holds under A and E in turn, and for X. */
function outerOperator(kind: Junction, formula: Formula): Outer {
  const [first, second] = formula.operands;
  const alone: Outer = { key: formula, inner: formula, wrap: ([only]) => only };
  const around = (key: string, outer: Outer, wrap: (inner: Formula) => Formula): Outer =>
    typeof outer.key === 'string'
      ? { key: `${key} ${outer.key}`, inner: outer.inner, wrap: inners => wrap(outer.wrap(inners)) }
      : alone;
  const joined = (inner: Formula): Outer => ({ key: '', inner, wrap: inners => junction(kind, inners) });
  if (asTerm(formula)) return joined(formula);
  if (formula.kind === 'not') return around('not', outerOperator(kind === 'and' ? 'or' : 'and', first), negation);
  if (formula.kind === 'X') return around('X', joined(first), inner => formulaOf('X', inner));
  if (kind === 'and' && formula.kind === 'G') return around('G', joined(first), inner => formulaOf('G', inner));
  if (kind === 'and' && formula.kind === 'A')
    return around('A', outerOperator(kind, first), inner => formulaOf('A', inner));
  if (kind === 'or' && formula.kind === 'E')
    return around('E', outerOperator(kind, first), inner => formulaOf('E', inner));
  const isEventually = formula.kind === 'U' && first.kind === 'atom' && isTrue(first.term);
  return kind === 'or' && isEventually
    ? around('F', joined(second), inner => formulaOf('U', atom(TRUE), inner))
    : alone;
}
