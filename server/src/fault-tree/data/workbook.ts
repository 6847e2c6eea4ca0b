// A table in an .xlsx file: finds the sheet that holds it.
import type { Budget } from '../../core/budget.js';
import type { Bytes } from '../../core/files.js';
import { UsageError } from '../../core/formalism.js';
import { listed } from '../../core/wording.js';
import { metered } from './bytes.js';
import { isSameName, looksLikeObservation, nameOf } from './header.js';
import { Package } from './package.js';
import { HEAD_ROWS, InvalidData, OPTION, quoted, type Note, type Row, type Table } from './table.js';
import { attributesOfAll, malformed, sharedStrings, sheetRows } from './workbook-xml.js';
import { zipEntries, type ZipEntry } from './zip.js';

/** The directory of a zip archive is at its end, so the packed file is held in memory. */
const MAX_MEGABYTES = 400;

interface Sheet {
  readonly name: string;
  readonly entry: ZipEntry;
}

export function workbookTable(file: Bytes, wanted: string | undefined, note: Note, budget: Budget): Table {
  const { sheets, strings } = contentsOf(new Package(zipEntries(allBytes(file, budget)), budget), budget);
  const namesOf = (some: readonly { name: string }[]): string => listed(some.map(({ name }) => quoted(name)));
  const offered = wanted === undefined ? sheets : sheets.filter(({ name }) => isSameName(nameOf(name), wanted));
  if (offered.length === 0)
    throw new UsageError(
      `${OPTION.sheet} ${quoted(wanted ?? '')} names no sheet. The workbook has ${namesOf(sheets)}.`,
    );
  const tables = offered.map(({ name, entry }) => ({ name, ...sheetTable(entry, strings, budget) }));
  const filled = tables.filter(({ head }) => head.length > 0);
  const withStates = filled.filter(({ head }) => head.some(looksLikeObservation));
  const candidates = withStates.length > 0 ? withStates : filled;
  if (candidates.length > 1)
    throw new InvalidData(
      `The sheets ${namesOf(candidates)} could each hold the data. Choose one with ${OPTION.sheet}.`,
    );
  const table = candidates[0] ?? tables[0];
  const others = filled.filter(other => other !== table);
  if (others.length > 0) note(`The sheet ${quoted(table.name)} was read. No states were seen in ${namesOf(others)}.`);
  return table;
}

function allBytes(file: Bytes, budget: Budget): Uint8Array {
  if (file.size > MAX_MEGABYTES * 1e6)
    throw new InvalidData(`The workbook is larger than the limit of ${MAX_MEGABYTES} MB. Save the sheet as CSV.`);
  const bytes = new Uint8Array(file.size);
  let length = 0;
  for (const chunk of file.chunks()) {
    budget.tick(chunk.length >> 8);
    if (length + chunk.length > bytes.length) throw new UsageError('The workbook changed while it was being read.');
    bytes.set(chunk, length);
    length += chunk.length;
  }
  return bytes;
}

function contentsOf(parts: Package, budget: Budget): { sheets: Sheet[]; strings: string[] } {
  const main = parts.linksOf('/').find(({ kind }) => kind === 'officeDocument')?.target ?? '/xl/workbook.xml';
  const declared = attributesOfAll('sheet', parts.part(main).chunks(), budget);
  const links = parts.linksOf(main);
  const sheets = declared.map(attributes => {
    const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
    const { name = '' } = attributes;
    const link = links.find(own => own.id === id);
    if (!link) throw malformed(`it has no sheet ${quoted(name)}`);
    return { name, entry: parts.part(link.target) };
  });
  if (sheets.length === 0) throw malformed('it has no sheet');
  const strings = links.find(({ kind }) => kind === 'sharedStrings');
  return { sheets, strings: strings ? sharedStrings(parts.part(strings.target).chunks(), budget) : [] };
}

function sheetTable(entry: ZipEntry, strings: readonly string[], budget: Budget): Table {
  let bytesRead = 0;
  const rows = (): Iterable<Row> =>
    sheetRows(
      metered(entry.chunks(), total => (bytesRead = total)),
      strings,
      budget,
    );
  const head: Row[] = [];
  for (const row of rows()) if (head.push(row) === HEAD_ROWS) break;
  return { head, rows, share: () => bytesRead / entry.size };
}
