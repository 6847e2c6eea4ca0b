import { OutOfBudget, type Budget } from '../../core/budget.js';
import { range } from '../../core/collections.js';
import type { Patterns } from '../failure-data.js';
import { minimalFailures } from './data-cut-sets.js';
import { inclusions } from './inclusions.js';
import { lightestCover } from './vertex-cover.js';

const MOST_CONFLICTS = 5_000_000;

/**
 * By pattern, 1 if it counts as failing in the monotone labelling that overrules the least weight of rows. Ties go to
 * working: a pattern fails only if it does in every such labelling.
 */
export function resolveByWeight(
  patterns: Patterns,
  budget: Budget,
  mostConflicts: number = MOST_CONFLICTS,
): Uint8Array {
  const all = range(patterns.size);
  const leads = Float64Array.from(all, pattern => patterns.weight(pattern, 1) - patterns.weight(pattern, 0));
  const [working, tied, failing] = [-1, 0, 1].map(sign => all.filter(pattern => Math.sign(leads[pattern]) === sign));
  const conflicts = inclusions(patterns, failing, working, mostConflicts, budget);
  if (!conflicts)
    throw new OutOfBudget(
      `more than ${mostConflicts.toLocaleString('en-US')} pairs of patterns contradict each other, too many to resolve by weight`,
    );
  const isOverruled = lightestCover(conflicts, leads.map(Math.abs), budget);
  const labels = isOverruled.map((overruled, pattern) => overruled ^ Number(leads[pattern] > 0));
  if (tied.length > 0) {
    const upheld = minimalFailures(patterns, pattern => labels[pattern] === 1, budget);
    for (const pattern of tied) if (upheld.memberInside(pattern) >= 0) labels[pattern] = 1;
  }
  return labels;
}
