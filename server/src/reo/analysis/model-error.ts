import { diagnostic, type Code, type Diagnostic, type Fix } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';

export interface Problem {
  readonly code: Code;
  readonly span: Span;
  readonly message: string;
  readonly fixes?: readonly Fix[];
}

/** One level of what was being built when an error was met. */
export interface Frame {
  readonly prototype: string;
  /** The loop variables there, as `i = 3, j = 0`. */
  readonly loopValues: string;
  /** Where that level created the one inside it. */
  readonly site?: Span;
}

/** Evaluation cannot go on. With no problems, the cause was reported when the text was read. */
export class ModelError extends Error {
  /** Innermost first. */
  readonly frames: Frame[] = [];

  constructor(readonly problems: readonly Problem[]) {
    super(problems[0]?.message);
  }
}

export function fail(code: Code, span: Span, message: string): never {
  throw new ModelError([{ code, span, message }]);
}

const MOST_FRAMES_SHOWN = 6;

/** A problem inside a library is shown where the user's own text led to it. */
export function diagnosticsOf({ problems, frames }: ModelError, isLibrary: (span: Span) => boolean): Diagnostic[] {
  const levels = frames.map(({ prototype, loopValues }) =>
    loopValues ? `${prototype} with ${loopValues}` : prototype,
  );
  if (levels.length > MOST_FRAMES_SHOWN) levels.splice(3, levels.length - 5, `${levels.length - 5} more levels`);
  const context = frames.length > 1 || frames[0]?.loopValues ? ` (In ${levels.join(', created by ')}.)` : '';
  const sites = frames.flatMap(({ site }, level) =>
    site ? [{ span: site, message: `${frames[level - 1]?.prototype ?? 'It'} is created here.` }] : [],
  );
  return problems.map(({ code, span, message, fixes }) => {
    const shownAt = [span, ...sites.map(site => site.span)].find(place => !isLibrary(place)) ?? span;
    const related = [{ span, message: 'The error is met here.' }, ...sites].filter(other => other.span !== shownAt);
    return diagnostic(code, shownAt, message + context, { related: related.slice(0, MOST_FRAMES_SHOWN), fixes });
  });
}
