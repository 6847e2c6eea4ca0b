// The XML parts of an .xlsx file: its sheets, their shared strings and their rows.
import { SaxesParser } from 'saxes';
import type { Budget } from '../../core/budget.js';
import { wideEncodingOf } from '../../core/decode.js';
import { InvalidData, widthOf, type Cell, type Row } from './table.js';

const MAX_COLUMNS = 16_384;

export type Attributes = Readonly<Record<string, string | undefined>>;

interface Listener {
  open(name: string, attributes: Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

export function attributesOfAll(element: string, part: Iterable<Uint8Array>, budget: Budget): Attributes[] {
  const found: Attributes[] = [];
  const open = (name: string, attributes: Attributes): void => void (name === element && found.push(attributes));
  return [...parsed(part, { open }, found, budget)];
}

export function sharedStrings(part: Iterable<Uint8Array>, budget: Budget): string[] {
  const found: string[] = [];
  const content = new Content();
  const close = (name: string): void => {
    content.close(name);
    if (name === 'si') found.push(content.take());
  };
  return [
    ...parsed(part, { open: name => content.open(name), close, text: text => content.text(text) }, found, budget),
  ];
}

export function sheetRows(part: Iterable<Uint8Array>, strings: readonly string[], budget: Budget): Iterable<Row> {
  const found: Row[] = [];
  const content = new Content();
  let [line, hasFormula] = [0, false];
  let cells: Cell[] = [];
  let type: string | undefined;
  const open = (name: string, attributes: Attributes): void => {
    if (name === 'c') {
      const at = attributes.r === undefined ? cells.length : columnIndex(attributes.r);
      if (at < cells.length || at >= MAX_COLUMNS) throw malformed(`row ${line} has a misplaced cell`, line);
      while (cells.length < at) cells.push('');
      [type, hasFormula] = [attributes.t, false];
    } else if (name === 'row') {
      const next = Number(attributes.r ?? line + 1);
      if (!Number.isInteger(next) || next <= line) throw malformed(`the row after row ${line} is misplaced`, line);
      [line, cells] = [next, []];
    } else if (name === 'f') hasFormula = true;
    else content.open(name);
  };
  const close = (name: string): void => {
    if (name === 'c') cells.push(cellOf(content.take(), type, hasFormula, strings));
    else if (name !== 'row') content.close(name);
    else if (widthOf(cells) > 0) found.push({ line, cells });
  };
  return parsed(part, { open, close, text: text => content.text(text) }, found, budget);
}

function cellOf(text: string, type: string | undefined, hasFormula: boolean, strings: readonly string[]): Cell {
  if (text === '') return hasFormula && type !== 'str' ? '=formula without a saved value' : '';
  if (type === 's') return strings[Number(text)] ?? '#REF!';
  if (type === 'b') return text === '1' ? 'true' : text === '0' ? 'false' : text;
  return (type ?? 'n') === 'n' && Number.isFinite(Number(text)) ? Number(text) : text;
}

function columnIndex(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) > 64; at++) column = 26 * column + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The text of a value or of the runs of a string, without their phonetic guides. */
class Content {
  private gathered = '';
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === 'rPh') this.isInGuide = true;
    this.isInText = !this.isInGuide && (name === 'v' || name === 't');
  }

  close(name: string): void {
    if (name === 'rPh') this.isInGuide = false;
    this.isInText = false;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
  }

  take(): string {
    const text = this.gathered;
    this.gathered = '';
    if (!text.includes('_x')) return text.trim();
    return text.replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16))).trim();
  }
}

/** Hands on what the listener puts in `found`, chunk by chunk. */
function* parsed<T>(part: Iterable<Uint8Array>, listener: Listener, found: T[], budget: Budget): Iterable<T> {
  const parser = new SaxesParser();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  parser.on('opentag', ({ name, attributes }) => listener.open(local(name), attributes));
  parser.on('closetag', ({ name }) => listener.close?.(local(name)));
  parser.on('text', text => listener.text?.(text));
  parser.on('cdata', text => listener.text?.(text));
  parser.on('error', ({ message }) => {
    throw malformed(`its XML is not well-formed (${message})`);
  });
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  for (const chunk of part) {
    budget.tick(1 + (chunk.length >> 5));
    if (chunk.length === 0) continue;
    decoder ??= new TextDecoder(wideEncodingOf(chunk));
    parser.write(decoder.decode(chunk, { stream: true }));
    yield* found.splice(0);
  }
  parser.close();
  yield* found;
}

export function malformed(problem: string, line: number = 1): InvalidData {
  return new InvalidData(`The file is not a valid .xlsx workbook: ${problem}.`, Math.max(1, line));
}
