// What a language tells an editor about a text, with no analysis. It must work through syntax errors.
import type { Diagnostic } from './diagnostic.js';
import type { Command, CommandOptions } from './request.js';
import type { Edit, Snapshot, Span } from './text.js';

export type SymbolKind =
  | 'prototype'
  | 'type'
  | 'constant'
  | 'function'
  | 'parameter'
  | 'variable'
  | 'instance'
  | 'port'
  | 'field'
  | 'literal'
  | 'proposition'
  | 'gate'
  | 'event'
  | 'module';

export interface NamedThing {
  readonly name: string;
  readonly kind: SymbolKind;
  /** None for what the language itself defines. */
  readonly declaration?: Span;
  readonly isBuiltIn: boolean;
  /** How it is declared, in the language's own syntax. */
  readonly signature: string;
  readonly documentation?: string;
}

export interface Occurrence {
  readonly span: Span;
  /** Several where the name is reached through a parameter that stands for several prototypes. */
  readonly things: readonly NamedThing[];
}

export interface OutlineItem {
  readonly name: string;
  readonly detail?: string;
  readonly kind: SymbolKind;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineItem[];
}

export interface Completion {
  readonly label: string;
  readonly kind: SymbolKind | 'keyword' | 'file';
  readonly detail?: string;
  readonly documentation?: string;
  /** An edit elsewhere that the completion needs, such as an include. */
  readonly alsoEdit?: Edit;
}

export interface Signature {
  readonly label: string;
  /** Offsets into the label. */
  readonly parameters: readonly [number, number][];
  readonly active: number;
  readonly documentation?: string;
}

export interface Fold {
  readonly span: Span;
  readonly isComment: boolean;
}

export interface Link {
  readonly span: Span;
  readonly target: string;
}

/** A command that runs only if the user picks it from the code actions. */
export interface Offer {
  readonly title: string;
  /** It crosses to the editor and back as JSON. */
  readonly task: { readonly command: Command } & Pick<
    CommandOptions,
    'main' | 'property' | 'forEvery' | 'expansion' | 'epsilon' | 'failingStates' | 'breaksSymmetry'
  >;
}

export interface OpenModel {
  /** The file and all that it includes. */
  readonly snapshot: Snapshot;
  readonly diagnostics: readonly Diagnostic[];
  /** In every file of the snapshot. */
  readonly occurrences: readonly Occurrence[];
  readonly links: readonly Link[];
  outline(): OutlineItem[];
  folds(): Fold[];
  properties(): { name: string; span: Span }[];
  completions(offset: number): Completion[];
  signatureAt(offset: number): Signature | undefined;
  /** For the declaration at the offset. */
  offersAt(offset: number): Offer[];
  /** Edits to white space alone. */
  format(indentation: string): Edit[];
}
