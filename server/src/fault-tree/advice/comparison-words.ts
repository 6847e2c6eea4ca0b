import type { Json } from '../../core/formalism.js';
import type { Section } from '../../core/sections.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import type { Distinction } from '../analysis/comparison/by-names.js';
import type { Refutation } from '../analysis/comparison/up-to-renaming.js';
import type { FaultTree } from '../model.js';
import { namesOf } from './cut-set-words.js';

const SIDES = ['first', 'second'];

export function distinctionSection(trees: readonly FaultTree[], { failed, failingSide }: Distinction): Section {
  const names = failed.flatMap((events, side) => namesOf(trees[side], events));
  const when =
    names.length === 0 ? 'nothing has' : `only ${listed(names, Infinity)} ${names.length > 1 ? 'have' : 'has'}`;
  const words = `when ${when} failed, the ${SIDES[failingSide]} top fails and the ${SIDES[1 - failingSide]} does not`;
  return {
    fields: { distinguishingFailure: { failed: names, fails: SIDES[failingSide] } },
    summary: [['smallest difference', words]],
  };
}

export function refutationSection(refutation: Refutation): Section {
  const text = reasonInWords(refutation);
  const reason: Record<string, Json> = { kind: refutation.kind, text };
  if ('counts' in refutation) reason.counts = refutation.counts.map(String);
  if ('order' in refutation) reason.order = refutation.order;
  return { fields: { reason }, summary: [['reason', text]] };
}

function reasonInWords(refutation: Refutation): string {
  // Rounded counts might look equal.
  const both = (counts: readonly bigint[]): string => {
    const [first, second] = new Set(counts.map(formatCount)).size > 1 ? counts.map(formatCount) : counts;
    return `${first} in the first tree and ${second} in the second`;
  };
  switch (refutation.kind) {
    case 'events':
      return `events that can affect the top: ${both(refutation.counts)}`;
    case 'failing-states':
      return `failing states of the events that can affect the top: ${both(refutation.counts)}`;
    case 'cut-sets':
      return `minimal cut sets of ${counted(refutation.order, 'event')}: ${both(refutation.counts)}`;
    case 'monotone':
      return `only the ${SIDES[refutation.side]} function is monotone`;
    case 'cut-set-structure':
      return 'there are equally many minimal cut sets of each size, but no renaming turns the one list into the other';
    case 'search':
      return 'a complete search refuted every mapping of the events';
  }
}

/** Each pair names an event in the first tree and in the second. */
export function lawsSection(differing: readonly (readonly string[])[], isRenamed: boolean): Section {
  const names = differing.map(([first, second]) => (first === second ? first : `${first} (${second})`));
  const words = `the functions agree, but ${isRenamed ? 'under this mapping ' : ''}the laws differ for ${listed(names)}`;
  return {
    fields: { differentLaws: differing.map(([first]) => first) },
    summary: differing.length > 0 ? [['laws', words]] : [],
  };
}
