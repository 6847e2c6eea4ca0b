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
  isCondition,
  isFalse,
  not,
  or,
  plus,
  termKey,
  times,
  variable,
  variablesOf,
  type Term,
} from '../values/terms.js';
import { asTerm, atom, formulaOf, junction, observablesIn, type Formula } from '../verification/formula.js';
import type { Observations } from '../verification/observations.js';
import { mapOperands, withVariables } from '../values/rewriting.js';
import { joinedParts } from './joined-operators.js';

/** A term, with a hole for each copy that it names. */
interface Pattern {
  readonly whole: Term;
  /** Equal for terms that differ only in their copies. */
  readonly shape: string;
  /** The copy in each hole. */
  readonly copies: readonly number[];
  /** By observable: the hole that it reads, and what it reads there. */
  readonly reads: ReadonlyMap<number, { readonly hole: number; readonly term: Term }>;
}

/** The copies in which some terms have these values. */
interface Kind {
  readonly values: ReadonlyMap<string, number>;
  readonly condition: Term;
  readonly count: Term;
}

/** What the reduced model can say. */
export interface Vocabulary {
  /** Whether the observable can be left as it is. */
  readonly isWritable: (observable: number) => boolean;
  /** A writable term for how many of the tuples meet the conditions, place by place. */
  readonly countTuples: (tuples: readonly (readonly number[])[], conditions: readonly Term[]) => Term | undefined;
}

/** A kind for each hole of a family, and what is left of its term with such copies. */
interface Case {
  readonly kinds: readonly Kind[];
  readonly rest: Term;
}

const MOST_CASES = 4096;

export class CountingForm {
  constructor(
    private readonly observations: Observations,
    private readonly vocabulary: Vocabulary,
    private readonly netlist: Netlist,
    private readonly budget: Budget,
  ) {}

  /** An equivalent formula, which reads only writable observables if this can be done. */
  of(formula: Formula): Formula {
    if (observablesIn(formula).every(this.vocabulary.isWritable)) return formula;
    const term = asTerm(formula);
    if (term) return atom(this.term(term));
    const { kind, operands } = formula;
    if (kind !== 'and' && kind !== 'or')
      return formulaOf(kind as Exclude<Formula['kind'], 'atom'>, ...operands.map(operand => this.of(operand)));
    return junction(
      kind,
      joinedParts(kind, formula).map(part => this.of(part)),
    );
  }

  private term(term: Term): Term {
    if (this.isDone(term)) return term;
    if (term.operation === 'and') return this.conjunction(term.operands);
    if (term.operation === 'or') return opposite(this.conjunction(term.operands.map(opposite)));
    if (term.operation === 'sum') return this.sum(term.operands);
    return mapOperands(term, operand => this.term(operand));
  }

  private isDone(term: Term): boolean {
    return [...variablesOf(term)].every(this.vocabulary.isWritable);
  }

  private conjunction(conditions: readonly Term[]): Term {
    this.budget.tick(conditions.length);
    const all = conditions.flatMap(conjunctsIn);
    const { count, others } = this.observations.gather(all.filter(part => !this.isDone(part)).map(opposite));
    return and([
      ...all.filter(part => this.isDone(part)),
      equal(count, FALSE),
      ...this.familiesOf(others.map(opposite)).flatMap(
        family =>
          this.forAllChoices(family) ??
          this.tallies(family)?.map(({ count, rest }) => or([equal(count, FALSE), rest])) ??
          family.map(({ whole }) => this.term(whole)),
      ),
    ]);
  }

  private sum(terms: readonly Term[]): Term {
    return plus([
      ...terms.filter(term => this.isDone(term)),
      ...this.familiesOf(terms.filter(term => !this.isDone(term))).flatMap(
        family =>
          this.tallies(family)
            ?.filter(({ rest }) => !isFalse(rest))
            .map(({ count, rest }) => times(count, rest)) ?? family.map(({ whole }) => this.term(whole)),
      ),
    ]);
  }

  private familiesOf(terms: readonly Term[]): Pattern[][] {
    return [
      ...groupBy(
        terms.map(term => this.patternOf(term)),
        ({ shape }) => shape,
      ).values(),
    ];
  }

