export async function timed(work) {
  const start = performance.now();
  const value = await work();
  return { value, ms: performance.now() - start };
}

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1];
}

export const milliseconds = ms => `${ms < 10 ? ms.toFixed(1) : Math.round(ms).toLocaleString('en')} ms`;
export const verdict = (value, target, shown) => `${shown(target)}: ${value <= target ? 'met' : 'MISSED'}`;

/** As Markdown, ready for docs/performance.md. */
export function printTable(title, rows) {
  const columns = Object.keys(rows[0]);
  const widths = columns.map(column => Math.max(column.length, ...rows.map(row => `${row[column]}`.length)));
  const line = cells => `| ${cells.map((cell, at) => `${cell}`.padEnd(widths[at])).join(' | ')} |`;
  console.log(
    [
      `\n## ${title}\n`,
      line(columns),
      line(widths.map(width => '-'.repeat(width))),
      ...rows.map(row => line(Object.values(row))),
    ].join('\n'),
  );
}

/** The pool of a scenario of the thesis, on a buffer with four states. In scenarios 3 and 4 it may drop its datum. */
export function scenario(number, copies) {
  return `#include "symmetry"
CONST k = ${copies};
MODULE Cell {
  in: put;
  out: take;
  var: Data datum := 0;
  var: Bool full := false;
  !full -[{put}]-> full := true & datum := #put;
  full -[{take} & #take == datum]-> full := false;
  ${number > 2 ? 'full -[epsilon]-> full := false;' : ''}
}
ALIAS main = sym_scenario_${number}<k, Cell>;
`;
}
