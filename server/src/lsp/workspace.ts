import { TextDocuments, type TextDocumentIdentifier } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { URI, Utils } from 'vscode-uri';
import type { Files } from '../core/files.js';
import type { Formalism } from '../core/formalism.js';
import { formalismOfFile, formalismWithId } from '../formalisms.js';
import type { FetchedFiles } from '../jobs/fetched-files.js';
import type { Disk } from '../jobs/platform.js';
import { confined } from '../jobs/trust.js';
import type { Client } from './client.js';
import { View } from './view.js';

export interface WorkspaceListener {
  /** The open document must be looked at again. `isIndirect` means that its own text is not what changed. */
  onStale(uri: string, isIndirect: boolean): void;
  onClosed(uri: string, spelling: string): void;
}

const MOST_FOLDERS_SEARCHED = 5000;

export const normalised = (uri: string): string => URI.parse(uri).toString();

/** The open documents, laid over the disk. Nothing is read until a document needs it. */
export class Workspace {
  readonly files: Files;
  listener?: WorkspaceListener;
  private readonly open = new Map<string, TextDocument>();
  private readonly views = new Map<string, View>();
  /** For each open document, the files that it tried to read, whether they exist or not. */
  private readonly reads = new Map<string, Set<string>>();

  constructor(
    private readonly client: Client,
    private readonly fetched: FetchedFiles,
    private readonly disk: Disk | undefined,
  ) {
    const { connection } = client;
    this.files = { ...fetched.files, read: uri => this.open.get(uri)?.getText() ?? fetched.files.read(uri) };
    const documents = new TextDocuments(TextDocument);
    documents.onDidChangeContent(({ document }) => {
      this.open.set(normalised(document.uri), document);
      this.changed(normalised(document.uri));
    });
    documents.onDidClose(({ document }) => {
      const uri = normalised(document.uri);
      for (const map of [this.open, this.views, this.reads]) map.delete(uri);
      fetched.forget();
      this.listener?.onClosed(uri, document.uri);
      this.changed(uri);
    });
    connection.onDidChangeWatchedFiles(({ changes }) => {
      fetched.forget();
      for (const { uri } of changes) if (!this.open.has(normalised(uri))) this.changed(normalised(uri));
    });
    documents.listen(connection);
  }

  get openUris(): string[] {
    return [...this.open.keys()];
  }

  versionOf(uri: string): number | undefined {
    return this.open.get(uri)?.version;
  }

  /** Answers a request from the view of its document, or with null if that is no model. The answer may be computed again. */
  with<T>(
    { textDocument }: { textDocument: TextDocumentIdentifier },
    answer: (view: View) => T,
  ): T | null | Promise<T | null> {
    return this.settled(() => {
      const view = this.view(normalised(textDocument.uri));
      return view ? answer(view) : null;
    });
  }

  /** Whatever reads files or makes a view runs in here, and is repeated if a file had yet to come from the editor. */
  settled<T>(compute: () => T): T | Promise<T> {
    return this.fetched.settled(compute);
  }

  /** The same, for what must not rely on the editor to have reported every change. */
  afresh<T>(compute: () => T): T | Promise<T> {
    this.fetched.forget();
    return this.settled(compute);
  }

  /** The files that a model may name. */
  filesOf(uri: string): Files {
    return confined(this.files, this.client.confinement, [uri], this.disk);
  }

  readAgain(): void {
    this.views.clear();
    for (const uri of this.openUris) this.listener?.onStale(uri, true);
  }

  formalismOf(uri: string): Formalism | undefined {
    return formalismWithId(this.open.get(uri)?.languageId ?? '') ?? formalismOfFile(uri);
  }

  view(uri: string): View | undefined {
    const known = this.views.get(uri);
    if (known) return known;
    const formalism = this.formalismOf(uri);
    const text = this.files.read(uri);
    if (!formalism || typeof text !== 'string') return undefined;
    const reads = new Set<string>();
    const files = this.filesOf(uri);
    const { misses } = this.fetched;
    const model = formalism.open({
      uri,
      text,
      files: { ...files, read: other => reads.add(other) && files.read(other) },
    });
    const view = new View(uri, formalism, model, this.files.libraryFolder, other => this.open.get(other)?.uri ?? other);
    if (this.open.has(uri) && this.fetched.misses === misses) {
      this.views.set(uri, view);
      this.reads.set(uri, reads);
    }
    return view;
  }

  /** The open models of a formalism, and those in or below the folders. */
  modelsIn(folders: readonly string[], formalism: Formalism): string[] {
    const found = new Set(this.openUris.filter(uri => this.view(uri)?.formalism === formalism));
    const pending = new Set(folders.map(normalised));
    for (const folder of pending) {
      for (const name of this.files.list(folder)) {
        const uri = Utils.joinPath(URI.parse(folder), name.replace(/\/$/, '')).toString();
        if (
          name.endsWith('/') &&
          !name.startsWith('.') &&
          name !== 'node_modules/' &&
          pending.size < MOST_FOLDERS_SEARCHED
        )
          pending.add(uri);
        else if (formalismOfFile(name) === formalism) found.add(uri);
      }
    }
    return [...found];
  }

  private changed(uri: string): void {
    const isAffected = (read: string): boolean => read === uri || read.startsWith(`${uri}/`);
    for (const other of this.open.keys()) {
      if (other !== uri && ![...(this.reads.get(other) ?? [])].some(isAffected)) continue;
      this.views.delete(other);
      this.listener?.onStale(other, other !== uri);
    }
  }
}