  private patternOf(whole: Term): Pattern {
    const holes = new Numbering<number>();
    const copies: number[] = [];
    const reads = new Map<number, { hole: number; term: Term }>();
    for (const number of variablesOf(whole)) {
      const observable = this.observations.all[number];
      if (this.vocabulary.isWritable(number) || observable.kind !== 'sum' || observable.summands.size !== 1) continue;
      const [[copy, term]] = observable.summands;
      copies[holes.of(copy)] = copy;
      reads.set(number, { hole: holes.of(copy), term });
    }
    const places = [...reads.keys()];
    const outline = withVariables(whole, read =>
      reads.has(read.value) ? variable(-1 - places.indexOf(read.value), 0) : read,
    );
    const contents = [...reads.values()].map(
      ({ hole, term }) => `${hole} ${this.moduleOf(copies[hole])} ${termKey(term)}`,
    );
    return { whole, copies, reads, shape: `${termKey(outline)} ${contents.join()}` };
  }

  private moduleOf(instance: number): string {
    const { prototype, scalars } = this.netlist.instances[instance].component;
    return `${prototype?.declaration.id}/${scalars.length}`;
  }

  /**
   * If the family has a condition for every way to fill its holes with different copies, it holds just if no copies
   * are in states that would break it. None if it leaves a way out, or if those copies cannot be counted.
   */
  private forAllChoices(family: readonly Pattern[]): Term | undefined {
    const sorts = sortsOf(family);
    const cases = this.casesOf(family, sorts);
    if (!cases?.every(({ kinds }) => kinds.every(({ count }) => this.isDone(count)))) return undefined;

    // A condition that reads two copies alike need not be stated in both orders.
    const isSymmetric =
      sorts.length === 2 &&
      sorts[0] === sorts[1] &&
      cases.every(({ kinds, rest }) => termKey(rest) === termKey(restOf(family[0], kinds.toReversed())));
    const stated = new Set(
      family.flatMap(({ copies }) => [copies, ...(isSymmetric ? [copies.toReversed()] : [])].map(String)),
    );
    const ways = sorts.reduce(
      (count, sort, hole) => count * (sort.length - sorts.slice(0, hole).filter(other => other === sort).length),
      1,
    );
    if (stated.size !== ways) return undefined;

    const clauses = cases.map(({ kinds, rest }) =>
      or([
        ...[...groupBy(kinds, kind => kind)].map(([{ count }, { length }]) => atMost(count, constant(length - 1))),
        rest,
      ]),
    );
    return and([...new Map(clauses.map(clause => [termKey(clause), clause])).values()]);
  }

  /** For each case, how many members of the family are in it. That serves the instances that share a block. */
  private tallies(family: readonly Pattern[]): { count: Term; rest: Term }[] | undefined {
    const tuples = family.map(({ copies }) => copies);
    const tallies = [];
    for (const { kinds, rest } of this.casesOf(family, sortsOf(family)) ?? []) {
      this.budget.tick(tuples.length);
      const count = this.vocabulary.countTuples(
        tuples,
        kinds.map(({ condition }) => condition),
      );
      if (!count) return undefined;
      tallies.push({ count, rest });
    }
    return tallies.length > 0 ? tallies : undefined;
  }

  /** None if the family has no hole, or too many cases. */
  private casesOf([first]: readonly Pattern[], sorts: readonly (readonly number[])[]): Case[] | undefined {
    const kindsBySort = new Map(
      unique(sorts).map(sort => {
        const terms = [...first.reads.values()].filter(({ hole }) => sorts[hole] === sort).map(({ term }) => term);
        return [sort, this.kindsOf(sort, terms)];
      }),
    );
    const caseCount = sorts.reduce((count, sort) => count * (kindsBySort.get(sort)?.length ?? Infinity), 1);
    if (sorts.length === 0 || !(caseCount <= MOST_CASES)) return undefined;
    return sorts
      .reduce<Kind[][]>(
        (sofar, sort) => sofar.flatMap(kinds => kindsBySort.get(sort)!.map(kind => [...kinds, kind])),
        [[]],
      )
      .map(kinds => ({ kinds, rest: restOf(first, kinds) }));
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
        condition: isOfKind,
        count: this.observations.termFor(
          { kind: 'sum', summands: new Map(copies.map(copy => [copy, isOfKind])) },
          copies.length,
        ),
      };
    });
  }
}

function restOf({ whole, reads }: Pattern, kinds: readonly Kind[]): Term {
  return withVariables(whole, read => {
    const place = reads.get(read.value);
    return place ? constant(kinds[place.hole].values.get(termKey(place.term))!) : read;
  });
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
  return term.operation === 'not' && isCondition(term.operands[0]) ? term.operands[0] : not(term);
}

function conjunctsIn(term: Term): Term[] {
  if (term.operation === 'and') return term.operands.flatMap(conjunctsIn);
  const [inner] = term.operation === 'not' ? term.operands : [];
  if (inner?.operation === 'or') return inner.operands.map(opposite).flatMap(conjunctsIn);
  return inner?.operation === 'not' ? conjunctsIn(inner.operands[0]) : [term];
}
