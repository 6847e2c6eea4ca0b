import type { Check } from '../../core/advice.js';
import type { Json } from '../../core/formalism.js';
import { lineNumber, type Snapshot } from '../../core/text.js';
import type { Decision } from '../analysis/every-size/decide.js';
import type { Name } from '../model.js';
import { checkOf, openCheck } from './verdicts.js';

export function everySizeCheck(
  name: Name,
  decision: Decision,
  constant: string,
  snapshot: Snapshot,
): { check: Check; fields: Record<string, Json> } {
  const { from, checkedUpTo } = decision;
  const checked =
    checkedUpTo < from ? undefined : `${constant} = ${from}${checkedUpTo > from ? ` to ${checkedUpTo}` : ''}`;
  const fields = {
    holds: null,
    from,
    checkedSizes: checked ? { from, to: checkedUpTo } : null,
    leastFailing: null,
    counterexample: null,
    reason: null,
  };
  if (decision.kind === 'proved') {
    const summary = `holds for every ${constant} ≥ ${from} · proved by counting copies`;
    return { check: openCheck(name, 'holds', summary), fields: { ...fields, holds: true } };
  }
  if (decision.kind === 'refuted') {
    const own = checkOf(name, decision.verdict, undefined, decision.dataType);
    const summary = `fails first at ${constant} = ${decision.size}${checked ? ` · holds for ${checked}` : ''}`;
    return {
      check: { ...own.check, summary },
      fields: { ...fields, holds: false, leastFailing: decision.size, counterexample: own.fields.counterexample },
    };
  }
  const { message, span } = decision.obstacle;
  const text = span && snapshot.get(span.uri);
  const isFile = span !== undefined && text !== undefined && /\.(rsl|carml)$/.test(span.uri);
  const reason = isFile
    ? `${message} (${decodeURIComponent(span.uri.replace(/.*\//, ''))}:${lineNumber(text, span.start)})`
    : message;
  const summary = `cannot decide for every ${constant}: ${reason} · ${checked ? `holds for ${checked}, which is no proof` : 'no size was checked'}`;
  return { check: openCheck(name, 'unanswered', summary), fields: { ...fields, reason } };
}
