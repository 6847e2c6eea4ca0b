import { commands, window, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import manifest from '../package.json' with { type: 'json' };
import { TestExplorer } from './test-explorer.js';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<{ tests: TestExplorer }> {
  const server = { module: context.asAbsolutePath('dist/server.cjs'), transport: TransportKind.ipc };
  client = new LanguageClient('symlens', 'Symlens', server, {
    documentSelector: manifest.contributes.languages.flatMap(({ id }) =>
      ['file', 'untitled'].map(scheme => ({ scheme, language: id })),
    ),
    initializationOptions: workspace.getConfiguration('symlens'),
  });
  context.subscriptions.push(
    commands.registerCommand('symlens.reduceMain', () =>
      commands.executeCommand('symlens.reduce', window.activeTextEditor?.document.uri.toString()),
    ),
    commands.registerCommand('symlens.restart', () => client?.restart()),
  );
  await client.start();
  const tests = new TestExplorer(client, manifest.contributes.languages);
  context.subscriptions.push(tests);
  return { tests };
}

export function deactivate(): Promise<void> | undefined {
  return client?.stop();
}
