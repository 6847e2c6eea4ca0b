import {
  Range,
  TestMessage,
  TestRunProfileKind,
  tests,
  workspace,
  type CancellationToken,
  type Disposable,
  type TestController,
  type TestItem,
  type TestRunRequest,
  type Uri,
} from 'vscode';
import type { BaseLanguageClient, Range as ProtocolRange } from 'vscode-languageclient';
import { modelSchemes } from './schemes.js';

interface Check {
  readonly status: 'holds' | 'fails' | 'unanswered';
  readonly summary: string;
  readonly details?: string;
}

const LISTING_DELAY_MS = 300;

/** Shows each model's properties as tests. Files that are not open are listed only when the Test Explorer asks. */
export class TestExplorer implements Disposable {
  readonly controller: TestController = tests.createTestController('symlens', 'Symlens');
  private readonly subscriptions: Disposable[];
  private readonly timers = new Map<string, ReturnType<typeof setTimeout>>();
  private hasListedAll = false;

  constructor(
    private readonly client: BaseLanguageClient,
    languages: readonly { id: string; extensions: readonly string[] }[],
  ) {
    const glob = `**/*{${languages.flatMap(({ extensions }) => extensions).join()}}`;
    const follow = ({ uri, languageId }: { uri: Uri; languageId: string }): void => {
      if (languages.some(({ id }) => id === languageId) && modelSchemes().includes(uri.scheme)) this.listSoon(uri);
    };
    const watcher = workspace.createFileSystemWatcher(glob);
    // A checkout may touch a thousand models that nobody has asked about.
    const update = (uri: Uri): void => {
      if (this.hasListedAll || this.controller.items.get(uri.toString())) this.listSoon(uri);
    };
    const listAll = async (): Promise<void> => {
      this.hasListedAll = true;
      for (const uri of await workspace.findFiles(glob, '**/node_modules/**')) await this.list(uri);
    };
    this.controller.resolveHandler = item => (item ? undefined : listAll());
    this.controller.refreshHandler = listAll;
    this.controller.createRunProfile(
      'Verify',
      TestRunProfileKind.Run,
      (request, token) => this.run(request, token).then(),
      true,
    );
    this.subscriptions = [
      watcher,
      ...[watcher.onDidCreate, watcher.onDidChange, watcher.onDidDelete].map(event => event(update)),
      workspace.onDidOpenTextDocument(follow),
      workspace.onDidCloseTextDocument(follow),
      workspace.onDidChangeTextDocument(({ document }) => follow(document)),
    ];
    workspace.textDocuments.forEach(follow);
  }

  dispose(): void {
    this.timers.forEach(clearTimeout);
    for (const disposable of [this.controller, ...this.subscriptions]) disposable.dispose();
  }

  /** Gives each property's status, by the id of its test. */
  async run(request: TestRunRequest, token: CancellationToken): Promise<Map<string, Check['status']>> {
    const run = this.controller.createTestRun(request);
    const leavesOf = (item: TestItem): TestItem[] =>
      request.exclude?.includes(item)
        ? []
        : item.parent
          ? [item]
          : [...item.children].flatMap(([, child]) => leavesOf(child));
    const queue = (request.include ?? [...this.controller.items].map(([, item]) => item)).flatMap(leavesOf);
    const statuses = new Map<string, Check['status']>();
    queue.forEach(item => run.enqueued(item));
    try {
      for (const item of queue) {
        if (token.isCancellationRequested) break;
        run.started(item);
        const start = Date.now();
        const check = await this.client
          .sendRequest<Check | null>('symlens/verify', { uri: item.uri!.toString(), name: item.label }, token)
          .catch(() => null);
        const {
          status,
          summary,
          details = '',
        } = check ?? { status: 'unanswered', summary: 'The model could not be read.' };
        const message = new TestMessage(`${summary}\n${details}`);
        // No verdict is not a failure of the property.
        if (status === 'holds') run.passed(item, Date.now() - start);
        else if (status === 'fails') run.failed(item, message, Date.now() - start);
        else if (token.isCancellationRequested) run.skipped(item);
        else run.errored(item, message);
        run.appendOutput(`${item.label}: ${summary}\n`.replace(/\r?\n/g, '\r\n'), undefined, item);
        statuses.set(item.id, status);
      }
    } finally {
      run.end();
    }
    return statuses;
  }

  private listSoon(uri: Uri): void {
    clearTimeout(this.timers.get(uri.toString()));
    this.timers.set(
      uri.toString(),
      setTimeout(() => void this.list(uri), LISTING_DELAY_MS),
    );
  }

  private async list(uri: Uri): Promise<void> {
    const { controller } = this;
    const id = uri.toString();
    this.timers.delete(id);
    const properties = await this.client
      .sendRequest<{ name: string; range: ProtocolRange }[]>('symlens/properties', { uri: id })
      .catch(() => []);
    if (properties.length === 0) return controller.items.delete(id);
    const file = controller.items.get(id) ?? controller.createTestItem(id, workspace.asRelativePath(uri), uri);
    controller.items.add(file);
    file.children.replace(
      [...new Map(properties.map(property => [property.name, property])).values()].map(
        ({ name, range: { start, end } }) => {
          const item = file.children.get(`${id}#${name}`) ?? controller.createTestItem(`${id}#${name}`, name, uri);
          item.range = new Range(start.line, start.character, end.line, end.character);
          return item;
        },
      ),
    );
  }
}
