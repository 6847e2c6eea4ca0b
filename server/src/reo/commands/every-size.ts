import type { Budget } from '../../core/budget.js';
import { getOrAdd } from '../../core/collections.js';
import { UsageError } from '../../core/formalism.js';
import { closestName, didYouMean } from '../../core/wording.js';
import { everySizeCheck } from '../advice/every-size.js';
import { withFairness } from '../advice/verdicts.js';
import type { Subject } from '../analysis/built-model.js';
import { Decider } from '../analysis/every-size/decide.js';
import { Sizes } from '../analysis/every-size/sizes.js';
import { isKnownInteger } from '../analysis/values/value.js';
import type { BoundProperty, checkProperty } from '../properties.js';
import type { Session } from '../session.js';
import type { CommandRun } from './command-run.js';

export type PropertyChecker = (bound: BoundProperty, budget: Budget) => ReturnType<typeof checkProperty>;

export function sizesOf(session: Session, subject: Subject, name: string, budget: Budget): Sizes {
  const { program, globals } = session.model!;
  const constants = [...program.declarations.values()].filter(declaration => declaration.kind === 'constant');
  const constant = constants.find(({ id }) => id === name);
  if (!constant) {
    const suggestion = closestName(
      name,
      constants.map(({ id }) => id),
    );
    throw new UsageError(`--for-every ${name}: the model has no such constant.${didYouMean(suggestion)}`);
  }
  if (!isKnownInteger(globals.valueOf(constant, constant.span)))
    throw new UsageError(`--for-every ${name}: that constant is no integer.`);
  requireNoArguments(subject);
  return new Sizes(program, subject.declaration, constant, budget);
}

export function requireNoArguments({ label, declaration }: Subject): void {
  if (declaration.kind === 'circuit' && declaration.parameters.length > 0)
    throw new UsageError(`--main ${label}: its arguments are fixed. Choose an alias or a circuit without parameters.`);
}

/** Properties of one circuit share its sizes and its abstractions. */
export function everySizeChecker(run: CommandRun, session: Session, constant: string): PropertyChecker {
  const deciders = new Map<string, Decider>();
  return ({ property, bound }, budget) => {
    const { subject, assumptions } = bound!;
    const decider = getOrAdd(
      deciders,
      subject.label,
      () => new Decider(sizesOf(session, subject, constant, run.budget), run.options.useSymmetry),
    );
    const decision = decider.decide(property, budget, assumptions);
    return withFairness(everySizeCheck(property.name, decision, constant, session.reading.snapshot), assumptions);
  };
}
