import type { Check } from '../../core/advice.js';
import type { Budget } from '../../core/budget.js';
import { diagnostic, distinct, hasErrors, type Code, type Diagnostic } from '../../core/diagnostic.js';
import { UsageError, type CommandOptions, type Report, type Source } from '../../core/formalism.js';
import type { Picture } from '../../core/picture.js';
import { joinSections, type Section } from '../../core/sections.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { noSymmetry, type Symmetry } from '../analysis/symmetry/detect.js';
import { Session } from '../session.js';

/** What one command has found so far. It is reported even if the command then runs out of budget. */
export class CommandRun {
  readonly diagnostics: Diagnostic[] = [];
  readonly sections = new Map<string, Section>();
  readonly checks: Check[] = [];
  status: Report['status'] = 'fine';
  output?: string;
  details?: string;
  picture?: Picture;
  fixes?: Report['fixes'];
  private readonly sessions: Session[] = [];
  private main?: Subject;

  constructor(
    readonly source: Source,
    readonly options: CommandOptions,
    readonly budget: Budget,
  ) {}

  /** Reads and builds a model. Hints are left to `check`. */
  open(source: Source = this.source, keepsHints: boolean = false, definitions = this.options.definitions): Session {
    const session = new Session(source, this.budget, { definitions });
    this.sessions.push(session);
    this.diagnostics.push(...session.reading.diagnostics);
    this.diagnostics.push(
      ...session
        .buildDiagnostics()
        .filter(({ severity }) => keepsHints || severity === 'error' || severity === 'warning'),
    );
    return session;
  }

  /** None if the model has errors. */
  mainOf(
    session: Session,
    name: string | undefined = this.options.main,
    subjects: readonly Subject[] = session.model?.subjects ?? [],
  ): Subject | undefined {
    const { model } = session;
    if (!model || hasErrors(this.diagnostics)) return undefined;
    const wanted = name?.replace(/\s/g, '');
    const main =
      wanted === undefined ? model.defaultMain() : subjects.find(({ label }) => label.replace(/\s/g, '') === wanted);
    if (!main && wanted !== undefined) {
      const labels = subjects.map(({ label }) => label);
      throw new UsageError(
        `--main ${wanted}: the model has ${labels.length > 0 ? `only ${listed(labels, 10)}` : 'nothing'} to analyse.${didYouMean(closestName(wanted, labels))}`,
      );
    }
    const advice =
      'There is no circuit without parameters. Add one, or choose arguments with a line such as ALIAS main = Pool<4>;';
    if (!main)
      this.diagnostics.push(diagnostic('circuit/no-main', { uri: model.program.uri, start: 0, end: 0 }, advice));
    this.main ??= main;
    return main;
  }

  symmetryOf(session: Session, subject: Subject): Symmetry {
    if (!this.options.useSymmetry) return noSymmetry(session.model!.netlistOf(subject.definition));
    this.options.onProgress?.('Searching for symmetry');
    const symmetry = session.symmetryOf(subject);
    const message = `The search for the symmetry of ${subject.label} was cut short. What was found is proved, but there may be more.`;
    if (!symmetry.complete) this.diagnostics.push(diagnostic('limit/budget', subject.declaration.span, message));
    return symmetry;
  }

  say(code: Code, message: string): void {
    this.diagnostics.push(
      diagnostic(code, this.main?.declaration.name.span ?? { uri: this.source.uri, start: 0, end: 0 }, message),
    );
  }

  giveUp(code: Code, message: string): void {
    this.say(code, message);
    this.status = 'unanswered';
  }

  report(): Report {
    const { fields, summary } = joinSections(this.sections.values());
    const readings = this.sessions.map(session => session.reading);
    // In a file that cannot be read whole, the constant may be in the part that was lost.
    const isUnused = (name: string): boolean =>
      readings.every(
        ({ names, diagnostics }) => names.scopes.global(name)?.kind !== 'constant' && !hasErrors(diagnostics),
      );
    return {
      status: hasErrors(this.diagnostics.filter(({ code }) => !code.startsWith('reduce/'))) ? 'faulty' : this.status,
      diagnostics: distinct(this.diagnostics),
      snapshot: new Map([[this.source.uri, this.source.text], ...readings.flatMap(({ snapshot }) => [...snapshot])]),
      unusedDefinitions: [...this.options.definitions.keys()].filter(isUnused),
      fields: {
        ...(this.main && { main: this.main.label }),
        ...fields,
      },
      summary,
      checks: this.checks,
      details: this.details,
      output: this.output,
      picture: this.picture,
      fixes: this.fixes,
    };
  }
}
