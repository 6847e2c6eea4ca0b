// What the extension does in any host. `node.ts` and `browser.ts` give it a server.
import { commands, window, workspace, type Disposable, type ExtensionContext, type Uri } from 'vscode';
import type { BaseLanguageClient, ExecuteCommandSignature, LanguageClientOptions } from 'vscode-languageclient';
import manifest from '../package.json' with { type: 'json' };
import { openExample } from './examples.js';
import { executeWithQuestions, inferTree } from './failure-data.js';
import { readForServer } from './files.js';
import { Diagrams, type Wish } from './panel/diagrams.js';
import { modelSchemes } from './schemes.js';
import { TestExplorer } from './test-explorer.js';

export interface Exports {
  readonly tests: TestExplorer;
  readonly diagrams: Diagrams;
}

let client: BaseLanguageClient;
let started: Promise<void>;
let diagrams: Diagrams | undefined;

/** Needs no context, so that the server can be at work before VS Code calls `activate`. */
export function startClient(createClient: (options: LanguageClientOptions) => BaseLanguageClient): void {
  client = createClient({
    documentSelector: manifest.contributes.languages.flatMap(({ id }) =>
      modelSchemes().map(scheme => ({ scheme, language: id })),
    ),
    initializationOptions: () => ({
      // A configuration has methods, which cannot be posted to a worker.
      ...(JSON.parse(JSON.stringify(workspace.getConfiguration('symlens'))) as object),
      isTrusted: workspace.isTrusted,
      servesFiles: true,
    }),
    middleware: { executeCommand: execute },
  });
  client.onRequest('symlens/read', readForServer);
  workspace.onDidGrantWorkspaceTrust(() => client.sendNotification('symlens/didGrantTrust'));
  started = client.start();
  // `activate` reports the failure.
  started.catch(() => undefined);
}

export async function activate(context: ExtensionContext): Promise<Exports> {
  diagrams = new Diagrams(context, client);
  context.subscriptions.push(
    onActiveModel('symlens.reduceMain', 'symlens.reduce'),
    onActiveModel('symlens.report', 'symlens.analyze'),
    onActiveModel('symlens.synthesizeController', 'symlens.synthesize'),
    onActiveModel('symlens.exportCutSets', 'symlens.export', 'cut-sets'),
    onActiveModel('symlens.exportImportance', 'symlens.export', 'importance'),
    commands.registerCommand('symlens.importFiles', importFiles),
    commands.registerCommand('symlens.inferTree', inferTree),
    commands.registerCommand('symlens.openExample', async (name: string, wish?: Wish) => {
      const { uri } = await openExample(context.extensionUri, name);
      if (wish) diagrams?.show(uri.toString(), wish);
    }),
    commands.registerCommand('symlens.restart', restart),
  );
  await started;
  const tests = new TestExplorer(client, manifest.contributes.languages);
  context.subscriptions.push(tests);
  return { tests, diagrams };
}

/** A server that has crashed, or does not answer, cannot be stopped, and is started all the same. */
async function restart(): Promise<void> {
  await client.stop().catch(() => undefined);
  await client.start();
}

export function deactivate(): Promise<void> {
  return client.stop();
}

/** The run on which a property fails is opened in the panel too, where it can be stepped through. */
async function execute(command: string, args: unknown[], next: ExecuteCommandSignature): Promise<unknown> {
  const result = await executeWithQuestions(command, args, next);
  const check = result as { name: string; status: string; details?: string } | null | undefined;
  if (command === 'symlens.verify' && check?.status === 'fails' && check.details)
    diagrams?.show(String(args[0]), { walk: `property:${check.name}` });
  return result;
}

function onActiveModel(name: string, serverCommand: string, detail?: string): Disposable {
  return commands.registerCommand(name, () =>
    commands.executeCommand(serverCommand, window.activeTextEditor?.document.uri.toString(), detail),
  );
}

/** The Explorer passes the file that was clicked, and all that are selected. */
async function importFiles(clicked?: Uri, selected: Uri[] = []): Promise<unknown> {
  const filters = { 'Open-PSA or ECT': ['xml', 'opsa', 'reo'] };
  const chosen = clicked ? [clicked, ...selected] : await window.showOpenDialog({ canSelectMany: true, filters });
  return chosen && commands.executeCommand('symlens.import', [...new Set(chosen.map(String))]);
}
