import type { Check } from '../../core/advice.js';
import type { Json } from '../../core/formalism.js';
import { counted, formatCount } from '../../core/wording.js';
import type { Type } from '../analysis/values/types.js';
import type { Verdict } from '../analysis/verification/verify.js';
import type { Name } from '../model.js';
import { orderInWords } from './group-words.js';
import { namedRun, runText } from './runs.js';

export function openCheck({ text, span }: Name, status: Check['status'], summary: string): Check {
  return { name: text, span, status, summary };
}

/** `unreduced` is the number of reachable states, where it is known. */
export function checkOf(
  name: Name,
  verdict: Verdict,
  unreduced: bigint | undefined,
  dataType: Type,
): { check: Check; fields: Record<string, Json> } {
  const { holds, method, checkedStates, subgroup, counterexample, builder } = verdict;
  const run = counterexample?.kind === 'result' ? namedRun(counterexample.value, builder, dataType) : undefined;
  const saved = method !== 'unreduced' && unreduced !== undefined ? ` instead of ${formatCount(unreduced)}` : '';
  const means =
    method === 'unreduced'
      ? ''
      : method === 'partial symmetry'
        ? ', by partial symmetry'
        : `, by a group of order ${orderInWords(subgroup)}`;
  const summary = `${holds ? 'holds' : 'fails'} · ${counted(checkedStates, 'state')} checked${saved}${means}`;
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
      subgroupOrder: `${subgroup.order}`,
      counterexample: run ?? null,
    },
  };
}
