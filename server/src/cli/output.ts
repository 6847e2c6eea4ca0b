import { groupBy } from '../core/collections.js';
import { distinct, type Diagnostic } from '../core/diagnostic.js';
import type { Command, Json, Report } from '../core/formalism.js';
import { alignedLines } from '../core/sections.js';
import { counted } from '../core/wording.js';
import { Places } from './places.js';

export interface Terminal {
  /** The folder of the package. */
  readonly root: string;
  readonly showsProgress: boolean;
  readonly out: (text: string) => void;
  readonly err: (text: string) => void;
  readonly serve: () => void;
}

export function printFailure(message: string, json: boolean, terminal: Terminal): void {
  if (json) terminal.out(`${JSON.stringify({ error: message, diagnostics: [] })}\n`);
  else terminal.err(`symlens: ${message}\n`);
}

export function printReports(
  command: Command,
  reports: readonly Report[],
  options: { json: boolean; output?: string },
  terminal: Terminal,
): void {
  const places = new Places(reports);
  const diagnostics = distinct(reports.flatMap(report => report.diagnostics));
  const [{ fields, summary, output, details }] = reports;
  const written = output !== undefined && options.output !== undefined ? options.output : undefined;
  if (options.json) {
    const result: Record<string, Json> =
      written !== undefined ? { output: written } : output !== undefined ? { text: output } : {};
    return terminal.out(
      `${JSON.stringify({ ...fields, ...result, diagnostics: diagnostics.map(item => places.json(item)) })}\n`,
    );
  }
  const isModelOnOut = output !== undefined && written === undefined;
  const rows = written === undefined ? summary : [...summary, ['written to', written] as const];
  const lines = [...diagnostics.map(item => places.text(item)), ...alignedLines(rows)];
  if (details !== undefined) lines.push('', details);
  if (command === 'check') lines.push(tally(diagnostics));
  (isModelOnOut ? terminal.err : terminal.out)(lines.map(line => `${line}\n`).join(''));
  if (isModelOnOut) terminal.out(output);
}

function tally(diagnostics: readonly Diagnostic[]): string {
  const kinds = groupBy(diagnostics, ({ severity }) => (severity === 'information' ? 'hint' : severity));
  return diagnostics.length === 0
    ? 'No problems.'
    : `${[...kinds].map(([kind, own]) => counted(own.length, kind)).join(', ')}.`;
}
