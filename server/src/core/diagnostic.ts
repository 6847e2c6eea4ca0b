import { compareValues } from './collections.js';
import type { Edit, Span } from './text.js';

export type Severity = 'error' | 'warning' | 'information' | 'hint';

export interface Fix {
  readonly title: string;
  readonly edits: readonly Edit[];
}

export interface Related {
  readonly span: Span;
  readonly message: string;
}

/** The one form in which anything is reported about a model. */
export interface Diagnostic {
  readonly code: string;
  readonly severity: Severity;
  readonly span: Span;
  readonly message: string;
  readonly related?: readonly Related[];
  readonly fixes?: readonly Fix[];
}

/** Every code has a section in docs/diagnostics.md. */
export const SEVERITY_OF_CODE = {
  syntax: 'error',
  'include/not-found': 'error',
  'include/cycle': 'error',
  'name/unknown': 'error',
  'name/duplicate': 'error',
  'type/mismatch': 'error',
  'value/out-of-range': 'error',
  'value/undefined': 'error',
  'module/no-initial-state': 'error',
  'module/no-initial-value': 'hint',
  'module/dead-guard': 'warning',
  'module/overflow': 'warning',
  'module/twin': 'information',
  'circuit/arguments': 'error',
  'circuit/port-count': 'error',
  'circuit/unlike-nodes': 'error',
  'circuit/mixed-export': 'error',
  'circuit/export': 'error',
  'circuit/open-end': 'information',
  'circuit/no-main': 'error',
  'symmetry/near-miss': 'information',
  'symmetry/broken': 'information',
  'symmetry/blocked': 'information',
  'symmetry/witness': 'information',
  'property/logic': 'error',
  'property/fails': 'warning',
  'property/vacuous': 'warning',
  'tree/top': 'error',
  'tree/cycle': 'error',
  'tree/vote-count': 'error',
  'tree/inputs': 'error',
  'tree/attribute': 'error',
  'tree/ignored': 'warning',
  'tree/ambiguous': 'warning',
  'tree/unreachable': 'warning',
  'tree/repeated-input': 'warning',
  'tree/redundant-input': 'information',
  'tree/irrelevant-event': 'information',
  'tree/odd-rate': 'information',
  'tree/spare-module': 'warning',
  'tree/active-spare': 'warning',
  'tree/not-analysed': 'information',
  'spec/ill-formed': 'error',
  'spec/not-gr1': 'error',
  'spec/old-syntax': 'warning',
  'spec/unused': 'warning',
  'spec/g-without-next': 'information',
  'spec/left-out': 'warning',
  'spec/unrealizable': 'warning',
  'spec/unsatisfiable-assumptions': 'warning',
  'spec/not-well-separated': 'warning',
  'spec/redundant': 'warning',
  'spec/frozen': 'warning',
  'symmetry/false-annotation': 'error',
  'data/invalid': 'error',
  'data/contradiction': 'error',
  'data/incoherent': 'error',
  'data/mismatch': 'warning',
  'data/note': 'information',
  'convert/invalid': 'error',
  'convert/unsupported': 'error',
  'convert/note': 'information',
  'reduce/not-plain': 'error',
  'reduce/no-counter-form': 'error',
  'reduce/note': 'information',
  'limit/exceeded': 'error',
  'limit/budget': 'information',
  internal: 'error',
} as const satisfies Record<string, Severity>;

export type Code = keyof typeof SEVERITY_OF_CODE;

export function diagnostic(
  code: Code,
  span: Span,
  message: string,
  extras: Pick<Diagnostic, 'related' | 'fixes'> = {},
): Diagnostic {
  return { code, severity: SEVERITY_OF_CODE[code], span, message, ...extras };
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === 'error');
}

/** One diagnostic per cause and place, in reading order. */
export function distinct(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const byCause = new Map<string, Diagnostic>();
  for (const item of diagnostics) {
    const cause = `${item.code} ${item.span.start} ${item.span.end} ${item.span.uri} ${item.span.cell ? item.message : ''}`;
    if (!byCause.has(cause)) byCause.set(cause, item);
  }
  return [...byCause.values()].sort((a, b) => compareValues(a.span.uri, b.span.uri) || a.span.start - b.span.start);
}
