import type { Check } from '../core/advice.js';
import { attempt, type Budget, type Outcome } from '../core/budget.js';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import type { Json } from '../core/formalism.js';
import { checkOf, openCheck } from './advice/verdicts.js';
import type { BuiltModel, Subject } from './analysis/built-model.js';
import { ModelError } from './analysis/model-error.js';
import type { StateCounts } from './analysis/states/explore.js';
import { compileProperty } from './analysis/verification/compile-property.js';
import type { Claim } from './analysis/verification/formula.js';
import { verify } from './analysis/verification/verify.js';
import type { Property } from './model.js';

/** What properties need of the session that holds them. */
interface Session {
  readonly model: BuiltModel | undefined;
  countsOf(subject: Subject, budget: Budget): Outcome<StateCounts>;
}

/** A property with its names bound to the instances of its circuit, or the errors that prevent that. */
export interface BoundProperty {
  readonly property: Property;
  readonly bound?: { readonly subject: Subject; readonly claim: Claim };
  readonly diagnostics: readonly Diagnostic[];
}

const SECONDS_FOR_UNREDUCED_COUNT = 5;

export function propertiesOf(session: Session): Property[] {
  return [...(session.model?.program.declarations.values() ?? [])].filter(
    declaration => declaration.kind === 'property',
  );
}

export function subjectOfProperty({ model }: Session, { circuit }: Property): Subject | undefined {
  return circuit ? model?.subjects.find(({ label }) => label === circuit.text) : model?.defaultMain();
}

/** `main` takes the place of the circuit that the property names, or of the main one. */
export function bindProperty(session: Session, property: Property, main?: Subject): BoundProperty {
  const model = session.model!;
  const { circuit, name } = property;
  if (property.isBroken) return { property, diagnostics: [] };
  const subject = main ?? subjectOfProperty(session, property);
  if (!subject) {
    const message = `'${name.text}' needs a circuit without parameters, or an alias that gives one its arguments.`;
    return {
      property,
      diagnostics: model.errors.length > 0 ? [] : [diagnostic('circuit/no-main', (circuit ?? name).span, message)],
    };
  }
  try {
    model.globals.resetSteps();
    return {
      property,
      bound: {
        subject,
        claim: compileProperty(property, subject.definition, model.netlistOf(subject.definition), model.globals),
      },
      diagnostics: [],
    };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { property, diagnostics: model.errorDiagnostics(error) };
  }
}

export function checkProperty(
  session: Session,
  { property, bound }: BoundProperty,
  useSymmetry: boolean,
  budget: Budget,
): { check: Check; fields: Record<string, Json> } {
  const unanswered = (summary: string): ReturnType<typeof checkProperty> => ({
    check: openCheck(property.name, 'unanswered', summary),
    fields: { holds: null },
  });
  if (!bound) return unanswered('not checked until the errors are fixed');
  const { subject, claim } = bound;
  const model = session.model!;
  const outcome = attempt(() => verify(claim, model.netlistOf(subject.definition), useSymmetry, budget));
  if (outcome.kind !== 'result') return unanswered(`no verdict, because ${outcome.reason}`);
  const counts =
    outcome.value.method === 'unreduced'
      ? undefined
      : session.countsOf(subject, budget.withSeconds(SECONDS_FOR_UNREDUCED_COUNT));
  return checkOf(
    property.name,
    outcome.value,
    counts?.kind === 'result' ? counts.value.reachable : undefined,
    model.globals.dataType(),
  );
}
