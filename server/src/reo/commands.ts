import { attempt, type Budget } from '../core/budget.js';
import { diagnostic, distinct, hasErrors, type Code, type Diagnostic } from '../core/diagnostic.js';
import { UsageError, type Command, type CommandOptions, type Report, type Source } from '../core/formalism.js';
import { closestName, didYouMean, listed } from '../core/wording.js';
import { groupInWords } from './advice/group-words.js';
import { statesSection, symmetrySection, type Section } from './advice/reports.js';
import type { Subject } from './analysis/built-model.js';
import { planReduction } from './analysis/reduction/counter-form.js';
import { writeReduction } from './analysis/reduction/reduce.js';
import { exploreQuotient } from './analysis/states/explore.js';
import { noSymmetry, type Symmetry } from './analysis/symmetry/detect.js';
import { Session } from './session.js';

export function runCommand(command: Command, source: Source, options: CommandOptions, budget: Budget): Report {
  return new CommandRun(source, options, budget).report(command);
}

class CommandRun {
  private readonly session: Session;
  private readonly diagnostics: Diagnostic[];
  private readonly sections = new Map<string, Section>();
  private isAnswered = true;
  private main?: Subject;
  private output?: string;

  constructor(
    private readonly source: Source,
    private readonly options: CommandOptions,
    private readonly budget: Budget,
  ) {
    this.session = new Session(source, budget, options.definitions);
    this.diagnostics = [...this.session.reading.diagnostics];
  }

  report(command: Command): Report {
    if (command === 'symmetry' || command === 'analyze') this.sections.set('symmetry', symmetrySection(undefined));
    if (command === 'analyze') this.sections.set('states', statesSection(undefined, false));
    const outcome = attempt(() => this.run(command));
    if (outcome.kind === 'out-of-budget') this.giveUp('limit/budget', `No answer: ${outcome.reason}.`);
    const { snapshot, names } = this.session.reading;
    const sections = [...this.sections.values()];
    const faults = this.diagnostics.filter(({ code }) => code !== 'reduce/no-counter-form');
    return {
      status: hasErrors(faults) ? 'faulty' : this.isAnswered ? 'fine' : 'unanswered',
      diagnostics: distinct(this.diagnostics),
      snapshot,
      // In a file that cannot be read whole, the constant may be in the part that was lost.
      unusedDefinitions: [...this.options.definitions.keys()].filter(
        name => names.scopes.global(name)?.kind !== 'constant' && !hasErrors(this.session.reading.diagnostics),
      ),
      fields: Object.fromEntries(sections.flatMap(({ fields }) => Object.entries(fields))),
      summary: sections.flatMap(({ summary }) => summary),
      output: this.output,
    };
  }

  private run(command: Command): void {
    const { session, options } = this;
    const found = session.buildDiagnostics();
    this.diagnostics.push(
      ...(command === 'check' ? found : found.filter(({ severity }) => severity === 'error' || severity === 'warning')),
    );
    if (command === 'check') return this.check();
    if (hasErrors(this.diagnostics)) return;
    const main = (this.main = this.chooseMain());
    if (!main) return;
    this.sections.set('main', { fields: { main: main.label }, summary: [] });
    options.onProgress?.('Searching for symmetry');
    const symmetry = options.useSymmetry
      ? session.symmetryOf(main)
      : noSymmetry(session.model!.netlistOf(main.definition));
    if (options.useSymmetry) this.sections.set('symmetry', symmetrySection(symmetry));
    if (options.useSymmetry && !symmetry.complete) this.cutShort(main, command === 'symmetry');
    if (command === 'reduce') this.reduce(main, symmetry);
    if (command !== 'analyze') return;
    options.onProgress?.('Counting states');
    this.sections.set('states', statesSection(exploreQuotient(symmetry, this.budget), options.useSymmetry));
  }

  private check(): void {
    const { session } = this;
    if (this.options.main !== undefined && !hasErrors(this.diagnostics)) this.chooseMain();
    if (!this.options.useSymmetry) return;
    this.diagnostics.push(...session.blocked());
    for (const subject of session.circuits) if (!session.symmetryOf(subject).complete) this.cutShort(subject, false);
    this.diagnostics.push(...session.nearMisses());
  }

  private chooseMain(): Subject | undefined {
    const model = this.session.model!;
    const wanted = this.options.main?.replace(/\s/g, '');
    if (wanted === undefined) {
      const main = model.defaultMain();
      if (!main)
        this.say(
          'circuit/no-main',
          'There is no circuit without parameters. Add one, or choose arguments with a line such as ALIAS main = Pool<4>;',
        );
      return main;
    }
    const labels = model.subjects.map(({ label }) => label);
    const main = model.subjects.find(({ label }) => label.replace(/\s/g, '') === wanted);
    if (main) return main;
    throw new UsageError(
      `--main ${wanted}: the model has ${labels.length > 0 ? `only ${listed(labels, 10)}` : 'nothing'} to analyse.${didYouMean(closestName(wanted, labels))}`,
    );
  }

  private reduce(main: Subject, symmetry: Symmetry): void {
    const plan = planReduction(symmetry);
    const unreduced = groupInWords(symmetry, plan.unreduced);
    if (!plan.savesStates && unreduced) {
      return this.giveUp(
        'reduce/no-counter-form',
        `${main.label} has the symmetry of ${unreduced}. That has no counter form: counting forgets which copy is next to which. 'symlens analyze' uses it all the same.`,
      );
    }
    const { text, notes } = writeReduction(
      main.label,
      plan,
      symmetry,
      this.session.model!.globals,
      this.session.reading.snapshot,
      this.budget,
    );
    const remarks = [...notes];
    if (unreduced)
      remarks.push(`Only the pools are reduced. The rest of the symmetry of ${unreduced} has no counter form.`);
    else if (!plan.savesStates)
      remarks.push(
        `${main.label} has no interchangeable parts with states, so the result has as many states as the original.`,
      );
    if (remarks.length > 0) this.say('reduce/note', remarks.join(' '));
    this.output = text;
  }

  private cutShort({ declaration, label }: Subject, wasTheQuestion: boolean): void {
    const message = `The search for the symmetry of ${label} was cut short. What was found is proved, but there may be more.`;
    this.diagnostics.push(diagnostic('limit/budget', declaration.span, message));
    if (wasTheQuestion) this.isAnswered = false;
  }

  private giveUp(code: Code, message: string): void {
    this.say(code, message);
    this.isAnswered = false;
  }

  private say(code: Code, message: string): void {
    this.diagnostics.push(
      diagnostic(code, this.main?.declaration.name.span ?? { uri: this.source.uri, start: 0, end: 0 }, message),
    );
  }
}
