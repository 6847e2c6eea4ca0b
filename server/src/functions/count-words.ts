import { listed } from '../core/wording.js';

/** `at least 2 of 5`, for the counts from 0 to `total` at which something holds: some of them, but not all. */
export function countsInWords(counts: readonly number[], total: number): string {
  const [least, most] = [counts[0], counts.at(-1)!];
  if (most - least + 1 === counts.length) {
    if (most === total) return least === total ? `all of ${total}` : `at least ${least} of ${total}`;
    if (least === 0) return most === 0 ? `none of ${total}` : `at most ${most} of ${total}`;
    return least === most ? `exactly ${least} of ${total}` : `between ${least} and ${most} of ${total}`;
  }
  if (least < 2 && most > total - 2 && counts.every((count, at) => count === least + 2 * at))
    return `an ${least === 1 ? 'odd' : 'even'} number of ${total}`;
  return `exactly ${listed(counts.map(String), Infinity).replace(' and ', ' or ')} of ${total}`;
}
