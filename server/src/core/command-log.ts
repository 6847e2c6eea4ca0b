import { attempt, type Budget } from './budget.js';
import { diagnostic, distinct, hasErrors, type Code, type Diagnostic } from './diagnostic.js';
import type { CommandOptions, Report, Source } from './formalism.js';
import { joinSections, type Section } from './sections.js';
import type { Span } from './text.js';

type Read = Pick<Report, 'diagnostics' | 'snapshot' | 'unusedDefinitions'>;

/** What one command has found so far. It is reported even if the command then runs out of budget. */
export class CommandLog {
  readonly sections = new Map<string, Section>();
  status: Report['status'] = 'fine';
  result: Pick<Report, 'output' | 'outputBytes' | 'outputExtension' | 'details' | 'picture' | 'fixes'> = {};
  /** Where a remark on the whole model goes. */
  protected heading: Span;
  private readonly found: (readonly Diagnostic[])[];
  private readonly reasonsGiven = new Set<string>();

  constructor(
    readonly source: Source,
    readonly options: CommandOptions,
    readonly budget: Budget,
    private readonly read: Read,
  ) {
    this.heading = { uri: source.uri, start: 0, end: 0 };
    this.found = [read.diagnostics];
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

  report(): Report {
    const diagnostics = this.found.flat();
    const { snapshot, unusedDefinitions } = this.read;
    return {
      status: hasErrors(diagnostics.filter(({ code }) => code !== 'convert/unsupported')) ? 'faulty' : this.status,
      diagnostics: distinct(diagnostics),
      snapshot,
      // In a file that cannot be read whole, the name may be in the part that was lost.
      unusedDefinitions: hasErrors(this.read.diagnostics) ? [] : unusedDefinitions,
      checks: [],
      ...joinSections(this.sections.values()),
      ...this.result,
    };
  }
}
