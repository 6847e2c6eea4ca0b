// Advice that is worked out in stages: as many as are cheap while the user types, and all of them afterwards.
import type { Advice } from './advice.js';
import { attempt, type Budget } from './budget.js';
import { diagnostic, type Diagnostic } from './diagnostic.js';
import type { AdviceOptions } from './formalism.js';
import type { Span } from './text.js';

export interface Stage {
  /** Follows "No answer for". */
  readonly what: string;
  /** Gives false if more budget might give more. */
  run(budget: Budget): boolean | void;
}

export interface Advisor {
  readonly heading: Span;
  readonly stages: readonly Stage[];
  /** What the stages have found so far. */
  advice(progress: Progress): Advice;
}

export interface Progress {
  /** How many stages are over. */
  readonly done: number;
  /** No more will come. */
  readonly isFinal: boolean;
}

/** Whether what the first stages have not found by now is not worth waiting for. */
export function hasPassed({ done, isFinal }: Progress, stageCount: number): boolean {
  return isFinal || done >= stageCount;
}

/** `quickWork` is for each stage. */
export function* adviseInStages(
  create: () => Advisor,
  quickWork: number,
  options: AdviceOptions,
  budget: Budget,
): Generator<Advice, void, void> {
  const quick = create();
  const isWhole = (stage: Stage): boolean => {
    const outcome = attempt(() => stage.run(budget.withWork(quickWork)));
    return outcome.kind === 'result' && outcome.value !== false;
  };
  const failed = quickWork > 0 ? quick.stages.findIndex(stage => !isWhole(stage)) : 0;
  const done = failed < 0 ? quick.stages.length : failed;
  if (options.depth === 'quick') return yield quick.advice({ done, isFinal: failed < 0 || options.deepSeconds === 0 });
  if (failed < 0) return;
  const deep = create();
  const problems = new Map<string, Diagnostic>();
  for (const [at, stage] of deep.stages.entries()) {
    const outcome = attempt(() => stage.run(budget.withSeconds(options.deepSeconds)));
    if (outcome.kind === 'out-of-budget' && !problems.has(outcome.reason)) {
      const message = `No answer for ${stage.what}: ${outcome.reason}. The report behind the lens has more time.`;
      problems.set(outcome.reason, diagnostic('limit/budget', deep.heading, message));
    }
    // What the quick run has shown stays until this one knows more.
    if (at < done) continue;
    const advice = deep.advice({ done: at + 1, isFinal: at + 1 === deep.stages.length });
    yield { ...advice, diagnostics: [...advice.diagnostics, ...problems.values()] };
  }
}
