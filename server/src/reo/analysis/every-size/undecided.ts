import type { Span } from '../../../core/text.js';

/** Why there is no proof for every size. It says nothing about whether the claim is true. */
export class Undecided extends Error {
  constructor(
    message: string,
    /** The text that stands in the way. */
    readonly span?: Span,
  ) {
    super(message);
  }
}

export function refuse(reason: string, span?: Span): never {
  throw new Undecided(reason, span);
}
