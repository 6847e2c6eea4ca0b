import type { Span } from '../../../core/text.js';
import type { Circuit, Creation, Direction, Expression, Path, Statement } from '../../model.js';
import type { Component, End } from '../module/component.js';
import { textOfValue, type Prototype, type Value } from '../values/value.js';

export type NodeKind = 'replicate' | 'route';

/** What one circuit's script builds for one list of arguments. Circuits inside it stay closed. */
export interface Layout {
  readonly kind: 'layout';
  readonly circuit: Circuit;
  readonly prototype: Prototype;
  readonly parts: readonly Part[];
  readonly nodes: readonly LayoutNode[];
  /** Its exported nodes, sources first. */
  readonly ends: readonly Export[];
  /** With those of the circuits inside it. */
  readonly instanceCount: number;
  /** The parts and nodes that its variables held at the end, by `elementKey`. */
  readonly elements: ReadonlyMap<string, Element>;
  /** The parts that each name in the script stood for. */
  readonly mentions: ReadonlyMap<Path, readonly number[]>;
}

export type Element =
  { readonly kind: 'part'; readonly part: number } | { readonly kind: 'node'; readonly node: number };

/** `f`, `f[0]` and `f[0][0]` are one element. */
export function elementKey(name: string, indices: readonly number[]): string {
  let key = name;
  for (let at = 0, end = indices.findLastIndex(index => index !== 0); at <= end; at++) key += `[${indices[at]}]`;
  return key;
}

export type Definition = Component | Layout;

export interface Export extends End {
  readonly node: number;
  readonly span: Span;
}

export interface Part {
  /** `slot[3]`, or its prototype and a number if no variable holds it. */
  readonly name: string;
  /** The array or variable that holds it. */
  readonly variable?: string;
  readonly prototype: Prototype;
  readonly definition: Definition;
  /** By end. An end that was never joined has a node to itself. */
  readonly nodes: readonly number[];
  /** The ends that were given NULL. */
  readonly leftOpen: readonly number[];
  readonly creation: Creation;
  readonly statement: Statement;
  readonly loops?: LoopValues;
}

export interface PartEnd {
  readonly part: number;
  readonly end: number;
}

export interface LayoutNode {
  readonly name?: string;
  readonly kind: NodeKind;
  /** Source ends read from a node, and sink ends write to it. */
  readonly ends: Readonly<Record<Direction, readonly PartEnd[]>>;
  /** Where it, or a node joined into it, came into being. */
  readonly origins: readonly NodeOrigin[];
  readonly joins: readonly Path[];
}

export interface NodeOrigin {
  readonly span: Span;
  /** Whether the span is the word NODE or ROUTE_NODE. */
  readonly isExplicit: boolean;
  /** The statement of the circuit's body that was running. */
  readonly outermost: Statement;
}

/** Innermost first. */
export interface LoopValues {
  /** The variable that the loop's header assigns, and its value in this round. */
  readonly counter: string;
  readonly value: Value;
  readonly outer?: LoopValues;
}

export function loopText(loops: LoopValues | undefined): string {
  if (!loops) return '';
  const own = `${loops.counter} = ${textOfValue(loops.value)}`;
  return loops.outer ? `${loopText(loops.outer)}, ${own}` : own;
}

export function endsOfNode({ ends }: LayoutNode): PartEnd[] {
  return [...ends.sink, ...ends.source];
}

export function endName(parts: readonly Pick<Part, 'name' | 'definition'>[], { part, end }: PartEnd): string {
  return `${parts[part].name}.${parts[part].definition.ends[end].name}`;
}

export function nodeName({ nodes, parts }: Pick<Layout, 'nodes' | 'parts'>, node: number): string {
  const [first] = endsOfNode(nodes[node]);
  return nodes[node].name ?? (first ? endName(parts, first) : 'NODE');
}

export function instanceCountOf(definition: Definition): number {
  return definition.kind === 'layout' ? definition.instanceCount : 1;
}

/** What the part's port list has for this end. */
export function argumentFor({ creation, definition }: Part, end: number): Expression | undefined {
  const { direction } = definition.ends[end];
  return creation.connections?.[direction][end - definition.ends.findIndex(other => other.direction === direction)];
}
