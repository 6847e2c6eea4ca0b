import type { Term } from '../values/terms.js';
import type { Bounds } from '../values/types.js';

/**
 * A transition with its choices made and its flow fixed, so that only the state is left open. The variables of its
 * terms are cells: the integers in which a module's state is kept.
 */
export interface Rule {
  /** The ports that fire, each with the number of its datum or ANY_DATUM. */
  readonly flow: readonly { readonly port: number; readonly datum: number }[];
  /** The part of the guard that reads one cell at a time. */
  readonly tests: readonly { readonly cell: number; readonly values: readonly number[] }[];
  /** The rest of the guard. */
  readonly conditions: readonly Term[];
  readonly updates: readonly { readonly cell: number; readonly value: Term }[];
}

export interface RuleSet {
  readonly cells: readonly Bounds[];
  readonly rules: readonly Rule[];
}

/** A condition on one cell is tried on each of its values if it has no more than this many. */
export const MOST_LISTED_VALUES = 4096;

export const valueCountOf = ({ low, high }: Bounds): number => high - low + 1;

export function valuesIn({ low, high }: Bounds): number[] {
  const values: number[] = [];
  for (let value = low; value <= high; value++) values.push(value);
  return values;
}
