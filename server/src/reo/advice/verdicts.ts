import type { Check } from '../../core/advice.js';
import { diagnostic } from '../../core/diagnostic.js';
import type { Json } from '../../core/formalism.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import type { Type } from '../analysis/values/types.js';
import type { Assumptions } from '../analysis/verification/compile-property.js';
import type { Vacuity } from '../analysis/verification/vacuity.js';
import type { Verdict } from '../analysis/planner/verify.js';
import type { Name } from '../model.js';
import { meansInWords, methodInWords } from './methods.js';
import { namedRun, runText } from './runs.js';

export interface CheckReport {
  readonly check: Check;
  readonly fields: Record<string, Json>;
}

/** Says under which fairness the verdict was reached. */
export function withFairness(
  { check, fields }: CheckReport,
  { declarations, everyInstance }: Assumptions,
): CheckReport {
  const names = declarations.map(({ name }) => name.text);
  const phrases = [
    ...(everyInstance ? [`${everyInstance} fairness to every instance`] : []),
    ...(names.length > 0 ? [`the fairness ${listed(names)}`] : []),
  ];
  const isStated = phrases.length > 0 && check.status !== 'unanswered';
  return {
    check: isStated ? { ...check, summary: `${check.summary} · under ${phrases.join(' and ')}` } : check,
    fields: { ...fields, fairness: { everyInstance: everyInstance ?? null, declarations: names } },
  };
}

export function withVacuity({ check, fields }: CheckReport, vacuity: Vacuity | undefined): CheckReport {
  if (!vacuity) return { check, fields: { ...fields, vacuous: null } };
  const isUnfair = vacuity.cause === 'no fair run';
  const reason = isUnfair ? 'no run is fair' : 'only because its premise never does';
  const warning = isUnfair
    ? diagnostic(
        'property/vacuous',
        check.span,
        `${check.name} holds, but no run is fair, so it says nothing about the circuit. Look for a fairness condition that cannot be met.`,
      )
    : diagnostic(
        'property/vacuous',
        { ...vacuity.premises[0].span, end: vacuity.premises.at(-1)!.span.end },
        `${check.name} holds only because this premise never does, so its conclusion is never tested.`,
      );
  return {
    check: { ...check, summary: check.summary.replace(/^holds/, `holds, but ${reason}`), warnings: [warning] },
    fields: { ...fields, vacuous: vacuity.cause },
  };
}

export function openCheck({ text, span }: Name, status: Check['status'], summary: string): Check {
  return { name: text, span, status, summary };
}

/** `unreduced` is the number of reachable states, where it is known. */
export function checkOf(name: Name, verdict: Verdict, unreduced: bigint | undefined, dataType: Type): CheckReport {
  const { holds, method, checkedStates, order, counterexample, builder } = verdict;
  const run = counterexample?.kind === 'result' ? namedRun(counterexample.value, builder, dataType) : undefined;
  const saved = method !== 'unreduced' && unreduced !== undefined ? ` instead of ${formatCount(unreduced)}` : '';
  const summary = `${holds ? 'holds' : 'fails'} · ${counted(checkedStates, 'state')} checked${saved}${meansInWords(verdict)}`;
  const details = run
    ? runText(run)
    : counterexample?.kind === 'out-of-budget'
      ? `There is no run to show, because ${counterexample.reason}.`
      : undefined;
  return {
    check: { ...openCheck(name, holds ? 'holds' : 'fails', summary), details },
    fields: {
      holds,
      method,
      checkedStates: `${checkedStates}`,
      why: methodInWords(verdict),
      subgroupOrder: `${order}`,
      counterexample: run ?? null,
    },
  };
}
