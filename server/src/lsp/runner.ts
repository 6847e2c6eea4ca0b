// Runs the work that the user asks for. It shows progress, and can be stopped.
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import type { Diagnostic } from '../core/diagnostic.js';
import type { Report } from '../core/formalism.js';
import { alignedLines } from '../core/sections.js';
import { lineNumber } from '../core/text.js';
import type { Lane } from '../jobs/lane.js';
import type { CommandTask, Subject } from '../jobs/protocol.js';
import type { Client } from './client.js';
import { nameOf, withoutLinks, type Outputs } from './outputs.js';

const COMMAND_SECONDS = 3600;
const ABOUT_THE_RESULT = [
  'limit/budget',
  'tree/not-analysed',
  'tree/spare-module',
  'convert/note',
  'reduce/note',
  'data/note',
  'spec/left-out',
  'spec/unrealizable',
  'spec/unsatisfiable-assumptions',
  'spec/not-well-separated',
];
const MOST_REMARKS = 8;

export interface Failure {
  readonly reason: string;
  readonly isCancelled?: boolean;
}

export class Runner {
  constructor(
    private readonly client: Client,
    private readonly outputs: Outputs,
    private readonly lane: Lane,
  ) {}

  async run(title: string, subject: Subject, task: CommandTask, token: CancellationToken): Promise<Report | Failure> {
    // An editor may refuse to show progress, and the work is still wanted.
    const progress = await this.client.answerTo(this.client.connection.window.createWorkDoneProgress());
    let report: Report | undefined;
    progress?.begin(withoutLinks(title), undefined, undefined, true);
    const useSymmetry = task.command === 'reduce' || this.client.settings['symlens.symmetry.enabled'];
    const ticket = this.lane.submit(
      { subject, task: { kind: 'command', ...task, useSymmetry }, seconds: COMMAND_SECONDS },
      part => {
        if (part.kind === 'report') report = part.report;
        if (part.kind === 'progress') progress?.report(withoutLinks(part.message));
      },
    );
    for (const own of [token, progress?.token]) own?.onCancellationRequested(() => ticket.cancel());
    if (token.isCancellationRequested) ticket.cancel();
    const ending = await ticket.ended;
    progress?.done();
    return (
      report ?? {
        reason: 'reason' in ending ? ending.reason.split('\n')[0] : 'it was stopped',
        isCancelled: ending.kind === 'cancelled',
      }
    );
  }

  explain(what: string, { reason, isCancelled }: Failure): null {
    if (!isCancelled) this.outputs.say(MessageType.Error, `${what}: ${reason}`);
    return null;
  }
}

export function problemOf({ diagnostics }: Report): string | undefined {
  return (
    diagnostics.find(({ severity }) => severity === 'error') ??
    diagnostics.findLast(({ code }) => code === 'limit/budget')
  )?.message;
}

export function isAboutTheResult({ severity, code }: Diagnostic): boolean {
  return severity === 'error' || ABOUT_THE_RESULT.includes(code);
}

/** Errors come first, each with its line. */
export function remarksOf({ diagnostics, snapshot }: Report): string[] {
  const remarks = diagnostics.filter(isAboutTheResult);
  const errors = remarks
    .filter(({ severity }) => severity === 'error')
    .slice(0, MOST_REMARKS)
    .map(({ span, message }) => {
      const line = span.cell?.line ?? lineNumber(snapshot.get(span.uri) ?? '', span.start);
      const namesItsLine = span.cell && new RegExp(`\\b(line|row) ${line}\\b`, 'i').test(message);
      return `${nameOf(span.uri)}${namesItsLine ? '' : `, line ${line}`}: ${message}`;
    });
  const others = remarks.filter(({ severity }) => severity !== 'error').map(({ message }) => message);
  return [...errors, ...others].slice(0, MOST_REMARKS);
}

export function reportText(report: Report): string {
  const remarks = report.diagnostics.filter(isAboutTheResult).map(({ message }) => message);
  const parts = [alignedLines(report.summary).join('\n'), remarks.join('\n'), report.details];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
