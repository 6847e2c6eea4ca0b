// Linear statements that all samples meet. They are guesses until they are decided.
import type { Budget } from '../../../core/budget.js';
import { range, sum } from '../../../core/collections.js';
import { isCount, type Counter, type Sample } from './samples.js';

/** As conditions of the property language. `sizeName` is none if there is just one circuit. */
export function conjectures(
  counters: readonly Counter[],
  samples: readonly Sample[],
  sizeName: string | undefined,
  budget: Budget,
): string[] {
  const names = ['', sizeName ?? '', ...counters.map(({ text }) => text)];
  const rows = samples.flatMap(({ size, rows }) =>
    rows.map(row => [1, sizeName === undefined ? 0 : size, ...row].map(BigInt)),
  );
  const equations = nullSpace(rows, names.length, budget).filter(factors =>
    factors.slice(2).some(factor => factor !== 0n),
  );
  return [
    ...shortened(equations, budget).map(factors => equationText(factors, names)),
    ...bounds(counters, samples, budget),
  ];
}

/** Gauss-Jordan elimination on integers. Each vector ties one column to earlier ones, and is positive there. */
function nullSpace(rows: readonly bigint[][], width: number, budget: Budget): bigint[][] {
  const pivots = new Map<number, bigint[]>();
  for (const given of rows) {
    budget.tick(width * pivots.size);
    const row = [...pivots].reduce((own, [column, by]) => cleared(own, column, by), given);
    const column = row.findIndex(entry => entry !== 0n);
    if (column < 0) continue;
    for (const [other, own] of pivots) pivots.set(other, cleared(own, column, row));
    pivots.set(column, row);
  }
  const scale = [...pivots].reduce((product, [column, row]) => product * magnitude(row[column]), 1n);
  return range(width)
    .filter(free => !pivots.has(free))
    .map(free =>
      reduced(
        range(width).map(column => {
          const row = pivots.get(column);
          return row ? (-row[free] * scale) / row[column] : column === free ? scale : 0n;
        }),
      ),
    );
}

function cleared(row: bigint[], column: number, by: bigint[]): bigint[] {
  return row[column] === 0n ? row : reduced(row.map((entry, at) => entry * by[column] - by[at] * row[column]));
}

/** The same equations, each combined with others for as long as that leaves it fewer terms. */
function shortened(equations: readonly bigint[][], budget: Budget): bigint[][] {
  const length = (row: bigint[]): number => row.filter(entry => entry !== 0n).length;
  const rows = [...equations];
  for (let at = rows.length - 1; at >= 0;) {
    budget.tick(rows.length * rows[at].length);
    const shorter = rows
      .toSpliced(at, 1)
      .flatMap(other => other.flatMap((entry, column) => (entry === 0n ? [] : [cleared(rows[at], column, other)])))
      .find(row => length(row) < length(rows[at]));
    if (shorter) rows[at] = shorter;
    else at--;
  }
  return rows;
}

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function reduced(row: bigint[]): bigint[] {
  const gcd = (a: bigint, b: bigint): bigint => (b === 0n ? a : gcd(b, a % b));
  const divisor = row.map(magnitude).reduce(gcd);
  return divisor === 0n ? row : row.map(entry => entry / divisor);
}

function equationText(factors: readonly bigint[], names: readonly string[]): string {
  const order = [...range(names.length).slice(2), 1, 0];
  const first = factors[order.find(at => factors[at] !== 0n)!];
  const side = (sign: bigint): string =>
    order
      .filter(at => factors[at] * sign > 0n)
      .map(at =>
        at === 0
          ? `${magnitude(factors[at])}`
          : magnitude(factors[at]) === 1n
            ? names[at]
            : `${magnitude(factors[at])} * ${names[at]}`,
      )
      .join(' + ') || '0';
  return `${side(first)} == ${side(-first)}`;
}

/** Upper bounds on one count, or on the sum of two, that the largest sample did not raise. */
function bounds(counters: readonly Counter[], samples: readonly Sample[], budget: Budget): string[] {
  const boundOf = (...columns: number[]): number | undefined => {
    const highest = samples.map(({ rows }) => {
      budget.tick(rows.length);
      return rows.reduce((most, row) => Math.max(most, sum(columns.map(at => row[at]))), 0);
    });
    const bound = Math.max(...highest);
    return highest.length === 1 || highest.slice(0, -1).includes(bound) ? bound : undefined;
  };
  // A count that stays at 0 has its equation.
  const bounded = range(counters.length).filter(at => isCount(counters[at]) && boundOf(at));
  const pairs = bounded
    .flatMap(a => bounded.filter(b => a < b).map(b => [a, b]))
    .filter(([a, b]) => {
      const isConstant = new Set(samples.flatMap(({ rows }) => rows.map(row => row[a] + row[b]))).size === 1;
      return !isConstant && (boundOf(a, b) ?? Infinity) < boundOf(a)! + boundOf(b)!;
    });
  const singles = bounded.filter(
    at =>
      boundOf(at)! < counters[at].members && !pairs.some(pair => pair.includes(at) && boundOf(...pair) === boundOf(at)),
  );
  return [...singles.map(at => [at]), ...pairs].map(
    columns => `${columns.map(at => counters[at].text).join(' + ')} <= ${boundOf(...columns)}`,
  );
}
