import { groupBy } from './collections.js';

/** A stretch of a file, in UTF-16 offsets. */
export interface Span {
  readonly uri: string;
  readonly start: number;
  readonly end: number;
  /** In a table that is streamed and has no text to point into. The offsets then only order the spans. */
  readonly cell?: { readonly line: number; readonly column: number };
}

export interface Edit {
  readonly span: Span;
  readonly text: string;
}

/** The texts of a model's files at one moment, by URI. */
export type Snapshot = ReadonlyMap<string, string>;

export function spanKey(span: Span): string {
  return `${span.start}:${span.end}:${span.uri}`;
}

export function touches(span: Span, uri: string, start: number, end: number = start): boolean {
  return span.uri === uri && span.start <= end && start <= span.end;
}

export function encloses(outer: Span, inner: Span): boolean {
  return outer.uri === inner.uri && outer.start <= inner.start && inner.end <= outer.end;
}

/** Tells whether a span encloses one of these, without going through them all. */
export function enclosesAny(spans: readonly Span[]): (outer: Span) => boolean {
  const byUri = groupBy(
    spans.toSorted((a, b) => a.start - b.start),
    ({ uri }) => uri,
  );
  return outer => {
    const own = byUri.get(outer.uri) ?? [];
    let [low, high] = [0, own.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (own[middle].start < outer.start) low = middle + 1;
      else high = middle;
    }
    for (let at = low; at < own.length && own[at].start <= outer.end; at++) if (encloses(outer, own[at])) return true;
    return false;
  };
}

export function textAt(snapshot: Snapshot, span: Span): string {
  return snapshot.get(span.uri)?.slice(span.start, span.end) ?? '';
}

export function insertion(uri: string, offset: number, text: string): Edit {
  return { span: { uri, start: offset, end: offset }, text };
}

/** The text with its edits made. They must not overlap. */
export function editText(text: string, edits: readonly Edit[]): string {
  let edited = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.span.start - b.span.start)) {
    edited += text.slice(done, edit.span.start) + edit.text;
    done = edit.span.end;
  }
  return edited + text.slice(done);
}

export function applyEdits(snapshot: Snapshot, edits: readonly Edit[]): Snapshot {
  const edited = new Map(snapshot);
  for (const [uri, text] of snapshot) {
    const own = edits.filter(edit => edit.span.uri === uri);
    if (own.length > 0) edited.set(uri, editText(text, own));
  }
  return edited;
}

export function lineEnding(text: string): string {
  return /\r\n|\n|\r/.exec(text)?.[0] ?? '\n';
}

export function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && text[start - 1] !== '\n' && text[start - 1] !== '\r') start--;
  return start;
}

export function lineEnd(text: string, offset: number): number {
  let end = offset;
  while (end < text.length && text[end] !== '\n' && text[end] !== '\r') end++;
  return end;
}

/** Counted from 1. */
export function lineNumber(text: string, offset: number): number {
  return text.slice(0, offset).split(/\r\n|\n|\r/).length;
}

/** The offset after so many code points, which is what the XML parser counts. */
export function offsetOfCodePoint(text: string, count: number): number {
  let offset = 0;
  for (let left = count; left > 0 && offset < text.length; left--) offset += text.codePointAt(offset)! > 0xffff ? 2 : 1;
  return offset;
}

export function indentationAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, offset), offset))![0];
}

/** One level of indentation, as the text has it. */
export function indentationUnit(text: string): string {
  return /\{[ \t]*[\r\n]+([ \t]+)\S/.exec(text)?.[1] ?? '  ';
}
