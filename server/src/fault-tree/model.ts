// A fault tree as plain data, whichever format it was read from.
import type { Diagnostic } from '../core/diagnostic.js';
import type { Snapshot, Span } from '../core/text.js';

/** What a reader makes of some files. There is a tree only if there is no error. */
export interface Reading {
  readonly tree?: FaultTree;
  readonly diagnostics: readonly Diagnostic[];
  readonly snapshot: Snapshot;
  /** The definitions that named no parameter. */
  readonly unusedDefinitions: readonly string[];
}

export interface FaultTree {
  /** Referred to by their place here. There is no cycle, except through gates that have no output. */
  readonly elements: readonly Element[];
  /** Galileo declares one. In Open-PSA, each gate that no other uses is one. Never empty. */
  readonly tops: readonly number[];
  readonly defaultTime: number;
  /** Constructs that would change every result, and that the elements cannot express. */
  readonly obstacles: readonly Obstacle[];
}

export interface Obstacle {
  readonly span: Span;
  /** A noun phrase: `the substitution 'S1'`. */
  readonly what: string;
}

export type Element = Gate | BasicEvent | HouseEvent;

interface Declared {
  /** Unique in the tree. */
  readonly name: string;
  /** In Galileo, without the quotes. */
  readonly nameSpan: Span;
  /** The whole definition. */
  readonly span: Span;
  readonly label?: string;
}

export interface Gate extends Declared {
  readonly kind: 'gate';
  readonly type: StaticType | DynamicType;
  readonly typeSpan: Span;
  /** As written: an input that is listed twice counts twice. */
  readonly inputs: readonly number[];
  /** In Galileo, with the quotes. */
  readonly inputSpans: readonly Span[];
  /** It stands for a nested formula, and the reader made its name up. */
  readonly isAnonymous?: boolean;
}

/** `xor` fails when an odd number of its inputs have, and `vote` when at least `least` have. */
export type StaticType =
  { readonly operator: 'and' | 'or' | 'not' | 'xor' } | { readonly operator: 'vote'; readonly least: number };

export type DynamicType = { readonly spelling: string } & (
  | { readonly operator: 'pand' | 'por'; readonly isExclusive: boolean }
  /** Of `fdep` the probability is 1. It is missing if it depends on a parameter that has no value. */
  | { readonly operator: 'dependency'; readonly probability?: number }
  | { readonly operator: 'spare' | 'seq' | 'mutex' | 'other' }
);

export interface BasicEvent extends Declared {
  readonly kind: 'event';
  readonly law: Law;
  /** The text that gives the law: in Galileo, from its first attribute to its last. */
  readonly lawSpan: Span;
  readonly dormancy?: number;
}

export interface HouseEvent extends Declared {
  readonly kind: 'house';
  readonly isTrue: boolean;
}

/** How likely an event is to have failed by a time. */
export type Law =
  | { readonly kind: 'constant'; readonly probability: number }
  /** Exponential if there is one phase. Only this `share` of the parts ever fails. */
  | { readonly kind: 'erlang'; readonly rate: number; readonly phases: number; readonly share: number }
  | { readonly kind: 'weibull'; readonly scale: number; readonly shape: number }
  | { readonly kind: 'log-normal'; readonly mean: number; readonly deviation: number }
  | { readonly kind: 'expression'; readonly expression: Expression }
  /** The file gives none, which Open-PSA allows. */
  | { readonly kind: 'missing' }
  /** `reason` follows the event's name: `has a repair rate, and repair is not analysed`. */
  | { readonly kind: 'unsupported'; readonly reason: string };

/** An Open-PSA expression, with its parameters put in. Equal parts may be one object. */
export type Expression = number | 'time' | { readonly operation: string; readonly operands: readonly Expression[] };

const STATIC_OPERATORS: readonly string[] = ['and', 'or', 'not', 'xor', 'vote'];

export function isStatic(type: Gate['type']): type is StaticType {
  return STATIC_OPERATORS.includes(type.operator);
}

/** Dependencies and restrictions act on their inputs, and never fail themselves. */
export function hasOutput(element: Element): boolean {
  return element.kind !== 'gate' || !['dependency', 'seq', 'mutex', 'other'].includes(element.type.operator);
}

export function isDynamic({ elements }: FaultTree): boolean {
  return elements.some(own => own.kind === 'gate' && !isStatic(own.type));
}

export function inputsOf(element: Element): readonly number[] {
  return element.kind === 'gate' ? element.inputs : [];
}
