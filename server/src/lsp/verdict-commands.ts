// The commands that check a property or a reduction.
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import type { Check, Origin } from '../core/advice.js';
import type { LiveAnalysis } from './live-analysis.js';
import { nameOf, type Outputs } from './outputs.js';
import { problemOf, type Runner } from './runner.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

export class VerdictCommands {
  constructor(
    private readonly workspace: Workspace,
    private readonly analysis: LiveAnalysis,
    private readonly runner: Runner,
    private readonly outputs: Outputs,
  ) {}

  async verify(view: View, name: string, token: CancellationToken): Promise<Omit<Check, 'span'>> {
    const live = this.analysis.runOf(view.uri);
    const report = await this.runner.run(
      `Checking ${name}`,
      view.subject,
      { command: 'verify', property: name },
      token,
    );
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
  async showCheck(view: View, name: string, token: CancellationToken): Promise<Omit<Check, 'span'>> {
    const known = this.analysis
      .runOf(view.uri)
      ?.advice.checks.find(check => check.name === name && check.status === 'fails');
    const check = known ?? (await this.verify(view, name, token));
    if (check.details)
      await this.outputs.openReport(view, `${name} fails on this run of ${nameOf(view.uri)}:\n\n${check.details}\n`);
    else
      this.outputs.say(check.status === 'holds' ? MessageType.Info : MessageType.Warning, `${name}: ${check.summary}`);
    return check;
  }

  async checkReduction(
    view: View,
    { uri, main, definitions }: Origin,
    token: CancellationToken,
  ): Promise<{ equivalent: unknown } | null> {
    const { workspace } = this;
    const text = await workspace.afresh(() => workspace.filesOf(view.uri).read(uri));
    const original = typeof text === 'string' ? await workspace.settled(() => workspace.view(uri)) : undefined;
    if (!original)
      return this.runner.explain('The reduction was not checked', {
        reason: `its original, ${URI.parse(uri).fsPath}, ${typeof text !== 'string' && text.isForbidden ? text.reason : 'cannot be read'}`,
      });
    const subject = { ...original.subject, snapshot: new Map([...original.model.snapshot, ...view.model.snapshot]) };
    const report = await this.runner.run(
      'Comparing with the original',
      subject,
      { command: 'equiv', main, definitions: new Map(definitions), otherUri: view.uri },
      token,
    );
    if ('reason' in report) return this.runner.explain('The reduction was not checked', report);
    const { equivalent } = report.fields;
    const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
    const [verdict, ...grounds] = report.summary;
    this.outputs.say(
      equivalent ? MessageType.Info : MessageType.Warning,
      verdict
        ? [
            `Equivalent to ${main} in ${nameOf(uri)}? ${sentence(verdict[1])}`,
            ...grounds.map(([label, words]) => sentence(`${label}: ${words}`)),
          ].join(' ')
        : problemOf(report)!,
    );
    if (report.details) await this.outputs.openReport(view, `${report.details}\n`);
    return { equivalent };
  }
}
