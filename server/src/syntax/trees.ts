import { AstUtils, type AstNode } from 'langium';
import type { Diagnostic } from '../core/diagnostic.js';
import type { Span } from '../core/text.js';
import type { LexedFile } from './tokens.js';

export interface Parsed<Root extends AstNode> extends LexedFile {
  /** After a syntax error, any part of a node may be missing, whatever its type says. */
  readonly root: Root;
  readonly diagnostics: readonly Diagnostic[];
}

export const fileOfRoot = new WeakMap<AstNode, Parsed<AstNode>>();

export function fileOf(node: AstNode): Parsed<AstNode> {
  return fileOfRoot.get(AstUtils.findRootNode(node))!;
}

export function spanOf(node: AstNode): Span {
  const { offset = 0, end = offset } = node.$cstNode ?? {};
  return { uri: fileOf(node).uri, start: offset, end };
}

export function textOf(node: AstNode | undefined): string {
  return node?.$cstNode?.text.replace(/\s+/g, ' ') ?? '';
}

/** Several times faster than Langium's streams, which matters on every keystroke. */
export function childrenOf(node: AstNode): AstNode[] {
  const children: AstNode[] = [];
  const add = (value: unknown): void => {
    if (typeof value === 'object') children.push(value as AstNode);
  };
  for (const key in node) {
    if (key[0] === '$') continue;
    const value: unknown = node[key as keyof AstNode];
    if (Array.isArray(value)) value.forEach(add);
    else add(value);
  }
  return children;
}

const descendants = new WeakMap<AstNode, readonly AstNode[]>();

/** The node and all below it, in reading order. Remembered, since included files seldom change. */
export function descendantsOf(node: AstNode): readonly AstNode[] {
  if (!descendants.has(node)) {
    const found: AstNode[] = [];
    const visit = (inner: AstNode): void => {
      found.push(inner);
      childrenOf(inner).forEach(visit);
    };
    visit(node);
    descendants.set(node, found);
  }
  return descendants.get(node)!;
}
