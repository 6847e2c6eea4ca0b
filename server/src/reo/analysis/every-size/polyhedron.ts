import { OutOfBudget, type Budget } from '../../../core/budget.js';

/** A linear form: a constant, then a factor for each variable. It never ends in 0, so the form 0 is the empty row. */
export type Row = readonly number[];

export const constantRow = (value: number): Row => (value === 0 ? [] : [value]);

export function variableRow(variable: number): Row {
  const row = new Array<number>(variable + 1).fill(0);
  row.push(1);
  return row;
}

export function combination(a: Row, aFactor: number, b: Row = [], bFactor: number = 0): Row {
  const row: number[] = [];
  for (let at = 0; at < a.length || at < b.length; at++) {
    const first = at < a.length ? a[at] * aFactor : 0;
    const second = at < b.length ? b[at] * bFactor : 0;
    if (Math.abs(first) + Math.abs(second) > Number.MAX_SAFE_INTEGER)
      throw new OutOfBudget('the limit of exact arithmetic was reached');
    row.push(first + second + 0);
  }
  while (row.length > 0 && row[row.length - 1] === 0) row.pop();
  return row;
}

/** The form with other forms put in for its variables. */
export function composition(row: Row, values: readonly Row[]): Row {
  let result = constantRow(row[0] ?? 0);
  for (let at = 1; at < row.length; at++) if (row[at] !== 0) result = combination(result, 1, values[at - 1], row[at]);
  return result;
}

/**
 * The integer points that meet some linear equations and inequalities. An operation gives none only if there surely
 * is no such point. One that it does give may still be empty.
 */
export class Polyhedron {
  private constructor(
    private readonly budget: Budget,
    /** Each is 0. Its last variable occurs in no later equation, and in no inequality. */
    private readonly equations: readonly Row[],
    /** Each is at least 0. */
    private readonly inequalities: readonly Row[],
  ) {}

  static everything(budget: Budget): Polyhedron {
    return new Polyhedron(budget, [], []);
  }

  whereNonNegative(rows: readonly Row[]): Polyhedron | undefined {
    const inequalities = strengthened(
      this.inequalities,
      rows.map(row => this.reduced(row)),
    );
    if (inequalities === this.inequalities) return this;
    return inequalities && mayBeFeasible(inequalities, this.budget)
      ? new Polyhedron(this.budget, this.equations, inequalities)
      : undefined;
  }

  whereZero(row: Row): Polyhedron | undefined {
    const reduced = this.reduced(row);
    if (reduced.length === 0) return this;
    if (reduced.length === 1 || reduced[0] % divisorOf(reduced, 1) !== 0) return undefined;
    return new Polyhedron(this.budget, [...this.equations, lowestTerms(reduced)], []).whereNonNegative(
      this.inequalities,
    );
  }

  /** The value of the form, if the equations fix it. */
  valueOf(row: Row): number | undefined {
    let [rest, scale] = [row, 1];
    this.budget.tick();
    for (const equation of this.equations) {
      if (rest[equation.length - 1]) scale *= Math.abs(equation[equation.length - 1]);
      rest = eliminated(rest, equation);
    }
    const value = (rest[0] ?? 0) / scale;
    return rest.length <= 1 && Number.isSafeInteger(scale) && (rest[0] ?? 0) % scale === 0 ? value : undefined;
  }

  /**
   * A basis of those combinations of the rows that are 0 all over this polyhedron, once `values` are put in for their
   * variables. So it joins an affine space with the image of this one, as in Karr's analysis.
   */
  vanishing(rows: readonly Row[], values: readonly Row[]): readonly Row[] {
    const images = rows.map(row => composition(row, values));
    if (images.every(image => this.reduced(image).length === 0)) return rows;
    // Each row is carried in front of its image, which Gaussian elimination clears from the back.
    const width = values.length + 1;
    const paired = (row: Row, image: Row): Row =>
      image.length === 0 ? row : [...row, ...new Array<number>(width - row.length).fill(0), ...image];
    const pivots = this.equations.map(equation => paired([], equation));
    const kept: Row[] = [];
    rows.forEach((row, at) => {
      this.budget.tick(pivots.length);
      const rest = pivots.reduce((sofar, pivot) => lowestTerms(eliminated(sofar, pivot)), paired(row, images[at]));
      (rest.length <= width ? kept : pivots).push(rest);
    });
    return kept;
  }

  /** A positive multiple of the form, without the variables that the equations determine. */
  private reduced(row: Row): Row {
    this.budget.tick();
    let rest = row;
    for (const equation of this.equations) rest = eliminated(rest, equation);
    return rest;
  }
}

/** Fourier–Motzkin elimination. */
function mayBeFeasible(inequalities: readonly Row[], budget: Budget): boolean {
  let rows: readonly Row[] | undefined = inequalities;
  while (rows && rows.length > 1) {
    const at = cheapestColumn(rows);
    const [lower, upper, others]: Row[][] = [[], [], []];
    for (const row of rows) (!row[at] ? others : row[at] > 0 ? lower : upper).push(row);
    budget.tick(1 + ((rows.length * (1 + lower.length * upper.length)) >> 2));
    const implied: Row[] = [];
    for (const a of lower) for (const b of upper) implied.push(combination(a, -b[at], b, a[at]));
    rows = strengthened(others, implied);
  }
  return rows !== undefined;
}

/** That of the variable whose elimination adds the fewest rows. */
function cheapestColumn(rows: readonly Row[]): number {
  let [best, leastGrowth, width] = [0, Infinity, 0];
  for (const row of rows) width = Math.max(width, row.length);
  for (let at = 1; at < width; at++) {
    let [lower, upper] = [0, 0];
    for (const row of rows) {
      if (at >= row.length) continue;
      if (row[at] > 0) lower++;
      else if (row[at] < 0) upper++;
    }
    const growth = lower * upper - lower - upper;
    if (lower + upper > 0 && growth < leastGrowth) [best, leastGrowth] = [at, growth];
  }
  return best;
}

/** The same list if the further inequalities plainly add nothing, and none if one of them is plainly false. */
function strengthened(inequalities: readonly Row[], further: readonly Row[]): readonly Row[] | undefined {
  let rows = inequalities;
  for (const given of further) {
    if (given.length === 1 && given[0] < 0) return undefined;
    if (given.length <= 1) continue;
    // Between integers the constant may be rounded down.
    const divisor = divisorOf(given, 1);
    const row = divisor === 1 ? given : given.map(entry => Math.floor(entry / divisor));
    const parallel = rows.findIndex(
      other => other.length === row.length && other.every((entry, at) => at === 0 || entry === row[at]),
    );
    if (parallel < 0) rows = [...rows, row];
    else if (row[0] < rows[parallel][0]) rows = rows.with(parallel, row);
  }
  return rows;
}

/** A positive multiple of the row, less the multiple of the pivot that clears the pivot's last place. */
function eliminated(row: Row, pivot: Row): Row {
  const at = pivot.length - 1;
  if (at >= row.length || row[at] === 0) return row;
  return combination(row, Math.abs(pivot[at]), pivot, -row[at] * Math.sign(pivot[at]));
}

function lowestTerms(row: Row): Row {
  const divisor = divisorOf(row, 0);
  return divisor > 1 ? row.map(entry => entry / divisor) : row;
}

/** The greatest common divisor of the entries from `first` on. */
function divisorOf(row: Row, first: number): number {
  let divisor = 0;
  for (let at = first; at < row.length && divisor !== 1; at++) {
    for (let other = Math.abs(row[at]); other !== 0;) [divisor, other] = [other, divisor % other];
  }
  return divisor;
}
