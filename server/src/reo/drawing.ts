// A Reo circuit as a graphical editor stores it.
import type { Span } from '../core/text.js';

export interface Drawing {
  readonly connectors: readonly DrawnConnector[];
  readonly components: readonly DrawnPart[];
}

export interface DrawnConnector {
  readonly name?: string;
  readonly nodes: readonly DrawnNode[];
  readonly parts: readonly DrawnPart[];
}

export interface DrawnNode {
  readonly name?: string;
  readonly kind: string;
  readonly span: Span;
}

export interface DrawnEnd {
  readonly name?: string;
  readonly node?: DrawnNode;
}

/** A channel or a component. */
export interface DrawnPart {
  readonly kind: string;
  readonly name?: string;
  readonly isFull: boolean;
  readonly properties: ReadonlyMap<string, string>;
  readonly source: readonly DrawnEnd[];
  readonly sink: readonly DrawnEnd[];
  readonly span: Span;
}
