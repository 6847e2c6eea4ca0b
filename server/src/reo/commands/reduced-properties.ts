// Which of the original's properties a reduced model gets, and why it does not get the others.
import { attempt, type Budget } from '../../core/budget.js';
import { groupBy } from '../../core/collections.js';
import { hasErrors } from '../../core/diagnostic.js';
import { listed } from '../../core/wording.js';
import type { Subject } from '../analysis/built-model.js';
import { ModelError } from '../analysis/model-error.js';
import type { Carried } from '../analysis/reduction/carried-properties.js';
import type { Reduction } from '../analysis/reduction/model-text.js';
import type { Context } from '../analysis/values/evaluator.js';
import { compileProperty } from '../analysis/verification/compile-property.js';
import type { Claim } from '../analysis/verification/formula.js';
import type { Property } from '../model.js';
import { fairnessAbout, propertiesOf, subjectOfProperty } from '../properties.js';
import { Session } from '../session.js';

export interface ReducedProperties {
  /** The reduced model, with the properties that it keeps. */
  readonly text: string;
  readonly carried: readonly string[];
  readonly dropped: readonly { readonly name: string; readonly reason: string }[];
}

type Fate = { readonly name: string } & ({ readonly line: string } | { readonly reason: string });

/** A quantifier over pairs of thousands of copies must not cost the user the reduction itself. */
const STEPS_PER_PROPERTY = 1_000_000;
const SHARE_OF_THE_TIME = 0.25;

export function withProperties(
  reduction: Reduction,
  session: Session,
  main: Subject,
  isPlain: boolean,
  budget: Budget,
): ReducedProperties {
  const { text } = reduction;
  const carry = (property: Property): Carried => {
    if (isPlain) return { reason: 'the plain dialect has no properties' };
    if (subjectOfProperty(session, property)?.definition !== main.definition)
      return { reason: 'it is about another circuit' };
    const share = budget.withShareOfTheTime(SHARE_OF_THE_TIME);
    const claim = claimOf(property, session, main, share);
    if (!claim) return { reason: 'it has an error' };
    return reduction.carry(claim, session.model!.netlistOf(main.definition), share);
  };
  const outcomes = propertiesOf(session).map((property): Fate => {
    const outcome = attempt(() => carry(property));
    const carried =
      outcome.kind === 'result' ? outcome.value : { reason: `it is too large to rewrite (${outcome.reason})` };
    const name = property.name.text;
    return 'formula' in carried
      ? { name, line: `${property.logic} ${name}: ${carried.formula};\n` }
      : { name, ...carried };
  });

  // The reduced model has names of its own, and one of them may hide a name that a formula needs.
  const reads = (lines: readonly string[]): boolean =>
    lines.length === 0 || binds(session, text + lines.join(''), budget);
  const doAllRead = reads(outcomes.flatMap(outcome => ('line' in outcome ? [outcome.line] : [])));
  const checked = outcomes.map((outcome): Fate =>
    'line' in outcome && !doAllRead && !reads([outcome.line])
      ? { name: outcome.name, reason: 'it cannot be written with the names of the reduced model' }
      : outcome,
  );
  const kept = checked.filter(outcome => 'line' in outcome);
  return {
    text: kept.length === 0 ? text : `${text}\n${kept.map(({ line }) => line).join('')}`,
    carried: kept.map(({ name }) => name),
    dropped: checked.filter(outcome => 'reason' in outcome),
  };
}

export function droppedInWords({ dropped }: ReducedProperties): string[] {
  return [...groupBy(dropped, ({ reason }) => reason)].map(([reason, alike]) => {
    const names = listed(
      alike.map(({ name }) => name),
      Infinity,
    );
    return alike.length === 1
      ? `The property ${names} is left out, because ${reason}.`
      : `The properties ${names} are left out, each because ${reason}.`;
  });
}

/** None if the property has an error. */
function claimOf(property: Property, session: Session, main: Subject, budget: Budget): Claim | undefined {
  const model = session.model!;
  const { globals } = model;
  const allowance = budget.withWork(STEPS_PER_PROPERTY);
  const context: Context = {
    budget,
    step: () => allowance.tick(),
    dataType: () => globals.dataType(),
    global: reference => globals.global(reference),
    nested: (span, compute) => globals.nested(span, compute),
  };
  const assumptions = { declarations: fairnessAbout(session, main) };
  globals.resetSteps();
  try {
    return compileProperty(property, main.definition, model.netlistOf(main.definition), context, assumptions);
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

function binds({ source }: Session, text: string, budget: Budget): boolean {
  const session = new Session({ uri: source.uri, text, files: source.files }, budget);
  return (
    !hasErrors(session.reading.diagnostics) && propertiesOf(session).every(property => session.bind(property).bound)
  );
}
