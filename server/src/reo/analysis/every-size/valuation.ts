import { range } from '../../../core/collections.js';
import { floorQuotient, floorRemainder, type Term } from '../values/terms.js';
import { combination, constantRow, variableRow, type Polyhedron, type Row } from './polyhedron.js';

/** Within the region, a term has this value. */
export interface Case {
  readonly value: Row;
  readonly region: Polyhedron;
}

const ONE = constantRow(1);
const difference = (a: Row, b: Row): Row => combination(a, 1, b, -1);
/** It is at least 0 just if a > b. */
const excess = (a: Row, b: Row): Row => difference(difference(a, b), ONE);

/**
 * Gives the variables of terms linear forms as values, and evaluates a term by cutting a region into cases in which
 * it is linear. A variable beyond those with a value stands for some natural number, and what is not linear for some
 * integer. So the cases cover every value that the term can have, and perhaps more.
 */
export class Valuation {
  private readonly naturals = new Map<number, Row>();

  private constructor(
    readonly values: readonly Row[],
    /** Makes a variable that no region and no value has yet. */
    private readonly fresh: () => Row,
  ) {}

  /** Each variable stands for itself. */
  static identity(dimension: number): Valuation {
    let count = dimension;
    return new Valuation(range(dimension).map(variableRow), () => variableRow(count++));
  }

  /** One whose natural numbers have nothing to do with those of this one. */
  apart(values: readonly Row[] = this.values): Valuation {
    return new Valuation(values, this.fresh);
  }

  where(condition: Term, region: Polyhedron): Polyhedron[] {
    return this.split(condition, region)[1];
  }

  cases(term: Term, region: Polyhedron): Case[] {
    const { operation, operands } = term;
    switch (operation) {
      case 'constant':
        return [{ value: constantRow(term.value), region }];
      case 'variable':
        return this.variable(term.value, region);
      case 'negate':
        return this.cases(operands[0], region).map(own => ({ ...own, value: combination(own.value, -1) }));
      case 'sum':
        return this.fold(operands, region, (a, b, own) => [{ value: combination(a, 1, b, 1), region: own }]);
      case 'least':
        return this.fold(operands, region, (a, b, own) => [
          ...casesIn(own.whereNonNegative([difference(b, a)]), a),
          ...casesIn(own.whereNonNegative([excess(a, b)]), b),
        ]);
      case 'times':
        return this.fold(operands, region, (a, b, own) => [{ value: this.product(a, b, own), region: own }]);
      case 'quotient':
      case 'remainder':
        return this.fold(operands, region, (a, b, own) => this.division(operation, a, b, own));
      case 'select':
        return this.cases(operands[0], region).flatMap(index => this.selection(index, operands.slice(1)));
      default:
        return this.split(term, region).flatMap((regions, truth) =>
          regions.map(own => ({ value: constantRow(truth), region: own })),
        );
    }
  }

  /** The regions in which the condition is false, and those in which it is true. */
  private split(condition: Term, region: Polyhedron): [Polyhedron[], Polyhedron[]] {
    const { operation, operands } = condition;
    const parts: [Polyhedron[], Polyhedron[]] = [[], []];
    const add = (truth: boolean, part: Polyhedron | undefined): void => void (part && parts[Number(truth)].push(part));
    if (operation === 'not') {
      const [whereFalse, whereTrue] = this.split(operands[0], region);
      return [whereTrue, whereFalse];
    }
    if (operation === 'and' || operation === 'or') {
      const decisive = Number(operation === 'or');
      let open = [region];
      for (let at = 0; at < operands.length && open.length > 0; at++) {
        const splits = open.map(own => this.split(operands[at], own));
        for (const split of splits) for (const part of split[decisive]) parts[decisive].push(part);
        open = splits.flatMap(split => split[1 - decisive]);
      }
      parts[1 - decisive] = open;
      return parts;
    }
    const isComparison = operation === 'atMost' || operation === 'equal';
    const cases = isComparison
      ? this.fold(operands, region, (a, b, own) => [{ value: difference(b, a), region: own }])
      : this.cases(condition, region);
    for (const { value, region: own } of cases) {
      const negative = own.whereNonNegative([excess([], value)]);
      if (operation === 'atMost') {
        add(false, negative);
        add(true, negative ? own.whereNonNegative([value]) : own);
        continue;
      }
      add(isComparison, own.whereZero(value));
      add(!isComparison, negative);
      add(!isComparison, own.whereNonNegative([excess(value, [])]));
    }
    return parts;
  }

  private variable(number: number, region: Polyhedron): Case[] {
    if (number < this.values.length) return [{ value: this.values[number], region }];
    const value = this.naturals.get(number) ?? this.fresh();
    this.naturals.set(number, value);
    return casesIn(region.whereNonNegative([value]), value);
  }

  private fold(
    operands: readonly Term[],
    region: Polyhedron,
    apply: (a: Row, b: Row, region: Polyhedron) => Case[],
  ): Case[] {
    let cases = this.cases(operands[0], region);
    for (let at = 1; at < operands.length; at++) {
      const next: Case[] = [];
      for (const a of cases)
        for (const b of this.cases(operands[at], a.region)) next.push(...apply(a.value, b.value, b.region));
      cases = next;
    }
    return cases;
  }

  private product(a: Row, b: Row, region: Polyhedron): Row {
    const second = region.valueOf(b);
    if (second !== undefined) return combination(a, second);
    const first = region.valueOf(a);
    return first === undefined ? this.fresh() : combination(b, first);
  }

  private division(operation: 'quotient' | 'remainder', a: Row, b: Row, region: Polyhedron): Case[] {
    const [dividend, divisor] = [region.valueOf(a), region.valueOf(b)];
    if (dividend !== undefined && divisor !== undefined)
      return casesIn(
        region,
        constantRow((operation === 'quotient' ? floorQuotient : floorRemainder)(dividend, divisor)),
      );
    const quotient = this.fresh();
    if (divisor === undefined || divisor <= 0) return casesIn(region, quotient);
    const remainder = combination(a, 1, quotient, -divisor);
    return casesIn(
      region.whereNonNegative([remainder, excess(constantRow(divisor), remainder)]),
      operation === 'quotient' ? quotient : remainder,
    );
  }

  private selection({ value: index, region }: Case, options: readonly Term[]): Case[] {
    return [
      ...casesIn(region.whereNonNegative([excess([], index)]), []),
      ...casesIn(region.whereNonNegative([difference(index, constantRow(options.length))]), []),
      ...options.flatMap((option, at) => {
        const own = region.whereZero(difference(index, constantRow(at)));
        return own ? this.cases(option, own) : [];
      }),
    ];
  }
}

function casesIn(region: Polyhedron | undefined, value: Row): Case[] {
  return region ? [{ value, region }] : [];
}
