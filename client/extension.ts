import { commands, window, workspace, type Disposable, type ExtensionContext, type Uri } from 'vscode';
import { LanguageClient, TransportKind, type ExecuteCommandSignature } from 'vscode-languageclient/node';
import manifest from '../package.json' with { type: 'json' };
import { openExample } from './examples.js';
import { executeWithQuestions, inferTree } from './failure-data.js';
import { Diagrams, type Wish } from './panel/diagrams.js';
import { TestExplorer } from './test-explorer.js';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<{ tests: TestExplorer; diagrams: Diagrams }> {
  const server = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.ipc };
  client = new LanguageClient('symlens', 'Symlens', server, {
    documentSelector: manifest.contributes.languages.flatMap(({ id }) =>
      ['file', 'untitled'].map(scheme => ({ scheme, language: id })),
    ),
    initializationOptions: workspace.getConfiguration('symlens'),
    middleware: { executeCommand: (command, args, next) => execute(diagrams, command, args, next) },
  });
  const diagrams: Diagrams = new Diagrams(context, client);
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
      if (wish) diagrams.show(uri.toString(), wish);
    }),
    commands.registerCommand('symlens.restart', () => client?.restart()),
  );
  await client.start();
  const tests = new TestExplorer(client, manifest.contributes.languages);
  context.subscriptions.push(tests);
  return { tests, diagrams };
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}

/** The run on which a property fails is opened in the panel too, where it can be stepped through. */
async function execute(
  diagrams: Diagrams,
  command: string,
  args: unknown[],
  next: ExecuteCommandSignature,
): Promise<unknown> {
  const result = await executeWithQuestions(command, args, next);
  const check = result as { name: string; status: string; details?: string } | null | undefined;
  if (command === 'symlens.verify' && check?.status === 'fails' && check.details)
    diagrams.show(String(args[0]), { walk: `property:${check.name}` });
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
