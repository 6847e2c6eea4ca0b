import { commands, ExtensionMode, Uri, ViewColumn, window, type ExtensionContext, type WebviewPanel } from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { DiagramPanel } from './diagram-panel.js';
import type { FromPage, Probe, Probed, Settings, Shown } from './messages.js';
import { mayBeModel } from './models.js';
import { loadPage } from './page.js';

export interface Wish {
  readonly view?: string;
  readonly subject?: string;
  readonly walk?: string;
}

const VIEW_TYPE = 'symlens.diagram';
const PROBE_TIMEOUT_MS = 1000;

const settingsFor = ({ view, subject, walk }: Wish): Settings => ({
  view,
  subject,
  walk: walk === undefined ? undefined : { id: walk, choices: [] },
});

/** Opens the one panel, and brings it back after the window is reloaded. */
export class Diagrams {
  private open: DiagramPanel | undefined;
  private probeCount = 0;

  constructor(
    private readonly context: ExtensionContext,
    private readonly client: BaseLanguageClient,
  ) {
    context.subscriptions.push(
      commands.registerCommand('symlens.showDiagram', (argument?: Wish | Uri) => this.showActive(argument)),
      commands.registerCommand('symlens.exportDiagram', (target?: unknown) => {
        if (!this.open) this.showActive();
        return this.open?.export(target instanceof Uri ? target : undefined);
      }),
      window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: (panel, state?: { shown?: Shown }) =>
          Promise.resolve(this.restore(panel, state?.shown)),
      }),
    );
  }

  show(uri: string, wish?: Wish): void {
    this.reveal().show(uri, wish && settingsFor(wish));
  }

  /** For the editor suite. A page that is still loading gives no answer, and neither does one in production. */
  probe(probe: Probe): Promise<Probed | undefined> {
    const serial = ++this.probeCount;
    return new Promise(resolve => {
      const finish = (found?: Probed): void => {
        clearTimeout(timer);
        listener?.dispose();
        resolve(found);
      };
      const timer = setTimeout(finish, PROBE_TIMEOUT_MS);
      const listener = this.open?.panel.webview.onDidReceiveMessage(
        (message: FromPage) => message.type === 'probed' && message.serial === serial && finish(message.found),
      );
      this.open?.post({ type: 'probe', serial, probe });
    });
  }

  /** The button in an editor's title passes its file. */
  private showActive(argument?: Wish | Uri): void {
    if (argument instanceof Uri) return this.show(argument.toString());
    const editors = [window.activeTextEditor ?? [], window.visibleTextEditors].flat();
    const editor = editors.find(({ document }) => mayBeModel(document));
    if (editor) this.show(editor.document.uri.toString(), argument);
    else this.reveal();
  }

  private reveal(): DiagramPanel {
    if (!this.open) {
      const beside = { viewColumn: ViewColumn.Beside, preserveFocus: true };
      return this.adopt(window.createWebviewPanel(VIEW_TYPE, 'Diagram', beside, { retainContextWhenHidden: true }));
    }
    const { panel } = this.open;
    const coversEditor = window.activeTextEditor && window.activeTextEditor.viewColumn === panel.viewColumn;
    panel.reveal(coversEditor ? ViewColumn.Beside : panel.viewColumn, true);
    return this.open;
  }

  /** A panel in a hidden tab is restored late, when another may have been opened. */
  private restore(panel: WebviewPanel, shown: Shown | undefined): void {
    if (this.open) return void panel.dispose();
    const restored = this.adopt(panel);
    if (shown) restored.show(shown.uri, shown.settings);
    restored.follow(window.activeTextEditor);
  }

  private adopt(panel: WebviewPanel): DiagramPanel {
    const { extensionUri, extensionMode } = this.context;
    panel.iconPath = Uri.joinPath(extensionUri, 'media', 'icon.png');
    panel.onDidDispose(() => (this.open = undefined));
    loadPage(panel.webview, extensionUri, extensionMode !== ExtensionMode.Production);
    return (this.open = new DiagramPanel(panel, this.client));
  }
}
