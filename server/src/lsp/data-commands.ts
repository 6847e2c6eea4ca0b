// The commands on tables of failure data. Only the worker reads a table.
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import type { Diagnostic } from '../core/diagnostic.js';
import type { Json, Report } from '../core/formalism.js';
import { counted } from '../core/wording.js';
import { formalismOfFile, notATable } from '../formalisms.js';
import type { DataChoices, Question } from './data-questions.js';
import { nameOf, withoutLinks, type Created, type Outputs } from './outputs.js';
import { remarksOf, type Runner } from './runner.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

/** A message about a table names the flag that would help. */
const CHOICE_OF_FLAG: Readonly<Record<string, Question['asks']>> = {
  system: 'systemColumn',
  count: 'countColumn',
  sheet: 'sheet',
};
const MOST_PROBLEMS = 3;
const NO_TREE = 'No tree was inferred';
const NOT_CHECKED = 'The tree was not checked';

export class DataCommands {
  constructor(
    private readonly workspace: Workspace,
    private readonly runner: Runner,
    private readonly outputs: Outputs,
  ) {}

  async infer(
    uri: string | undefined,
    { canAsk, ...choices }: DataChoices,
    token: CancellationToken,
  ): Promise<Created | Question | null> {
    if (uri === undefined) return this.runner.explain(NO_TREE, { reason: 'choose a table first.' });
    const formalism = formalismOfFile(uri, 'dataExtensions');
    if (!formalism) return this.runner.explain(NO_TREE, { reason: notATable(nameOf(uri)) });
    const [extension] = formalism.extensions;
    const neighbour = uri.replace(/\.gz$/i, '');
    const report = await this.runner.run(
      `Inferring a tree from ${nameOf(uri)}`,
      { formalism: formalism.id, uri, snapshot: new Map(), libraryFolder: this.workspace.files.libraryFolder },
      { command: 'infer', ...choices, outputUri: await this.outputs.freeNameBeside(neighbour, '', extension) },
      token,
    );
    if ('reason' in report) return this.runner.explain(NO_TREE, report);
    if (report.output === undefined) return this.refuse(NO_TREE, report, canAsk);
    const [size, wrong] = [Number(report.fields.size), Number(report.fields.misclassifiedRows)];
    const result = `The tree has ${counted(size, 'element')} and gets ${wrong === 0 ? 'every row right' : `${counted(wrong, 'row')} wrong`}.`;
    this.outputs.say(wrong === 0 ? MessageType.Info : MessageType.Warning, [result, ...remarksOf(report)].join(' '));
    return this.outputs.openBeside(neighbour, '', extension, report.output);
  }

  async check(
    view: View,
    { canAsk, ...choices }: DataChoices,
    token: CancellationToken,
  ): Promise<{ holds: boolean; misclassifiedRows: Json; report: string | null } | Question | null> {
    const { dataUri } = choices;
    const problem = await this.workspace.afresh(() => this.problemWithTable(view, dataUri));
    if (problem !== undefined)
      return canAsk
        ? { asks: 'dataUri', problem: withoutLinks(problem) }
        : this.runner.explain(NOT_CHECKED, { reason: problem });
    const table = nameOf(dataUri!);
    const report = await this.runner.run(
      `Checking against ${table}`,
      view.subject,
      { command: 'verify', ...choices },
      token,
    );
    if ('reason' in report) return this.runner.explain(NOT_CHECKED, report);
    const { holds, misclassifiedRows } = report.fields;
    if (typeof holds !== 'boolean') return this.refuse(NOT_CHECKED, report, canAsk);
    const verdict = `${table}: ${nameOf(view.uri)} ${report.summary[0][1]}.`;
    this.outputs.say(holds ? MessageType.Info : MessageType.Warning, [verdict, ...remarksOf(report)].join(' '));
    const text = holds ? null : [verdict, '', ...wrongRowsOf(report), ''].join('\n');
    if (text !== null) await this.outputs.openReport(view, text, 'rows');
    return { holds, misclassifiedRows, report: text };
  }

  private problemWithTable(view: View, uri: string | undefined): string | undefined {
    if (uri === undefined) return 'Choose a table of failure data.';
    if (!formalismOfFile(uri, 'dataExtensions')) return notATable(nameOf(uri));
    const bytes = this.workspace.filesOf(view.uri).stream!(uri);
    return 'reason' in bytes ? `${nameOf(uri)} ${bytes.reason}.` : undefined;
  }

  private refuse(what: string, report: Report, canAsk: boolean | undefined): Question | null {
    const problem = remarksOf(report).slice(0, MOST_PROBLEMS).join(' ');
    const [asks] = report.diagnostics.filter(({ severity }) => severity === 'error').map(remedyOf);
    return canAsk && asks ? { asks, problem: withoutLinks(problem) } : this.runner.explain(what, { reason: problem });
  }
}

function remedyOf({ code, message }: Diagnostic): Question['asks'] | undefined {
  if (code === 'data/contradiction' || code === 'data/incoherent') return 'resolvesByWeight';
  return CHOICE_OF_FLAG[/ --(system|count|sheet)\b/.exec(message)?.[1] ?? ''];
}

function wrongRowsOf({ diagnostics }: Report): string[] {
  return diagnostics.filter(({ code }) => code === 'data/mismatch').map(({ message }) => message);
}
