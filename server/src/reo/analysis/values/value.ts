import type { Span } from '../../../core/text.js';
import type { Circuit, FunctionDefinition, Module } from '../../model.js';
import { fail } from '../model-error.js';
import { and, constant, isConstant, isTrue, TRUE, type Term } from './terms.js';
import { INTEGER, typeText, valueText, type Type } from './types.js';

/** Data, which inside a module may depend on the state and the flow. */
export interface Datum {
  readonly kind: 'datum';
  readonly type: Type;
  readonly scalars: readonly Term[];
  /** False where it reads a silent port, divides by 0, or selects what is not there. */
  readonly isDefined: Term;
}

export interface Prototype {
  readonly kind: 'prototype';
  readonly declaration: Module | Circuit;
  readonly arguments: readonly Value[];
}

/** A port of the module that is being compiled, or an array of them. Its datum is undefined while it is silent. */
export interface PortValue {
  readonly kind: 'port';
  /** The ports that it may be, by number, each with the condition under which it is that one. */
  readonly options: readonly { readonly port: number; readonly when: Term }[];
  readonly isArray: boolean;
}

export type Value =
  | Datum
  | Prototype
  | PortValue
  | { readonly kind: 'list'; readonly items: readonly Value[] }
  | { readonly kind: 'type'; readonly type: Type; readonly name?: string }
  | { readonly kind: 'function'; readonly declaration: FunctionDefinition }
  | { readonly kind: 'part'; readonly part: number }
  | { readonly kind: 'end'; readonly part: number; readonly end: number }
  | { readonly kind: 'node'; readonly node: number }
  | { readonly kind: 'null' };

export function integer(term: Term, isDefined: Term = TRUE): Datum {
  return { kind: 'datum', type: INTEGER, scalars: [term], isDefined };
}

export function literal(name: string): Datum {
  return { kind: 'datum', type: { kind: 'enum', literals: [name] }, scalars: [constant(0)], isDefined: TRUE };
}

export function describe(value: Value): string {
  switch (value.kind) {
    case 'datum':
      if (value.type.kind === 'enum' && value.type.literals.length === 1)
        return `the literal '${value.type.literals[0]}'`;
      return value.type.kind === 'int' ? 'a number' : `a value of type ${typeText(value.type)}`;
    case 'prototype':
      return `the ${value.declaration.kind} ${value.declaration.name.text}`;
    case 'port':
      return value.isArray ? 'an array of ports' : 'a port (its datum is written with #)';
    case 'part':
      return 'an instance';
    case 'end':
      return 'a channel end';
    case 'null':
      return 'NULL';
    default:
      return `a ${value.kind}`;
  }
}

export function mismatch(expected: string, value: Value, span: Span): never {
  return fail('type/mismatch', span, `Expected ${expected}, but this is ${describe(value)}.`);
}

export function asInteger(value: Value, span: Span): Datum {
  return value.kind === 'datum' && value.type.kind === 'int' ? value : mismatch('a number', value, span);
}

export function requireKnown(value: Value, span: Span): Value {
  if (isKnownInteger(value)) return value;
  if (value.kind === 'list') value.items.forEach(item => requireKnown(item, span));
  if (
    value.kind === 'port' ||
    (value.kind === 'datum' && !(value.scalars.every(isConstant) && isConstant(value.isDefined)))
  ) {
    fail('type/mismatch', span, 'This must be a constant, but it depends on a variable or a port.');
  }
  if (value.kind === 'datum' && !isTrue(value.isDefined)) {
    fail('value/undefined', span, 'This has no value: it divides by 0, or gives a function a value outside its types.');
  }
  return value;
}

export function isKnownInteger(value: Value): value is Datum & { type: { kind: 'int' } } {
  return (
    value.kind === 'datum' && value.type.kind === 'int' && value.isDefined === TRUE && isConstant(value.scalars[0])
  );
}

export function knownInteger(value: Value, span: Span): number {
  const datum = asInteger(value, span);
  requireKnown(datum, span);
  return datum.scalars[0].value;
}

export function allDefined(data: readonly Datum[]): Term {
  return and(data.map(datum => datum.isDefined));
}

/** A known value as it would be written. */
export function textOfValue(value: Value): string {
  if (isKnownInteger(value)) return `${value.scalars[0].value}`;
  switch (value.kind) {
    case 'datum':
      return valueText(
        value.type,
        value.scalars.map(term => term.value),
      );
    case 'list':
      return `{${value.items.map(textOfValue).join(', ')}}`;
    case 'type':
      return value.name ?? typeText(value.type);
    case 'function':
      return value.declaration.name.text;
    case 'prototype':
      return (
        value.declaration.name.text +
        (value.arguments.length > 0 ? `<${value.arguments.map(textOfValue).join(', ')}>` : '')
      );
    default:
      return describe(value);
  }
}

/** Equal only for known values that mean the same. */
export function keyOfValue(value: Value): string {
  switch (value.kind) {
    case 'datum':
      return `${value.type.kind === 'int' ? '' : typeText(value.type)}${value.scalars.map(term => term.value).join(' ')}`;
    case 'list':
      return `{${value.items.map(keyOfValue).join()}}`;
    case 'type':
      return `type ${typeText(value.type)}`;
    case 'prototype':
      return `${value.declaration.id}<${value.arguments.map(keyOfValue).join()}>`;
    default:
      return value.kind === 'function' ? value.declaration.id : value.kind;
  }
}
