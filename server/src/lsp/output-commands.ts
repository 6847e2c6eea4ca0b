// The commands that make a file or a report from a model.
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import type { Report } from '../core/formalism.js';
import { formalismOfFile } from '../formalisms.js';
import type { CommandTask } from '../jobs/protocol.js';
import type { Client } from './client.js';
import { nameOf, type Created, type Outputs } from './outputs.js';
import { problemOf, remarksOf, reportText, type Failure, type Runner } from './runner.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

const REPORT = { wantsMttf: true, wantsImportance: true, wantsPairs: true, likeliest: 20, cutSetOrbits: 50 };

export class OutputCommands {
  constructor(
    private readonly workspace: Workspace,
    private readonly client: Client,
    private readonly runner: Runner,
    private readonly outputs: Outputs,
  ) {}

  /** Opens the reduction as a new file beside the model. */
  async reduce(view: View, main: string | undefined, token: CancellationToken): Promise<Created | null> {
    const report = await this.runner.run('Reducing', view.subject, { command: 'reduce', main }, token);
    if ('reason' in report) return this.runner.explain('Nothing was reduced', report);
    const remark = problemOf(report) ?? report.diagnostics.find(({ code }) => code === 'reduce/note')?.message;
    if (remark) this.outputs.say(report.output === undefined ? MessageType.Warning : MessageType.Info, remark);
    if (report.output === undefined) return null;
    return this.outputs.openBeside(view.uri, '.reduced', view.formalism.extensions[0], report.output);
  }

  async analyze(view: View, main: string | undefined, token: CancellationToken): Promise<string | null> {
    const task = { command: 'analyze', main, ...this.missionTime(), ...REPORT } as const;
    const report = await this.runner.run('Analysing', view.subject, task, token);
    if ('reason' in report) return this.runner.explain('There is no report', report);
    const text = reportText(report);
    await this.outputs.openReport(view, text, 'report');
    return text;
  }

  async export(view: View, table: CommandTask['table'], token: CancellationToken): Promise<Created | null> {
    const report = await this.runner.run(
      'Exporting',
      view.subject,
      { command: 'export', table, ...this.missionTime() },
      token,
    );
    return this.openOutput('Nothing was exported', report, view.uri, `.${table}`);
  }

  async synthesize(view: View, token: CancellationToken): Promise<Created | null> {
    const report = await this.runner.run('Synthesising', view.subject, { command: 'synthesize' }, token);
    return this.openOutput('There is no controller', report, view.uri, '.controller');
  }

  /** Files that are chosen together make one model. */
  async import(uris: readonly string[], token: CancellationToken): Promise<Created | null> {
    const { files } = this.workspace;
    const [uri, ...companionUris] = uris;
    const formalism = formalismOfFile(uri, 'importedExtensions') ?? formalismOfFile(uri, 'jointExtensions');
    const refuse = (reason: string): null => this.runner.explain('Nothing was imported', { reason });
    if (!formalism) return refuse(`${nameOf(uri)} is neither an Open-PSA nor an ECT file.`);
    if (companionUris.length > 0 && uris.some(own => formalismOfFile(own, 'jointExtensions') !== formalism))
      return refuse('only Open-PSA files make one model together.');
    const snapshot = new Map<string, string>();
    const texts = await this.workspace.afresh(() => uris.map(own => [own, files.read(own)] as const));
    for (const [own, text] of texts) {
      if (typeof text !== 'string') return refuse(`${nameOf(own)} ${text.reason}.`);
      snapshot.set(own, text);
    }
    const subject = { formalism: formalism.id, uri, snapshot, libraryFolder: files.libraryFolder, mayReadDisk: true };
    const report = await this.runner.run('Importing', subject, { command: 'convert', companionUris }, token);
    return this.openOutput('Nothing was imported', report, uri, '', formalism.extensions[0]);
  }

  private async openOutput(
    failure: string,
    report: Report | Failure,
    beside: string,
    suffix: string,
    extension?: string,
  ): Promise<Created | null> {
    if ('reason' in report) return this.runner.explain(failure, report);
    const said = remarksOf(report);
    if (report.output === undefined) return this.runner.explain(failure, { reason: said.join(' ') });
    if (said.length > 0) this.outputs.say(MessageType.Info, said.join(' '));
    return this.outputs.openBeside(beside, suffix, (report.outputExtension ?? extension)!, report.output);
  }

  private missionTime(): Pick<CommandTask, 'missionTime'> {
    return { missionTime: this.client.settings['symlens.faultTrees.missionTime'] };
  }
}
