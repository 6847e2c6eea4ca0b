// A classification as JSON fields, and as lines for people.
import { groupBy, range } from '../core/collections.js';
import type { Json } from '../core/formalism.js';
import type { Row } from '../core/sections.js';
import { counted, formatCount, listed, namesInBrief } from '../core/wording.js';
import { classTable, type ClassRow } from './class-table.js';
import type { Classification } from './classification.js';
import { countsInWords } from './count-words.js';
import { evaluatorOf, type Input } from './finite-function.js';
import { rotationClassCount, tallyCount } from './rotation-classes.js';

const MOST_ROWS = 64;
/** A row holds a count for each value. */
const MOST_VALUES_IN_A_TABLE = 256;

const KINDS = {
  constant: 'constant',
  total: 'totally symmetric',
  rotation: 'symmetric under rotation, but not totally',
  neither: 'neither totally symmetric nor symmetric under rotation, in any order',
};

export interface Description {
  readonly fields: { readonly [field: string]: Json };
  readonly summary: readonly Row[];
  readonly details?: string;
}

/** `noun` says what the inputs are, and `sentence` puts a result beside the counts that give it, or leaves it unsaid. */
export function describeClassification(
  found: Classification,
  noun: string,
  sentence: (result: string, counts: string) => string | undefined,
): Description {
  const { subject, kind, inputs, ignored, isMirrored, byCount } = found;
  const names = (some: readonly Input[]): string[] => some.map(({ name }) => name);
  const words = kind === 'constant' ? `always ${evaluatorOf(subject, [])([])}` : byCount && inWords(byCount, sentence);
  const summary: Row[] = [[`over ${counted(inputs.length, noun)}`, KINDS[kind]]];
  if (words) summary.push(['  function', words]);
  if (kind === 'rotation')
    summary.push(
      ['  ring', namesInBrief(names(inputs)).join(', ')],
      ['  mirroring', isMirrored ? 'keeps it too' : 'changes it, so the direction of this ring matters'],
    );
  else if (inputs.length > 0) summary.push([`  ${noun}s`, listed(namesInBrief(names(inputs)))]);
  if (ignored.length > 0) summary.push(['  no effect', listed(namesInBrief(names(ignored)))]);
  const fields = {
    kind,
    inputs: names(inputs),
    ignored: names(ignored),
    mirror: isMirrored ?? null,
    words: words ?? null,
    byCount: byCount ?? null,
    classes: null,
    table: null,
  };
  if (kind === 'constant' || kind === 'neither' || byCount) return { fields, summary };
  const classes = describeClasses(found);
  return { ...classes, fields: { ...fields, ...classes.fields }, summary: [...summary, ...classes.summary] };
}

function inWords(byCount: readonly string[], sentence: (result: string, counts: string) => string | undefined): string {
  return [...groupBy(range(byCount.length), count => byCount[count])]
    .flatMap(([result, counts]) => sentence(result, countsInWords(counts, byCount.length - 1)) ?? [])
    .join('; ');
}

function describeClasses(found: Classification): Description {
  const { radix, inputText } = found.subject;
  const { length } = found.inputs;
  const [vectors, tallies] = [BigInt(radix) ** BigInt(length), tallyCount(length, radix)];
  const rotation = rotationClassCount(length, radix);
  const classes = { vectors: `${vectors}`, rotation: `${rotation}`, tallies: `${tallies}` };
  const summary: Row[] = [
    ['  input vectors', formatCount(vectors)],
    ['  classes', `${formatCount(rotation)} under rotation, ${formatCount(tallies)} under every permutation`],
  ];
  if (radix > MOST_VALUES_IN_A_TABLE) {
    const details = `There is no table, because an input has more than ${MOST_VALUES_IN_A_TABLE} values.`;
    return { fields: { classes }, summary, details };
  }
  const rows = classTable(found, MOST_ROWS);
  const total = found.kind === 'rotation' ? rotation : tallies;
  const complete = BigInt(rows.length) === total;
  const rowsInJson = rows.map(row => ({
    ...row,
    classesInTally: `${row.classesInTally}`,
    representative: row.representative.map(inputText),
    size: `${row.size}`,
  }));
  const lines = tableLines(rows, inputText);
  if (!complete) lines.push(`The table is cut: these are the first ${rows.length} of ${formatCount(total)} classes.`);
  return { fields: { classes, table: { complete, rows: rowsInJson } }, summary, details: lines.join('\n') };
}

function tableLines(rows: readonly ClassRow[], inputText: (value: number) => string): string[] {
  const separator = rows[0].tally.every((_, value) => inputText(value).length === 1) ? '' : ' ';
  const cells = [
    ['tally', 'class', 'representative', 'size', 'value'],
    ...rows.map(({ tally, classIndex, classesInTally, representative, size, value }) => [
      tally.flatMap((count, own) => (count > 0 ? `${count}×${inputText(own)}` : [])).join(' '),
      `${classIndex + 1} of ${formatCount(classesInTally)}`,
      representative.map(inputText).join(separator),
      formatCount(size),
      value,
    ]),
  ];
  const widths = cells[0].map((_, column) => Math.max(...cells.map(row => row[column].length)));
  return cells.map(row =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('  ')
      .trimEnd(),
  );
}
