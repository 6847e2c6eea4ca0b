// Runs what the user picked from the code actions, and shows the result as an edit, a file or a report.
import { MessageType, type CancellationToken } from 'vscode-languageserver';
import type { Fix } from '../core/diagnostic.js';
import type { Offer } from '../core/editing.js';
import type { Report } from '../core/formalism.js';
import { formalismOfFile } from '../formalisms.js';
import type { Client } from './client.js';
import { applyEdit, versioned } from './edits.js';
import { nameOf, type Created, type Outputs } from './outputs.js';
import { reportText, type Runner } from './runner.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

export interface Performed {
  readonly report: string;
  readonly applied?: string;
  readonly created?: Created;
}

/** For an editor whose code actions can only be commands. */
export interface OfferedFix extends Fix {
  readonly viewNumber: number;
}

const MOST_CHOICES = 12;

export class OfferCommands {
  constructor(
    private readonly workspace: Workspace,
    private readonly client: Client,
    private readonly runner: Runner,
    private readonly outputs: Outputs,
  ) {}

  async perform(view: View, { title, task }: Offer, token: CancellationToken): Promise<Performed | null> {
    const otherUri = task.command === 'equiv' ? await this.chooseNeighbour(view) : undefined;
    const otherText = otherUri && (await this.workspace.settled(() => this.workspace.files.read(otherUri)));
    if (task.command === 'equiv' && typeof otherText !== 'string') return null;
    const { subject } = view;
    const snapshot = new Map([...subject.snapshot, ...(otherUri ? [[otherUri, otherText as string] as const] : [])]);
    const report = await this.runner.run(
      title,
      { ...subject, snapshot, mayReadDisk: otherUri !== undefined },
      { ...task, otherUri },
      token,
    );
    if ('reason' in report) return this.runner.explain(title, report);
    const text = reportText(report);
    const { fixes = [], output, outputExtension } = report;
    if (fixes.length > 0 && task.command === 'expand')
      return { report: text, applied: await this.apply(view, fixes[0]) };
    if (output !== undefined && outputExtension !== undefined)
      return { report: text, created: await this.outputs.openBeside(view.uri, '', outputExtension, output) };
    await this.outputs.openReport(view, text, 'report');
    const chosen = await this.chooseFix(report);
    return { report: text, applied: chosen && (await this.apply(view, chosen)) };
  }

  applyOffered(view: View, fix: OfferedFix): Promise<string | undefined> {
    return this.apply(view, fix, fix.viewNumber !== view.number);
  }

  /** Gives the fix's title if it was made. Its proof rests on every file of the model, edited or not. */
  private async apply(view: View, { title, edits }: Fix, isOutdated: boolean = false): Promise<string | undefined> {
    const { workspace, client } = this;
    const hasChanged = (): boolean =>
      [...view.model.snapshot].some(([uri, text]) => workspace.files.read(uri) !== text);
    if (isOutdated || (await workspace.afresh(hasChanged))) {
      this.outputs.say(
        MessageType.Warning,
        `${nameOf(view.uri)} has changed since, so it was left as it is. Ask again.`,
      );
      return undefined;
    }
    if (await applyEdit(client, title, versioned(view.workspaceEdit(edits), workspace, client))) return title;
    this.outputs.say(MessageType.Warning, `The editor did not make the change to ${nameOf(view.uri)}.`);
    return undefined;
  }

  private async chooseFix({ fixes = [] }: Report): Promise<Fix | undefined> {
    const title = await this.choose(
      'Change the model?',
      fixes.map(fix => fix.title),
    );
    return fixes.find(fix => fix.title === title);
  }

  /** The protocol has no file picker, so the choice is among the open models and those in the same folder. */
  private async chooseNeighbour({ uri, formalism }: View): Promise<string | undefined> {
    const folder = uri.slice(0, uri.lastIndexOf('/'));
    const names = await this.workspace.afresh(() => this.workspace.files.list(folder));
    const beside = names.map(name => `${folder}/${encodeURIComponent(name)}`);
    const isModel = (own: string): boolean =>
      (formalismOfFile(own) ?? formalismOfFile(own, 'jointExtensions')) === formalism;
    const others = [...this.workspace.openUris, ...beside].filter(own => own !== uri && isModel(own));
    if (others.length === 0) this.outputs.say(MessageType.Warning, 'Open the other model first.');
    const name = await this.choose('Compare with which model? Open ones come first.', [...new Set(others.map(nameOf))]);
    return others.find(own => nameOf(own) === name);
  }

  private async choose(question: string, titles: readonly string[]): Promise<string | undefined> {
    if (titles.length === 0) return undefined;
    const choices = titles.slice(0, MOST_CHOICES).map(title => ({ title }));
    const { client } = this;
    return (await client.answerTo(client.connection.window.showInformationMessage(question, ...choices)))?.title;
  }
}
