import type { Diagram } from '../../core/picture.js';

/** A view of a specification. */
export interface Drawn {
  readonly figure: Diagram;
  readonly notes: readonly string[];
  readonly isFolded?: boolean;
  /** The ids to light at the start of a play, and then in each of its states, which have values for all variables. */
  litBy(states: readonly (readonly number[])[]): string[][];
}

/** At most so many lines, the last of which then counts the rest. */
export function firstLines(lines: readonly string[], most: number): string[] {
  return lines.length > most ? [...lines.slice(0, most - 1), `… ${lines.length - most + 1} more`] : [...lines];
}
