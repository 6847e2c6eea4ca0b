// Diagnostics with their files, lines and columns.
import path from 'node:path';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI } from 'vscode-uri';
import { getOrAdd } from '../core/collections.js';
import type { Diagnostic } from '../core/diagnostic.js';
import type { Json, Report } from '../core/formalism.js';
import { lineEnd, lineStart, type Snapshot, type Span } from '../core/text.js';

const WIDEST_EXCERPT = 160;

export function pathOfUri(uri: string): string {
  if (!uri.startsWith('file:')) return '<command line>';
  const absolute = URI.parse(uri).fsPath;
  const relative = path.relative('', absolute);
  return relative.startsWith(`..${path.sep}..`) ? absolute : relative;
}

export class Places {
  private readonly documents = new Map<string, TextDocument>();

  private readonly snapshot: Snapshot;

  constructor(reports: readonly Report[]) {
    this.snapshot = new Map(reports.flatMap(({ snapshot }) => [...snapshot]));
  }

  json({ span, severity, code, message, related = [], fixes = [] }: Diagnostic): Json {
    return {
      ...this.position(span),
      severity,
      code,
      message,
      related: related.map(other => ({ ...this.position(other.span), message: other.message })),
      fixes: fixes.map(({ title, edits }) => ({
        title,
        edits: edits.map(edit => ({ ...this.position(edit.span), text: edit.text })),
      })),
    };
  }

  text({ span, severity, code, message, related = [], fixes = [] }: Diagnostic): string {
    const where = (place: Span): string => {
      const { file, line, column } = this.position(place);
      return `${file}:${line}:${column}`;
    };
    return [
      `${where(span)}: ${severity}: ${message} [${code}]`,
      ...this.excerpt(span),
      ...related.map(other => `  ${where(other.span)}: ${other.message}`),
      ...fixes.map(({ title }) => `  fix: ${title}`),
      '',
    ].join('\n');
  }

  private excerpt(span: Span): string[] {
    if (span.cell) return [];
    // A line may be millions of characters long, so only what can be shown is searched.
    const offset = Math.max(0, span.start - WIDEST_EXCERPT / 2);
    const text = this.snapshot.get(span.uri)!.slice(offset, span.start + WIDEST_EXCERPT);
    const [start, end] = [span.start - offset, span.end - offset];
    const from = lineStart(text, start);
    const to = Math.min(lineEnd(text, start), from + WIDEST_EXCERPT);
    const shown = text.slice(from, to).replace(/[^\t\P{Cc}]/gu, '�');
    if (start === end || shown.trim() === '') return [];
    return [
      `  | ${shown}`,
      `  | ${shown.slice(0, start - from).replace(/[^\t]/g, ' ')}${'^'.repeat(Math.max(1, Math.min(end, to) - start))}`,
    ];
  }

  /** Counted from 1, in UTF-16 code units. The end is the place after the last character. */
  position({ uri, start, end, cell }: Span): {
    file: string;
    line: number;
    column: number;
    endLine: number;
    endColumn: number;
  } {
    if (cell) return { file: pathOfUri(uri), ...cell, endLine: cell.line, endColumn: cell.column };
    const document = getOrAdd(this.documents, uri, () => TextDocument.create(uri, '', 0, this.snapshot.get(uri)!));
    const [from, to] = [document.positionAt(start), document.positionAt(end)];
    return {
      file: pathOfUri(uri),
      line: from.line + 1,
      column: from.character + 1,
      endLine: to.line + 1,
      endColumn: to.character + 1,
    };
  }
}
