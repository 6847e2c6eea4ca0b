import { Disposable, Uri, window, workspace, type TextEditor, type WebviewPanel } from 'vscode';
import { State, type BaseLanguageClient } from 'vscode-languageclient';
import { Utils } from 'vscode-uri';
import type { PanelAnswer } from '../../server/src/core/panel.js';
import { exportSvg } from './export.js';
import type { FromPage, Settings, Shown, ToPage } from './messages.js';
import { isModel, mayBeModel, MODEL_FILES } from './models.js';
import { PictureFeed } from './picture-feed.js';
import { marksAtCursor, reveal, uriOf } from './source-links.js';

const TYPING_DELAY_MS = 250;

/** Keeps an open panel in step with the editors. */
export class DiagramPanel {
  private uri: string | undefined;
  private readonly settings = new Map<string, Settings>();
  /** Included files that a click has opened. They belong to the model, so the panel does not follow them. */
  private readonly visited = new Set<string>();
  private readonly feed: PictureFeed;
  private isDisposed = false;

  constructor(
    readonly panel: WebviewPanel,
    client: BaseLanguageClient,
  ) {
    this.feed = new PictureFeed(client, (shown, answer) => this.present(shown, answer));
    const watcher = workspace.createFileSystemWatcher(MODEL_FILES);
    const refreshSoon = (): void => this.refresh(TYPING_DELAY_MS);
    const subscriptions = Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromPage) => this.receive(message)),
      panel.onDidChangeViewState(() => this.feed.current === undefined && this.refresh()),
      window.onDidChangeActiveTextEditor(editor => this.follow(editor)),
      window.onDidChangeTextEditorSelection(({ textEditor }) => this.showCursor(textEditor)),
      // Any model may be one that the shown model includes.
      workspace.onDidChangeTextDocument(
        ({ document, contentChanges }) => contentChanges.length > 0 && mayBeModel(document) && refreshSoon(),
      ),
      workspace.onDidCloseTextDocument(({ uri }) => uri.toString() === this.uri && refreshSoon()),
      workspace.onDidChangeConfiguration(event => event.affectsConfiguration('symlens') && refreshSoon()),
      workspace.onDidGrantWorkspaceTrust(refreshSoon),
      client.onDidChangeState(({ newState }) => newState === State.Running && refreshSoon()),
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map(event => event(refreshSoon)),
    );
    panel.onDidDispose(() => {
      this.isDisposed = true;
      this.feed.cancel();
      subscriptions.dispose();
    });
  }

  /** Without settings, the file is shown as it was last. */
  show(uri: string, settings?: Settings): void {
    if (uri !== this.uri) this.visited.clear();
    this.uri = uri;
    if (settings) this.settings.set(uri, settings);
    this.panel.title = `Diagram of ${Utils.basename(Uri.parse(uri))}`;
    this.refresh();
  }

  follow(editor: TextEditor | undefined): void {
    if (!editor || !isModel(editor.document)) return;
    const uri = editor.document.uri.toString();
    if (uri !== this.uri && !this.visited.has(uri)) this.show(uri);
  }

  async export(target?: Uri): Promise<Uri | undefined> {
    if (!this.panel.visible) this.ask(0);
    const answer = await this.feed.settled();
    return exportSvg(Uri.parse(this.uri ?? 'untitled:'), answer, target);
  }

  post(message: ToPage): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  /** A hidden panel costs nothing, and catches up when it is shown. */
  private refresh(delayMs: number = 0): void {
    if (this.panel.visible) this.ask(delayMs);
    else this.feed.cancel();
  }

  private ask(delayMs: number): void {
    const { uri } = this;
    if (uri === undefined) return this.post({ type: 'empty' });
    this.post({ type: 'busy', uri });
    this.feed.ask({ uri, settings: this.settings.get(uri) ?? {} }, delayMs);
  }

  private present(shown: Shown, answer: PanelAnswer): void {
    this.post(answer ? { type: 'answer', ...shown, answer } : { type: 'empty' });
    const own = window.visibleTextEditors.find(({ document }) => document.uri.toString() === shown.uri);
    const editor = window.activeTextEditor ?? own;
    if (editor) this.showCursor(editor);
  }

  private showCursor(editor: TextEditor): void {
    const answer = this.feed.current;
    if (answer && 'sheet' in answer && mayBeModel(editor.document))
      this.post({ type: 'cursor', ids: marksAtCursor(answer.sheet, editor) });
  }

  private async receive(message: FromPage): Promise<void> {
    if (message.type === 'ready') this.refresh();
    else if (message.type === 'ask' && message.uri === this.uri) this.show(message.uri, message.settings);
    else if (message.type === 'reveal') await this.reveal(message.id);
    else if (message.type === 'export')
      await this.export().catch((error: Error) => window.showErrorMessage(`Nothing was exported. ${error.message}`));
  }

  /** The places of a picture that is out of date would point at the wrong text. */
  private async reveal(id: string): Promise<void> {
    const answer = await this.feed.settled();
    const place = answer && 'sheet' in answer ? answer.sheet.places[id]?.[0] : undefined;
    if (!place || this.uri === undefined) return;
    this.visited.add(uriOf(place));
    await reveal(place, this.uri, this.panel.viewColumn);
  }
}
