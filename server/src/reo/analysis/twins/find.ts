import type { Outcome } from '../../../core/budget.js';
import { groupBy } from '../../../core/collections.js';
import type { Component } from '../module/component.js';
import { outlineOf } from './members.js';
import type { Correspondence } from './translation.js';

export interface Pair {
  readonly original: Component;
  readonly copy: Component;
}

export interface Twin extends Pair {
  readonly correspondence: Correspondence;
}

export interface Twins {
  readonly twins: readonly Twin[];
  readonly undecided: readonly (Pair & { readonly reason: string })[];
}

/** Where nobody asked, a model of many modules of one outline must not cost the square of their number. */
export const MOST_PAIRS = 48;
/** A pair that used up its work counts as this many. */
const COST_OF_UNDECIDED = 24;

/** Pairs each component with the first of its kind that it equals. Two of one module are not compared. */
export function findTwins(
  components: readonly Component[],
  match: (original: Component, copy: Component) => Outcome<Correspondence | undefined>,
  mostPairs: number = Infinity,
  kindOf: (component: Component) => string = () => '',
): Twins {
  const twins: Twin[] = [];
  const undecided: Twins['undecided'][number][] = [];
  let pairCount = 0;
  for (const alike of groupBy(components, own => `${kindOf(own)} ${outlineOf(own)}`).values()) {
    if (alike.every(({ prototype }) => prototype!.declaration === alike[0].prototype!.declaration)) continue;
    const originals: Component[] = [];
    for (const copy of alike) {
      const isCopy = originals.some(original => {
        if (original.prototype!.declaration === copy.prototype!.declaration || ++pairCount > mostPairs) return false;
        const outcome = match(original, copy);
        if (outcome.kind === 'out-of-budget') {
          undecided.push({ original, copy, reason: outcome.reason });
          pairCount += COST_OF_UNDECIDED;
        } else if (outcome.value) return twins.push({ original, copy, correspondence: outcome.value }) > 0;
        return false;
      });
      if (pairCount > mostPairs) return { twins, undecided };
      if (!isCopy) originals.push(copy);
    }
  }
  return { twins, undecided };
}
