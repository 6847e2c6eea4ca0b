import {
  CodeActionKind,
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  WatchKind,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
} from 'vscode-languageserver';
import { URI, Utils } from 'vscode-uri';
import { FORMALISMS } from '../formalisms.js';
import { FetchedFiles, type Fetch } from '../jobs/fetched-files.js';
import { Lane } from '../jobs/lane.js';
import type { Platform } from '../jobs/platform.js';
import { offeredTo } from './abilities.js';
import { serveAdvice } from './advice-handlers.js';
import { Client } from './client.js';
import { serveEditing, TOKEN_LEGEND } from './editing-handlers.js';
import { fetchFromEditor } from './editor-files.js';
import { listenInOrder, type Service } from './life-cycle.js';
import { LiveAnalysis } from './live-analysis.js';
import { serveNavigation } from './navigation-handlers.js';
import { servePictures } from './pictures.js';
import { COMMANDS, serveCommands } from './commands.js';
import { Workspace } from './workspace.js';

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
  completionProvider: { triggerCharacters: ['.', '#', '"'] },
  signatureHelpProvider: { triggerCharacters: ['(', '<', ',', '='], retriggerCharacters: [';'] },
  semanticTokensProvider: { legend: TOKEN_LEGEND, full: true },
  codeActionProvider: {
    codeActionKinds: [CodeActionKind.QuickFix, CodeActionKind.Refactor, CodeActionKind.RefactorRewrite],
  },
  executeCommandProvider: { commands: Object.values(COMMANDS) },
  renameProvider: { prepareProvider: true },
  workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  codeLensProvider: {},
  documentLinkProvider: {},
  definitionProvider: true,
  referencesProvider: true,
  hoverProvider: true,
  inlayHintProvider: true,
  documentHighlightProvider: true,
  documentSymbolProvider: true,
  foldingRangeProvider: true,
  documentFormattingProvider: true,
  documentRangeFormattingProvider: true,
};

export function startServer(connection: Connection, platform: Platform): void {
  listenInOrder(connection, parameters => serve(connection, platform, parameters));
}

function serve(connection: Connection, platform: Platform, parameters: InitializeParams): Service {
  const inPackage = (path: string): string => Utils.joinPath(URI.parse(platform.root), path).toString();
  const client = new Client(connection, inPackage('docs/diagnostics.md'));
  client.initialize(parameters);
  const fetch: Fetch = wanted => fetchFromEditor(client, wanted);
  const lane = (): Lane => new Lane(platform, { fetch, confinement: () => client.confinement });
  // Hints never wait for a count of states, and neither waits for a command.
  const lanes = { quick: lane(), deep: lane(), commands: lane(), pictures: lane() };
  lanes.quick.warmUp();
  const fetched = new FetchedFiles(inPackage('libraries'), fetch, platform.disk);
  const workspace = new Workspace(client, fetched, platform.disk);
  const analysis = new LiveAnalysis(workspace, client, lanes);

  connection.onInitialized(() => {
    client.followConfinement(() => workspace.readAgain());
    client.followSettings(() => analysis.restartAll());
    if (!client.capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration) return;
    const extensions = FORMALISMS.flatMap(formalism => formalism.extensions.map(extension => extension.slice(1)));
    // A folder that comes or goes is reported without its files.
    const watchers = [
      { globPattern: `**/*.{${extensions.join()}}`, kind: WatchKind.Change },
      { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
    ];
    client.inBackground(connection.client.register(DidChangeWatchedFilesNotification.type, { watchers }));
  });

  serveEditing(connection, workspace, client);
  serveNavigation(connection, workspace, client);
  serveAdvice(connection, workspace, client, analysis);
  serveCommands(workspace, client, analysis, lanes.commands);
  servePictures(workspace, client, lanes.pictures);
  return {
    result: { capabilities: offeredTo(client.capabilities, CAPABILITIES), serverInfo: { name: 'Symlens' } },
    stop: () => Object.values(lanes).forEach(own => own.dispose()),
  };
}
