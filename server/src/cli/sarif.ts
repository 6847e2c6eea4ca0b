// Diagnostics as a SARIF 2.1.0 log. Section numbers are those of the OASIS standard.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { URI } from 'vscode-uri';
import manifest from '../../../package.json' with { type: 'json' };
import { groupBy } from '../core/collections.js';
import { distinct, SEVERITY_OF_CODE, type Code, type Fix, type Severity } from '../core/diagnostic.js';
import type { Report } from '../core/formalism.js';
import type { Span } from '../core/text.js';
import { Places } from './places.js';

const SCHEMA = 'https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json';
const BASE = 'SRCROOT';
const LEVELS: Readonly<Record<Severity, string>> = {
  error: 'error',
  warning: 'warning',
  information: 'note',
  hint: 'note',
};

export function sarifLog(reports: readonly Report[]): string {
  const places = new Places(reports);
  const diagnostics = distinct(reports.flatMap(report => report.diagnostics));
  const codes = [...new Set(diagnostics.map(({ code }) => code as Code))].sort();
  const located = (span: Span): object => ({
    physicalLocation: { artifactLocation: artifact(span.uri), region: region(span, places) },
  });
  const run = {
    tool: { driver: { name: manifest.displayName, semanticVersion: manifest.version, rules: codes.map(rule) } },
    invocations: [{ executionSuccessful: reports.every(({ status }) => status !== 'unanswered') }],
    originalUriBaseIds: { [BASE]: { uri: pathToFileURL(path.join(process.cwd(), path.sep)).href } },
    columnKind: 'utf16CodeUnits',
    newlineSequences: ['\r\n', '\n', '\r'],
    results: diagnostics.map(({ code, severity, span, message: text, related = [], fixes = [] }) => ({
      ruleId: code,
      ruleIndex: codes.indexOf(code as Code),
      level: LEVELS[severity],
      message: message(text),
      locations: [located(span)],
      relatedLocations: related.map((other, id) => ({ id, ...located(other.span), message: message(other.message) })),
      fixes: fixes.map(own => fix(own, places)),
    })),
  };
  return `${JSON.stringify({ $schema: SCHEMA, version: '2.1.0', runs: [run] }, undefined, 2)}\n`;
}

function rule(code: Code): object {
  return {
    id: code,
    defaultConfiguration: { level: LEVELS[SEVERITY_OF_CODE[code]] },
    help: { text: `See the section ${code} of docs/diagnostics.md, which is installed with Symlens.` },
  };
}

/** Braces would be placeholders (3.11.5), and `[text](target)` a link (3.11.6). */
function message(text: string): object {
  const unlinked = text.includes('](') ? text.replace(/[\\[\]]/g, '\\$&') : text;
  return { text: unlinked.replace(/[{}]/g, '$&$&') };
}

/** A relative reference may not climb out of its base, so other files keep an absolute URI. */
function artifact(uri: string): object {
  const file = URI.parse(uri).fsPath;
  const relative = path.relative('', file);
  const segments = relative.split(path.sep);
  return segments[0] === '..' || path.isAbsolute(relative)
    ? { uri: pathToFileURL(file).href }
    : { uri: segments.map(encodeURIComponent).join('/'), uriBaseId: BASE };
}

function region(span: Span, places: Places): object {
  const { line, column, endLine, endColumn } = places.position(span);
  return { startLine: line, startColumn: column, endLine, endColumn };
}

function fix({ title, edits }: Fix, places: Places): object {
  return {
    description: message(title),
    artifactChanges: [...groupBy(edits, ({ span }) => span.uri)].map(([uri, own]) => ({
      artifactLocation: artifact(uri),
      replacements: own.map(({ span, text }) => ({ deletedRegion: region(span, places), insertedContent: { text } })),
    })),
  };
}
