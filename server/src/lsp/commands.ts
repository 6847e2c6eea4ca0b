// Work that the user asks for. It shows progress, and can be stopped.
import { MessageType, ShowMessageNotification, type CancellationToken, type Connection } from 'vscode-languageserver';
import { URI, Utils } from 'vscode-uri';
import type { Check, Origin } from '../core/advice.js';
import type { Report } from '../core/formalism.js';
import type { Lane } from '../jobs/lane.js';
import type { CommandTask, Subject } from '../jobs/protocol.js';
import type { Client } from './client.js';
import type { LiveAnalysis } from './live-analysis.js';
import type { View } from './view.js';
import { normalised, type Workspace } from './workspace.js';

export const COMMANDS = {
  reduce: 'symlens.reduce',
  verify: 'symlens.verify',
  checkReduction: 'symlens.checkReduction',
} as const;

const COMMAND_SECONDS = 3600;

type Failure = { readonly reason: string; readonly isCancelled: boolean };

export class Commands {
  private readonly connection: Connection;
  private runCount = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly client: Client,
    private readonly analysis: LiveAnalysis,
    private readonly lane: Lane,
  ) {
    this.connection = client.connection;
  }

  serve(): void {
    const viewOf = (uri: unknown): View | undefined =>
      typeof uri === 'string' ? this.workspace.view(normalised(uri)) : undefined;
    this.connection.onExecuteCommand(({ command, arguments: [uri, detail] = [] }, token) => {
      const view = viewOf(uri);
      if (!view) return this.say(MessageType.Warning, 'Open a model first.');
      if (command === COMMANDS.checkReduction) return this.checkReduction(view, detail as Origin, token);
      return command === COMMANDS.verify
        ? this.showCheck(view, String(detail), token)
        : this.reduce(view, typeof detail === 'string' ? detail : undefined, token);
    });
    this.connection.onRequest('symlens/properties', ({ uri }: { uri: string }) => {
      const view = viewOf(uri);
      return view?.model.properties().map(({ name, span }) => ({ name, range: view.range(span) })) ?? [];
    });
    this.connection.onRequest(
      'symlens/verify',
      ({ uri, name }: { uri: string; name: string }, token: CancellationToken) => {
        const view = viewOf(uri);
        return view ? this.verify(view, name, token) : null;
      },
    );
  }

  /** Opens the reduction as a new file beside the model. */
  private async reduce(
    view: View,
    main: string | undefined,
    token: CancellationToken,
  ): Promise<{ uri: string; text: string } | null> {
    const report = await this.run('Reducing', view.subject, { command: 'reduce', main }, token);
    if ('reason' in report) return this.explain('Nothing was reduced', report);
    const remark = problemOf(report) ?? report.diagnostics.find(({ code }) => code === 'reduce/note')?.message;
    if (remark) this.say(report.output === undefined ? MessageType.Warning : MessageType.Info, remark);
    if (report.output === undefined) return null;
    const uri = this.freeNameBeside(view, 'reduced', view.formalism.extensions[0]);
    await this.openNew(uri, report.output);
    return { uri, text: report.output };
  }

  private async verify(view: View, name: string, token: CancellationToken): Promise<Omit<Check, 'span'>> {
    const live = this.analysis.runOf(view.uri);
    const report = await this.run(`Checking ${name}`, view.subject, { command: 'verify', property: name }, token);
    const [check] = 'reason' in report ? [] : report.checks;
    if (check) this.analysis.record(view, live, check);
    return (
      check ?? {
        name,
        status: 'unanswered',
        summary: ('reason' in report ? report.reason : problemOf(report)) ?? 'no verdict',
      }
    );
  }

  /** A counterexample that is known already is shown at once. */
  private async showCheck(view: View, name: string, token: CancellationToken): Promise<Omit<Check, 'span'>> {
    const known = this.analysis
      .runOf(view.uri)
      ?.advice.checks.find(check => check.name === name && check.status === 'fails');
    const check = known ?? (await this.verify(view, name, token));
    if (check.details)
      await this.openReport(
        view,
        `${name} fails on this run of ${Utils.basename(URI.parse(view.uri))}:\n\n${check.details}\n`,
      );
    else this.say(check.status === 'holds' ? MessageType.Info : MessageType.Warning, `${name}: ${check.summary}`);
    return check;
  }

  private async checkReduction(
    view: View,
    { uri, main, definitions }: Origin,
    token: CancellationToken,
  ): Promise<{ equivalent: unknown } | null> {
    const original = this.workspace.view(uri);
    if (!original)
      return this.explain('The reduction was not checked', {
        reason: `its original, ${URI.parse(uri).fsPath}, cannot be read`,
        isCancelled: false,
      });
    const subject = { ...original.subject, snapshot: new Map([...original.model.snapshot, ...view.model.snapshot]) };
    const report = await this.run(
      'Comparing with the original',
      subject,
      { command: 'equiv', main, definitions: new Map(definitions), otherUri: view.uri },
      token,
    );
    if ('reason' in report) return this.explain('The reduction was not checked', report);
    const { equivalent } = report.fields;
    const verdict = report.summary[0]?.[1];
    this.say(
      equivalent ? MessageType.Info : MessageType.Warning,
      verdict
        ? `Equivalent to ${main} in ${Utils.basename(URI.parse(uri))}? ${verdict[0].toUpperCase()}${verdict.slice(1)}.`
        : problemOf(report)!,
    );
    if (report.details) await this.openReport(view, `${report.details}\n`);
    return { equivalent };
  }

  private async run(
    title: string,
    subject: Subject,
    task: CommandTask,
    token: CancellationToken,
  ): Promise<Report | Failure> {
    const progress = await this.connection.window.createWorkDoneProgress();
    let report: Report | undefined;
    progress.begin(title, undefined, undefined, true);
    const useSymmetry = task.command === 'reduce' || this.client.settings['symlens.symmetry.enabled'];
    const ticket = this.lane.submit(
      { subject, task: { kind: 'command', ...task, useSymmetry }, seconds: COMMAND_SECONDS },
      part => {
        if (part.kind === 'report') report = part.report;
        if (part.kind === 'progress') progress.report(part.message);
      },
    );
    for (const own of [token, progress.token]) own.onCancellationRequested(() => ticket.cancel());
    if (token.isCancellationRequested) ticket.cancel();
    const ending = await ticket.ended;
    progress.done();
    return (
      report ?? {
        reason: 'reason' in ending ? ending.reason.split('\n')[0] : 'it was stopped',
        isCancelled: ending.kind === 'cancelled',
      }
    );
  }

  private explain(what: string, { reason, isCancelled }: Failure): null {
    if (!isCancelled) this.say(MessageType.Error, `${what}: ${reason}`);
    return null;
  }

  private say(type: MessageType, message: string): void {
    this.client.inBackground(this.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  private openReport({ uri }: View, text: string): Promise<void> {
    return this.openNew(
      URI.from({ scheme: 'untitled', path: `${Utils.basename(URI.parse(uri))}.run${++this.runCount}.txt` }).toString(),
      text,
    );
  }

  /** An editor that cannot create files gets the text as the command's result only. */
  private async openNew(uri: string, newText: string): Promise<void> {
    const { workspace, window } = this.client.capabilities;
    if (!workspace?.workspaceEdit?.resourceOperations?.includes('create')) return;
    const start = { line: 0, character: 0 };
    const creation = uri.startsWith('untitled:') ? [] : [{ kind: 'create' as const, uri }];
    const filling = { textDocument: { uri, version: null }, edits: [{ range: { start, end: start }, newText }] };
    const { applied } = await this.connection.workspace.applyEdit({
      label: 'Symlens',
      edit: { documentChanges: [...creation, filling] },
    });
    if (!applied) this.say(MessageType.Error, `${Utils.basename(URI.parse(uri))} could not be created.`);
    else if (window?.showDocument?.support) await this.connection.window.showDocument({ uri, takeFocus: true });
  }

  private freeNameBeside({ uri }: View, suffix: string, extension: string): string {
    const { files } = this.workspace;
    const original = URI.parse(uri);
    const stem = original.path.slice(0, original.path.length - Utils.extname(original).length);
    const siblings = files.list(Utils.dirname(original).toString());
    for (let attempt = 1; ; attempt++) {
      const candidate = original.with({ path: `${stem}.${suffix}${attempt > 1 ? attempt : ''}${extension}` });
      if (!siblings.includes(Utils.basename(candidate)) && typeof files.read(candidate.toString()) !== 'string')
        return candidate.toString();
    }
  }
}

function problemOf({ diagnostics }: Report): string | undefined {
  return (
    diagnostics.find(({ severity }) => severity === 'error') ??
    diagnostics.findLast(({ code }) => code === 'limit/budget')
  )?.message;
}
