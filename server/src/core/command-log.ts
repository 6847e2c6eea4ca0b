import { attempt, type Budget } from './budget.js';
import { diagnostic, distinct, hasErrors, type Code, type Diagnostic } from './diagnostic.js';
import type { CommandOptions, Report, Source } from './formalism.js';
import { joinSections, type Section } from './sections.js';
import type { Span } from './text.js';

type Result = {
  -readonly [
    K in 'output' | 'outputBytes' | 'outputExtension' | 'details' | 'picture' | 'fixes' | 'checks'
  ]?: Report[K];
};
type Read = Pick<Report, 'diagnostics' | 'snapshot' | 'unusedDefinitions'>;

/** Errors that say what Symlens cannot do, and nothing against the model. */
const REFUSALS: readonly string[] = ['convert/unsupported', 'reduce/not-plain', 'reduce/no-counter-form'];

/** What one command has found so far. It is reported even if the command then runs out of budget. */
export class CommandLog {
  readonly sections = new Map<string, Section>();
  status: Report['status'] = 'fine';
  result: Result = {};
  /** Where a remark on the whole model goes. */
  protected heading: Span;
  private readonly reads: Read[] = [];
  private readonly found: (readonly Diagnostic[])[] = [];
  private readonly reasonsGiven = new Set<string>();

  constructor(
    readonly source: Source,
    readonly options: CommandOptions,
    readonly budget: Budget,
    read?: Read,
  ) {
    this.heading = { uri: source.uri, start: 0, end: 0 };
    if (read) this.addRead(read);
  }

  get hasErrors(): boolean {
    return this.found.some(hasErrors);
  }

  protected addRead(read: Read): void {
    this.reads.push(read);
    this.add(read.diagnostics);
  }

  /** A step that runs out of budget is named, and the command goes on without its result. */
  step<T>(what: string, compute: () => T, isNeeded: boolean = true): T | undefined {
    this.options.onProgress?.(`Working out ${what}`);
    const outcome = attempt(compute);
    if (outcome.kind === 'result') return outcome.value;
    if (!this.reasonsGiven.has(outcome.reason)) this.say('limit/budget', `No answer for ${what}: ${outcome.reason}.`);
    this.reasonsGiven.add(outcome.reason);
    if (isNeeded) this.status = 'unanswered';
    return undefined;
  }

  add(diagnostics: readonly Diagnostic[] = []): void {
    this.found.push(diagnostics);
  }

  /** What was asked for cannot be given, for these reasons. */
  refuse(reasons: readonly Diagnostic[]): void {
    this.add(reasons);
    this.status = 'unanswered';
  }

  say(code: Code, message: string): void {
    this.add([diagnostic(code, this.heading, message)]);
  }

  giveUp(code: Code, message: string): void {
    this.say(code, message);
    this.status = 'unanswered';
  }

  report(): Report {
    const diagnostics = this.found.flat();
    const { reads, source, options } = this;
    // In a file that cannot be read whole, the name may be in the part that was lost.
    const isUnused = (name: string): boolean =>
      reads.every(read => read.unusedDefinitions.includes(name) && !hasErrors(read.diagnostics));
    return {
      status: hasErrors(diagnostics.filter(({ code }) => !REFUSALS.includes(code))) ? 'faulty' : this.status,
      diagnostics: distinct(diagnostics),
      snapshot: new Map([[source.uri, source.text], ...reads.flatMap(({ snapshot }) => [...snapshot])]),
      unusedDefinitions: [...options.definitions.keys()].filter(isUnused),
      checks: [],
      ...joinSections(this.sections.values()),
      ...this.result,
    };
  }
}
