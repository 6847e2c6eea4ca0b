// Walks that know no kinds of node, so that a construct added to the language cannot hide a name from them.
import type { Expression, Path, Reference, Statement } from '../../model.js';

export type Assignment = Statement & { kind: 'assignment' };
export type Loop = Statement & { kind: 'loop' };

/** Each copy up to a named one is kept apart from the counters, which multiplies the states. */
export const LAST_NAMED_COPY = 3;

export function partsOf(node: object): object[] {
  return Object.entries(node).flatMap(([key, part]: [string, unknown]) =>
    key !== 'span' && typeof part === 'object' && part !== null ? [part] : [],
  );
}

/** The node, and all that is in it. */
export function within(node: object): object[] {
  return [node, ...partsOf(node).flatMap(within)];
}

/** A copy in which each node that `replace` answers for is replaced, outermost first. */
export function rewritten<T extends object>(node: T, replace: (node: object) => object | undefined): T {
  const visit = (part: unknown): unknown =>
    typeof part === 'object' && part !== null ? rewritten(part, replace) : part;
  if (Array.isArray(node)) return node.map(visit) as T;
  return (replace(node) ?? Object.fromEntries(Object.entries(node).map(([key, part]) => [key, visit(part)]))) as T;
}

export const kindOf = (node: object): unknown => ('kind' in node ? node.kind : undefined);
export const isReference = (node: object): node is Reference => 'binding' in node;
export const isPath = (node: object): node is Path => kindOf(node) === 'path';
export const isAssignment = (node: object): node is Assignment => kindOf(node) === 'assignment';

/** Of an expression that is a name and no more. */
export function bareName(node: object | undefined): Reference | undefined {
  return node && isPath(node) && !node.call && !node.isDatum && node.selectors.length === 0 ? node.head : undefined;
}

export function isVariable(node: object | undefined, name: string | undefined): boolean {
  const reference = bareName(node);
  return reference?.binding === 'local' && reference.text === name;
}

export function literalOf(expression: Expression | undefined): number | undefined {
  return expression?.kind === 'integer' ? expression.value : undefined;
}

export function operandsOf(node: object | undefined, ...operators: string[]): readonly Expression[] {
  const expression = node as Expression | undefined;
  return expression?.kind === 'chain' &&
    expression.operators.length === 1 &&
    operators.includes(expression.operators[0])
    ? expression.operands
    : [];
}

/** Of `for (i = 0; i < bound; i++)`, if its body leaves `i` alone. */
export function countingOf({ start, condition, step, body }: Loop): { index: string; bound: Expression } | undefined {
  if (start?.kind !== 'assignment' || step?.kind !== 'assignment') return undefined;
  const index = start.target.head.text;
  const [compared, bound] = operandsOf(condition, '<');
  const [stepped, stride] = operandsOf(step.value, '+');
  const counts =
    [start.target, step.target, compared, stepped].every(node => isVariable(node, index)) &&
    literalOf(start.value) === 0 &&
    literalOf(stride) === 1 &&
    !within(body).some(node => isAssignment(node) && node.target.head.text === index);
  return counts ? { index, bound } : undefined;
}

/** Equal for expressions that are written alike. */
export function shapeKey(node: object): string {
  return JSON.stringify(node, (key, part: unknown) => (key === 'span' ? undefined : part));
}
