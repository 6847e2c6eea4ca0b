// What analysis has to say about a text, as plain data that any front can show.
import type { Diagnostic, Fix } from './diagnostic.js';
import type { Span } from './text.js';

export interface Lens {
  readonly span: Span;
  readonly title: string;
  /** The part of the model that a click reduces. */
  readonly reduces?: string;
  /** The part of the model on which a click opens a report. */
  readonly reportsOn?: string;
  /** A click writes a controller. */
  readonly synthesizes?: boolean;
  /** The model that a click compares this one with. */
  readonly comparesWith?: Origin;
  /** The table that a click checks the model against. */
  readonly checksAgainst?: DataOrigin;
}

export interface DataOrigin {
  /** Without it, the user is asked for a table. */
  readonly dataUri?: string;
  readonly systemColumn?: string;
  readonly countColumn?: string;
  readonly sheet?: string;
}

export interface Origin {
  readonly uri: string;
  readonly main: string;
  readonly definitions: readonly (readonly [string, string])[];
}

/** A property, and what is known of it. */
export interface Check {
  readonly name: string;
  readonly span: Span;
  readonly status: 'pending' | 'holds' | 'fails' | 'unanswered';
  readonly summary: string;
  /** A counterexample, as plain text. */
  readonly details?: string;
  /** What makes the verdict say less than it seems to. */
  readonly warnings?: readonly Diagnostic[];
}

/** Shown at the end of its span. */
export interface Inlay {
  readonly span: Span;
  readonly label: string;
}

export interface Hover {
  readonly spans: readonly Span[];
  readonly markdown: string;
  /** The spans are declarations, and it shows wherever their names are used too. */
  readonly followsNames?: boolean;
}

/** With the cursor on one of the spans, the mates are highlighted. */
export interface OrbitHighlight {
  readonly spans: readonly Span[];
  readonly mates: readonly Span[];
}

export interface Refactoring extends Fix {
  readonly span: Span;
}

export interface Advice {
  readonly diagnostics: readonly Diagnostic[];
  readonly lenses: readonly Lens[];
  readonly inlays: readonly Inlay[];
  readonly hovers: readonly Hover[];
  readonly highlights: readonly OrbitHighlight[];
  readonly refactorings: readonly Refactoring[];
  readonly checks: readonly Check[];
}

export const NO_ADVICE: Advice = {
  diagnostics: [],
  lenses: [],
  inlays: [],
  hovers: [],
  highlights: [],
  refactorings: [],
  checks: [],
};
