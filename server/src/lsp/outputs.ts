// How the result of a command reaches the user. No file is ever overwritten.
import { MessageType, ShowMessageNotification } from 'vscode-languageserver';
import { URI, Utils } from 'vscode-uri';
import type { Client } from './client.js';
import { applyEdit } from './edits.js';
import type { View } from './view.js';
import type { Workspace } from './workspace.js';

export interface Created {
  readonly uri: string;
  readonly text: string;
}

export const nameOf = (uri: string): string => Utils.basename(URI.parse(uri));

/** VS Code turns `[text](target)` in a message into a link, which may run a command, and messages quote names. */
export const withoutLinks = (text: string): string => text.replaceAll('](', '] (');

export class Outputs {
  private reportCount = 0;

  constructor(
    private readonly client: Client,
    private readonly workspace: Workspace,
  ) {}

  say(type: MessageType, text: string): void {
    const message = withoutLinks(text);
    this.client.inBackground(this.client.connection.sendNotification(ShowMessageNotification.type, { type, message }));
  }

  openReport({ uri }: View, text: string, kind: string = 'run'): Promise<void> {
    const path = `${nameOf(uri)}.${kind}${++this.reportCount}.txt`;
    return this.openNew(URI.from({ scheme: 'untitled', path }).toString(), text);
  }

  async openBeside(neighbour: string, suffix: string, extension: string, text: string): Promise<Created> {
    const uri = await this.freeNameBeside(neighbour, suffix, extension);
    await this.openNew(uri, text);
    return { uri, text };
  }

  /** An editor that cannot create files gets the text as the command's result only. */
  private async openNew(uri: string, newText: string): Promise<void> {
    const { workspace, window } = this.client.capabilities;
    if (!workspace?.applyEdit || !workspace.workspaceEdit?.resourceOperations?.includes('create')) return;
    const start = { line: 0, character: 0 };
    const creation = uri.startsWith('untitled:') ? [] : [{ kind: 'create' as const, uri }];
    const filling = { textDocument: { uri, version: null }, edits: [{ range: { start, end: start }, newText }] };
    const applied = await applyEdit(this.client, 'Symlens', { documentChanges: [...creation, filling] });
    if (!applied) this.say(MessageType.Error, `${nameOf(uri)} could not be created.`);
    else if (window?.showDocument?.support)
      await this.client.answerTo(this.client.connection.window.showDocument({ uri, takeFocus: true }));
  }

  async freeNameBeside(uri: string, suffix: string, extension: string): Promise<string> {
    return this.workspace.afresh(() => this.firstFreeName(uri, suffix, extension));
  }

  private firstFreeName(uri: string, suffix: string, extension: string): string {
    const { files } = this.workspace;
    const original = URI.parse(uri);
    const stem = original.path.slice(0, original.path.length - Utils.extname(original).length);
    const siblings = files.list(Utils.dirname(original).toString());
    for (let attempt = 1; ; attempt++) {
      const candidate = original.with({ path: `${stem}${suffix}${attempt > 1 ? attempt : ''}${extension}` });
      if (!siblings.includes(Utils.basename(candidate)) && typeof files.read(candidate.toString()) !== 'string')
        return candidate.toString();
    }
  }
}
