import {
  MessageType,
  ShowMessageNotification,
  type CancellationToken,
  type Connection,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { URI, Utils } from 'vscode-uri';
import type { Report } from '../core/formalism.js';
import type { Lane } from '../jobs/lane.js';
import type { Client } from './client.js';
import type { View } from './view.js';
import { normalised, type Workspace } from './workspace.js';

export const REDUCE_COMMAND = 'symlens.reduce';
const REDUCTION_SECONDS = 100;

/** Takes a document's URI and, optionally, the circuit. Opens the reduction as a new file beside it, and returns its text. */
export function serveReduction(connection: Connection, workspace: Workspace, client: Client, lane: Lane): void {
  const say = (type: MessageType, message: string): void =>
    client.inBackground(connection.sendNotification(ShowMessageNotification.type, { type, message }));

  async function reduce(
    view: View,
    main: string | undefined,
    tokens: readonly CancellationToken[],
    progress: WorkDoneProgressReporter,
  ): Promise<Report | undefined> {
    let report: Report | undefined;
    progress.begin('Reducing', undefined, main, true);
    const ticket = lane.submit(
      { subject: view.subject, task: { kind: 'command', command: 'reduce', main }, seconds: REDUCTION_SECONDS },
      part => {
        if (part.kind === 'report') report = part.report;
      },
    );
    for (const token of tokens) token.onCancellationRequested(() => ticket.cancel());
    const ending = await ticket.ended;
    progress.done();
    if ('reason' in ending) say(MessageType.Error, `Nothing was reduced: ${ending.reason.split('\n')[0]}`);
    return report;
  }

  connection.onExecuteCommand(async ({ arguments: [given, main] = [] }, token) => {
    const view = typeof given === 'string' ? workspace.view(normalised(given)) : undefined;
    if (!view) return say(MessageType.Warning, 'Open a model to reduce it.');
    const progress = await connection.window.createWorkDoneProgress();
    const report = await reduce(view, typeof main === 'string' ? main : undefined, [token, progress.token], progress);
    const remark =
      report?.diagnostics.find(({ severity }) => severity === 'error') ??
      report?.diagnostics.findLast(({ code }) => /^(reduce|limit)\//.test(code));
    if (remark) say(report?.output === undefined ? MessageType.Warning : MessageType.Info, remark.message);
    if (report?.output === undefined) return null;
    const uri = freeNameBeside(view, workspace);
    if (client.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes('create')) {
      const start = { line: 0, character: 0 };
      const creation = uri.startsWith('untitled:') ? [] : [{ kind: 'create' as const, uri }];
      const filling = {
        textDocument: { uri, version: null },
        edits: [{ range: { start, end: start }, newText: report.output }],
      };
      const { applied } = await connection.workspace.applyEdit({
        label: 'Reduce',
        edit: { documentChanges: [...creation, filling] },
      });
      if (!applied) say(MessageType.Error, `${Utils.basename(URI.parse(uri))} could not be created.`);
      else if (client.capabilities.window?.showDocument?.support)
        await connection.window.showDocument({ uri, takeFocus: true });
    }
    return { uri, text: report.output };
  });
}

function freeNameBeside({ uri, formalism }: View, { files }: Workspace): string {
  const original = URI.parse(uri);
  const stem = original.path.slice(0, original.path.length - Utils.extname(original).length);
  const siblings = files.list(Utils.dirname(original).toString());
  for (let attempt = 1; ; attempt++) {
    const candidate = original.with({ path: `${stem}.reduced${attempt > 1 ? attempt : ''}${formalism.extensions[0]}` });
    if (!siblings.includes(Utils.basename(candidate)) && typeof files.read(candidate.toString()) !== 'string')
      return candidate.toString();
  }
}
