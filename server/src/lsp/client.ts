import {
  DidChangeConfigurationNotification,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
} from 'vscode-languageserver';
import { settingsFrom, type Settings } from './settings.js';

/** What the server knows of the editor. */
export class Client {
  capabilities: ClientCapabilities = {};
  folders: readonly string[] = [];
  settings: Settings = settingsFrom(undefined);
  /** Whether it answers `symlens/read`. */
  servesFiles = false;
  private isTrusted = true;

  constructor(
    readonly connection: Connection,
    /** The URI of the page that explains the diagnostics. */
    readonly manual: string,
  ) {}

  initialize({ capabilities, workspaceFolders, rootUri, initializationOptions }: InitializeParams): void {
    this.capabilities = capabilities;
    this.folders = workspaceFolders?.map(folder => folder.uri) ?? (rootUri ? [rootUri] : []);
    this.settings = settingsFrom(initializationOptions);
    const { isTrusted, servesFiles } = (initializationOptions ?? {}) as Record<string, unknown>;
    this.isTrusted = isTrusted !== false;
    this.servesFiles = servesFiles === true;
  }

  /** In Restricted Mode, the folders that any model may read from. */
  get confinement(): readonly string[] | undefined {
    return this.isTrusted ? undefined : this.folders;
  }

  followConfinement(onChange: () => void): void {
    const { connection } = this;
    connection.onNotification('symlens/didGrantTrust', () => {
      this.isTrusted = true;
      onChange();
    });
    if (!this.capabilities.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      this.folders = [
        ...this.folders.filter(uri => !removed.some(folder => folder.uri === uri)),
        ...added.map(folder => folder.uri),
      ];
      if (!this.isTrusted) onChange();
    });
  }

  followSettings(onChange: () => void): void {
    const { connection } = this;
    const { workspace } = this.capabilities;
    const update = async (pushed?: unknown): Promise<void> => {
      const section: unknown =
        (workspace?.configuration ? await connection.workspace.getConfiguration('symlens') : null) ?? pushed;
      const settings = section ? settingsFrom(section) : this.settings;
      if (JSON.stringify(settings) === JSON.stringify(this.settings)) return;
      this.settings = settings;
      onChange();
    };
    connection.onDidChangeConfiguration(({ settings }) =>
      this.inBackground(update((settings as { symlens?: unknown } | null)?.symlens)),
    );
    if (workspace?.didChangeConfiguration?.dynamicRegistration)
      this.inBackground(connection.client.register(DidChangeConfigurationNotification.type, { section: 'symlens' }));
    this.inBackground(update());
  }

  /** For a change that the editor cannot know of: in a setting, or in an included file. */
  refresh(): void {
    const { connection } = this;
    const { workspace } = this.capabilities;
    if (workspace?.codeLens?.refreshSupport) this.inBackground(connection.sendRequest('workspace/codeLens/refresh'));
    if (workspace?.inlayHint?.refreshSupport) this.inBackground(connection.languages.inlayHint.refresh());
    if (workspace?.semanticTokens?.refreshSupport)
      this.inBackground(connection.sendRequest('workspace/semanticTokens/refresh'));
  }

  /** Nothing if the editor fails the request. */
  answerTo<T>(request: Promise<T>): Promise<T | undefined> {
    this.inBackground(request);
    return request.catch(() => undefined);
  }

  /** An editor that fails a request must not take the server down. */
  inBackground(request: Promise<unknown>): void {
    request.catch((error: unknown) => this.connection.console.warn(`A request to the editor failed: ${String(error)}`));
  }
}
