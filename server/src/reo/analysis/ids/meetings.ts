// What the inference of slots saw in a module's text, kept for the hovers on ids and the hints on broken symmetry.
import type { Span } from '../../../core/text.js';
import type { Expression, Module, Transition } from '../../model.js';

/** An expression that brings values together. */
export interface Meeting {
  readonly kind: 'equality' | 'order' | 'arithmetic' | 'index' | 'assignment' | 'start';
  readonly span: Span;
  /** Of an index, the array comes first. Of an assignment or an initial value, the variable does. */
  readonly operands: readonly Operand[];
  /** The whole chain of a comparison or of arithmetic. */
  readonly chain?: Expression;
  /** Where it takes effect, which for the body of a function is the caller. None at the start. */
  readonly transition?: Transition;
}

export interface Operand {
  readonly expression: Expression;
  /** None for what is constant once the module has its arguments. */
  readonly slot?: number;
  /** Set if the operand is this part of the expression, which met a list: `.sender` or `[2]`. */
  readonly selector?: string;
}

/** A name that stands for a slot's value, or for an array that the slot indexes. */
export interface Mention {
  readonly text: string;
  /** Of the declaration, but for a field, whose uses may be of different kinds. */
  readonly span: Span;
  readonly isField: boolean;
  readonly slot: number;
}

/** The number of the module's parameter that the expression is, or -1. */
export function parameterIn(expression: Expression, { parameters }: Module): number {
  const isName = expression.kind === 'path' && expression.head.binding === 'local' && expression.selectors.length === 0;
  return isName ? parameters.findIndex(({ text }) => text === expression.head.text) : -1;
}
