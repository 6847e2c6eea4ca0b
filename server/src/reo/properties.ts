import { attempt, type Budget, type Outcome } from '../core/budget.js';
import { getOrAdd } from '../core/collections.js';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import { checkOf, openCheck, withFairness, withVacuity, type CheckReport } from './advice/verdicts.js';
import type { BuiltModel, Subject } from './analysis/built-model.js';
import type { Netlist } from './analysis/circuit/netlist.js';
import { ModelError } from './analysis/model-error.js';
import type { CircuitCounts } from './analysis/planner/counting.js';
import { compileProperty, type Assumptions } from './analysis/verification/compile-property.js';
import type { Claim } from './analysis/verification/formula.js';
import { vacuityOf } from './analysis/verification/vacuity.js';
import { Verifier, type Verdict } from './analysis/planner/verify.js';
import type { Expression, Fairness, Property } from './model.js';

/** What properties need of the session that holds them. */
interface Session {
  readonly model: BuiltModel | undefined;
  countsOf(subject: Subject, budget: Budget): Outcome<CircuitCounts>;
}

/** A property with its names bound to the instances of its circuit, or the errors that prevent that. */
export interface BoundProperty {
  readonly property: Property;
  readonly bound?: { readonly subject: Subject; readonly claim: Claim; readonly assumptions: Assumptions };
  readonly diagnostics: readonly Diagnostic[];
}

const SECONDS_FOR_UNREDUCED_COUNT = 5;
/** Of the time that the verdict took, and of the time that is left. */
const VACUITY_SHARE = 0.25;
const LEAST_SECONDS_FOR_VACUITY = 1;

const verifiers = new WeakMap<Netlist, Map<boolean, Verifier>>();

export function propertiesOf(session: Session): Property[] {
  return [...(session.model?.program.declarations.values() ?? [])].filter(
    declaration => declaration.kind === 'property',
  );
}

export function subjectOfProperty({ model }: Session, { circuit }: Property | Fairness): Subject | undefined {
  return circuit ? model?.subjects.find(({ label }) => label === circuit.text) : model?.defaultMain();
}

/** The declarations that apply to a circuit. One whose circuit is unknown might, so it is among them. */
export function fairnessAbout(session: Session, { definition }: Subject): Fairness[] {
  return fairnessOf(session).filter(own => (subjectOfProperty(session, own)?.definition ?? definition) === definition);
}

/** The errors in the fairness declarations, whether or not a property needs them. */
export function fairnessDiagnostics(session: Session): Diagnostic[] {
  return fairnessOf(session).flatMap(declaration => {
    const subject = subjectOfProperty(session, declaration);
    if (declaration.isBroken) return [];
    if (!subject) return lacksCircuit(session, declaration);
    const formula: Expression = { kind: 'integer', value: 1, span: declaration.span };
    return errorsOr(session, () =>
      compile(session, { logic: 'LTL', formula }, subject, { declarations: [declaration] }),
    ).diagnostics;
  });
}

/** `main` takes the place of the circuit that the property names, or of the main one. */
export function bindProperty(
  session: Session,
  property: Property,
  main?: Subject,
  everyInstance?: Assumptions['everyInstance'],
): BoundProperty {
  if (property.isBroken) return { property, diagnostics: [] };
  const subject = main ?? subjectOfProperty(session, property);
  if (!subject) return { property, diagnostics: lacksCircuit(session, property) };
  const assumptions = { declarations: fairnessAbout(session, subject), everyInstance };
  const unusable = assumptions.declarations.find(own => own.isBroken || !subjectOfProperty(session, own));
  if (unusable) return { property, diagnostics: unusable.isBroken ? [] : lacksCircuit(session, unusable) };
  const { claim, diagnostics } = errorsOr(session, () => compile(session, property, subject, assumptions));
  return { property, bound: claim && { subject, claim, assumptions }, diagnostics };
}

export function checkProperty(
  session: Session,
  { property, bound }: BoundProperty,
  useSymmetry: boolean,
  budget: Budget,
): CheckReport {
  const unanswered = (summary: string): CheckReport => ({
    check: openCheck(property.name, 'unanswered', summary),
    fields: { holds: null },
  });
  if (!bound) return unanswered('not checked until the errors are fixed');
  const { subject, claim, assumptions } = bound;
  const model = session.model!;
  const netlist = model.netlistOf(subject.definition);
  const verifier = verifierOf(netlist, model, useSymmetry);
  const startMs = Date.now();
  const outcome = attempt(() => verifier.verify(claim, budget));
  if (outcome.kind !== 'result') return unanswered(`no verdict, because ${outcome.reason}`);
  const reachable = unreducedCount(session, subject, outcome.value, budget);
  const share = budget
    .withShareOfTheTime(VACUITY_SHARE)
    .withSeconds(Math.max(LEAST_SECONDS_FOR_VACUITY, (VACUITY_SHARE * (Date.now() - startMs)) / 1000));
  // Fairness to every instance can always be met, so only declarations can leave no fair run.
  const vacuity = outcome.value.holds
    ? vacuityOf(
        property,
        assumptions.declarations.length > 0,
        other => compile(session, other, subject, assumptions),
        other => verifier.holds(other, share),
        share,
      )
    : undefined;
  const report = checkOf(property.name, outcome.value, reachable, model.globals.dataType());
  return withFairness(withVacuity(report, vacuity), assumptions);
}

/** The properties of one circuit share what has been built for it. */
function verifierOf(netlist: Netlist, { globals }: BuiltModel, useSymmetry: boolean): Verifier {
  const known = verifiers.get(netlist) ?? new Map<boolean, Verifier>();
  verifiers.set(netlist, known);
  return getOrAdd(known, useSymmetry, () => new Verifier(netlist, globals, useSymmetry));
}

/** Only for comparison, so it is left out where it would take a search of its own. */
function unreducedCount(
  session: Session,
  subject: Subject,
  { method, countUnreduced }: Verdict,
  budget: Budget,
): bigint | undefined {
  if (method === 'unreduced' || method === 'folded ids') return undefined;
  if (method === 'orbits') {
    const outcome = countUnreduced && attempt(countUnreduced);
    return outcome?.kind === 'result' ? outcome.value : undefined;
  }
  const counts = session.countsOf(subject, budget.withSeconds(SECONDS_FOR_UNREDUCED_COUNT));
  return counts.kind === 'result' ? counts.value.reachable : undefined;
}

function fairnessOf(session: Session): Fairness[] {
  return [...(session.model?.program.declarations.values() ?? [])].filter(
    declaration => declaration.kind === 'fairness',
  );
}

function compile(
  { model }: Session,
  property: Pick<Property, 'logic' | 'formula'>,
  { definition }: Subject,
  assumptions: Assumptions,
): Claim {
  model!.globals.resetSteps();
  return compileProperty(property, definition, model!.netlistOf(definition), model!.globals, assumptions);
}

function errorsOr({ model }: Session, compute: () => Claim): { claim?: Claim; diagnostics: Diagnostic[] } {
  try {
    return { claim: compute(), diagnostics: [] };
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return { diagnostics: model!.errorDiagnostics(error) };
  }
}

function lacksCircuit({ model }: Session, { circuit, name }: Property | Fairness): Diagnostic[] {
  const message = `'${name.text}' needs a circuit without parameters, or an alias that gives one its arguments.`;
  return model!.errors.length > 0 ? [] : [diagnostic('circuit/no-main', (circuit ?? name).span, message)];
}
