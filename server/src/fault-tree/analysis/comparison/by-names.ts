import type { Budget } from '../../../core/budget.js';
import { cheapestSets } from '../best-sets.js';
import { failedLiterals } from '../circuit.js';
import { cutSetsOf, solve } from '../solution.js';
import { pairOf, type Mapping, type Side } from './difference.js';

export interface Distinction {
  /** By side. An event that both have is listed with the second. */
  readonly failed: readonly (readonly number[])[];
  /** The side whose top fails. The other's does not. */
  readonly failingSide: number;
}

/** None if the functions are equal. Otherwise the way to a smallest failure that tells them apart, which costs more. */
export function differenceOf(
  sides: readonly Side[],
  mapping: Mapping,
  budget: Budget,
): (() => Distinction) | undefined {
  const { circuit, roots, elementCount } = pairOf(sides, mapping);
  const difference = solve({ circuit, root: circuit.xor(roots) }, elementCount, budget);
  if (difference.layers.at(-1)!.bdd.isFalse) return undefined;
  return () => {
    const [events] = cheapestSets(cutSetsOf(difference, budget), () => 1, budget);
    const fails = roots.map(failedLiterals(circuit, new Set(events)));
    if (fails[0] === fails[1]) throw new Error('The failure that was found does not tell the trees apart.');
    const offset = sides[1].elementCount;
    return {
      failed: [events.filter(own => own >= offset).map(own => own - offset), events.filter(own => own < offset)],
      failingSide: fails.indexOf(true),
    };
  };
}
