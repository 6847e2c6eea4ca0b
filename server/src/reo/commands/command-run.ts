import { CommandLog } from '../../core/command-log.js';
import { diagnostic } from '../../core/diagnostic.js';
import { UsageError, type Source } from '../../core/formalism.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { withoutSymmetry, type CircuitSymmetry } from '../analysis/symmetry/find.js';
import { Session } from '../session.js';

export class CommandRun extends CommandLog {
  /** Reads and builds a model. Hints are left to `check`. */
  open(source: Source = this.source, keepsHints: boolean = false, definitions = this.options.definitions): Session {
    const session = new Session(source, this.budget, { definitions, useSymmetry: this.options.useSymmetry });
    const { diagnostics, snapshot, names } = session.reading;
    const unusedDefinitions = [...this.options.definitions.keys()].filter(
      name => names.scopes.global(name)?.kind !== 'constant',
    );
    this.addRead({ diagnostics, snapshot, unusedDefinitions });
    this.add(
      session.buildDiagnostics().filter(({ severity }) => keepsHints || severity === 'error' || severity === 'warning'),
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
    if (!model || this.hasErrors) return undefined;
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
    if (!main) this.add([diagnostic('circuit/no-main', { uri: model.program.uri, start: 0, end: 0 }, advice)]);
    if (main && !this.sections.has('main')) {
      this.sections.set('main', { fields: { main: main.label }, summary: [] });
      this.heading = main.declaration.name.span;
    }
    return main;
  }

  symmetryOf(session: Session, subject: Subject): CircuitSymmetry {
    if (!this.options.useSymmetry) return withoutSymmetry(session.model!.writtenNetlistOf(subject.definition));
    this.options.onProgress?.('Searching for symmetry');
    const symmetry = session.symmetryOf(subject);
    const message = `The search for the symmetry of ${subject.label} was cut short. What was found is proved, but there may be more.`;
    if (!symmetry.complete) this.add([diagnostic('limit/budget', subject.declaration.span, message)]);
    return symmetry;
  }
}
