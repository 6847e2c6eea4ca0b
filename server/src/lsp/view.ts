import type { Location, Position, Range, TextEdit, WorkspaceEdit } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { getOrAdd, groupBy } from '../core/collections.js';
import type { Occurrence, OpenModel } from '../core/editing.js';
import type { Formalism } from '../core/formalism.js';
import { touches, type Edit, type Span } from '../core/text.js';
import type { Subject } from '../jobs/protocol.js';

let viewCount = 0;

/** One version of one model, with the means to turn its offsets into the protocol's positions. */
export class View {
  /** Tells this version from every other. */
  readonly number = ++viewCount;
  private readonly documents = new Map<string, TextDocument>();

  constructor(
    readonly uri: string,
    readonly formalism: Formalism,
    readonly model: OpenModel,
    private readonly libraryFolder: string,
    /** Editors differ in how they encode a URI, and expect their own spelling back. */
    readonly spell: (uri: string) => string,
  ) {}

  get subject(): Subject {
    return {
      formalism: this.formalism.id,
      uri: this.uri,
      snapshot: this.model.snapshot,
      libraryFolder: this.libraryFolder,
    };
  }

  offsetAt(position: Position): number {
    return this.document(this.uri).offsetAt(position);
  }

  range({ uri, start, end }: Span): Range {
    const document = this.document(uri);
    return { start: document.positionAt(start), end: document.positionAt(end) };
  }

  location(span: Span): Location {
    return { uri: this.spell(span.uri), range: this.range(span) };
  }

  textEdit({ span, text }: Edit): TextEdit {
    return { range: this.range(span), newText: text };
  }

  workspaceEdit(edits: readonly Edit[]): WorkspaceEdit {
    return {
      changes: Object.fromEntries(
        [...groupBy(edits, ({ span }) => span.uri)].map(([uri, own]) => [
          this.spell(uri),
          own.map(edit => this.textEdit(edit)),
        ]),
      ),
    };
  }

  touches(span: Span, { start, end }: Range): boolean {
    return touches(span, this.uri, this.offsetAt(start), this.offsetAt(end));
  }

  occurrenceAt(position: Position): Occurrence | undefined {
    const offset = this.offsetAt(position);
    return this.model.occurrences.find(({ span }) => touches(span, this.uri, offset));
  }

  private document(uri: string): TextDocument {
    return getOrAdd(this.documents, uri, () => TextDocument.create(uri, '', 0, this.model.snapshot.get(uri) ?? ''));
  }
}
