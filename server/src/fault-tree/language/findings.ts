import { diagnostic, type Code, type Diagnostic, type Fix, type Related } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';
import { closestName } from '../../core/wording.js';

const MAX_FIXED_PER_CODE = 200;
const MAX_SYNTAX_ERRORS = 1000;
const MAX_COMPARISONS = 400_000;

/** Collects diagnostics. A file with thousands gets fixes and suggestions only for the first. */
export class Findings {
  readonly diagnostics: Diagnostic[] = [];
  private readonly counts = new Map<Code, number>();
  private comparisonsLeft = MAX_COMPARISONS;

  add(code: Code, span: Span, message: string, fixes?: () => Fix[], related?: Related[]): void {
    const count = this.counts.get(code) ?? 0;
    this.counts.set(code, count + 1);
    if (code === 'syntax' && count >= MAX_SYNTAX_ERRORS) return;
    this.diagnostics.push(
      diagnostic(code, span, message, { fixes: count < MAX_FIXED_PER_CODE ? fixes?.() : undefined, related }),
    );
  }

  closest(name: string, candidates: ReadonlyMap<string, unknown>): string | undefined {
    if (this.comparisonsLeft <= 0) return undefined;
    this.comparisonsLeft -= candidates.size;
    return closestName(name, candidates.keys());
  }
}

/** The fix that puts the suggested text in, if there is one. */
export function changeTo(span: Span, text: string | undefined, shown: string | undefined = text): Fix[] {
  return text === undefined ? [] : [{ title: `Change to '${shown}'`, edits: [{ span, text }] }];
}
