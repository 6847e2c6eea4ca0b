// A value of any type is a list of scalars. An enumeration is the index of its literal, and a union one number.
import { sum } from '../../../core/collections.js';
import { constant, negate, plus, quotient, remainder, times, type Term } from './terms.js';

export interface Field {
  readonly name: string;
  readonly type: Type;
  /** A union's tag may also be compared with the name of a member's type. */
  readonly typeName?: string;
}

export type Type =
  | { readonly kind: 'int'; readonly low: number; readonly high: number }
  | { readonly kind: 'enum'; readonly literals: readonly string[]; readonly tagsOf?: readonly Field[] }
  | { readonly kind: 'array'; readonly element: Type; readonly length: number }
  | { readonly kind: 'struct'; readonly fields: readonly Field[] }
  | { readonly kind: 'union'; readonly fields: readonly Field[] };

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export const INTEGER: Type = { kind: 'int', low: -Infinity, high: Infinity };
export const BOOL: Type = { kind: 'int', low: 0, high: 1 };

/** The elements of an array or the fields of a struct, each with the text that selects it. */
export function partsOf(type: Type & { kind: 'array' | 'struct' }): { selector: string; type: Type }[] {
  if (type.kind === 'struct') return type.fields.map(field => ({ selector: `.${field.name}`, type: field.type }));
  return Array.from({ length: type.length }, (_, index) => ({ selector: `[${index}]`, type: type.element }));
}

export function scalarCount(type: Type): number {
  if (type.kind === 'array') return type.length * scalarCount(type.element);
  return type.kind === 'struct' ? sum(type.fields.map(field => scalarCount(field.type))) : 1;
}

export function scalarsOf(type: Type): Bounds[] {
  if (type.kind === 'array' || type.kind === 'struct') return partsOf(type).flatMap(part => scalarsOf(part.type));
  return [type.kind === 'int' ? type : { low: 0, high: valueCount(type) - 1 }];
}

export function valueCount(type: Type): number {
  switch (type.kind) {
    case 'int':
      return type.high - type.low + 1;
    case 'enum':
      return type.literals.length;
    case 'array':
      return valueCount(type.element) ** type.length;
    case 'struct':
      return type.fields.reduce((count, field) => count * valueCount(field.type), 1);
    case 'union':
      return firstValueOfMember(type.fields, type.fields.length);
  }
}

export function firstValueOfMember(members: readonly Field[], index: number): number {
  return sum(members.slice(0, index).map(member => valueCount(member.type)));
}

/** Cuts the scalars of an array or struct into those of its parts. */
export function splitScalars<T>(type: Type & { kind: 'array' | 'struct' }, scalars: readonly T[]): T[][] {
  let next = 0;
  return partsOf(type).map(part => scalars.slice(next, (next += scalarCount(part.type))));
}

/** A value's place among those of its type, counted from 0. */
export function numberOf(type: Type, scalars: readonly Term[]): Term {
  let stride = 1;
  return plus(
    scalarsOf(type).map(({ low, high }, at) => {
      const digit = times(plus([scalars[at], negate(constant(low))]), constant(stride));
      stride *= high - low + 1;
      return digit;
    }),
  );
}

export function scalarsOfNumber(type: Type, number: Term): Term[] {
  const bounds = scalarsOf(type);
  let stride = 1;
  return bounds.map(({ low, high }, at) => {
    const shifted = quotient(number, constant(stride));
    stride *= high - low + 1;
    return plus([at === bounds.length - 1 ? shifted : remainder(shifted, constant(high - low + 1)), constant(low)]);
  });
}

export function typeText(type: Type): string {
  switch (type.kind) {
    case 'int':
      return Number.isFinite(type.low) ? `int(${type.low},${type.high})` : 'int';
    case 'enum':
      return `enum{${type.literals.join(', ')}}`;
    case 'array':
      return typeText(type.element).replace(/(\[\d+\])*$/, `[${type.length}]$&`);
    default:
      return `${type.kind === 'union' ? 'tagged union' : 'struct'} {${type.fields.map(field => `${typeText(field.type)}: ${field.name};`).join(' ')}}`;
  }
}

/** A value as the integers and literals in it, each with the path that reads it: `x.count` is `2`. */
export function leavesOf(
  path: string,
  type: Type,
  scalars: readonly number[],
): { path: string; text: string; isLiteral: boolean }[] {
  if (type.kind === 'int') return [{ path, text: `${scalars[0]}`, isLiteral: false }];
  if (type.kind === 'enum') return [{ path, text: type.literals[scalars[0]], isLiteral: true }];
  if (type.kind !== 'union') {
    const split = splitScalars(type, scalars);
    return partsOf(type).flatMap((part, at) => leavesOf(path + part.selector, part.type, split[at]));
  }
  const index = type.fields.findLastIndex((_, at) => firstValueOfMember(type.fields, at) <= scalars[0]);
  const member = type.fields[index];
  return leavesOf(
    `${path}.${member.name}`,
    member.type,
    valueNumbered(member.type, scalars[0] - firstValueOfMember(type.fields, index)),
  );
}

export function valueNumbered(type: Type, number: number): number[] {
  return scalarsOfNumber(type, constant(number)).map(term => term.value);
}

export function valueText(type: Type, scalars: readonly number[]): string {
  if (type.kind === 'int' || type.kind === 'enum') return leavesOf('', type, scalars)[0].text;
  // A union has no literals. Only its first value can be had without a variable.
  if (type.kind === 'union') return `first(${typeText(type)})`;
  const split = splitScalars(type, scalars);
  return `{${partsOf(type)
    .map((part, at) => valueText(part.type, split[at]))
    .join(', ')}}`;
}

/** The datum with this number, for people. */
export function datumText(type: Type, number: number): string {
  const leaves = leavesOf('', type, valueNumbered(type, number));
  return leaves[0].path === ''
    ? leaves[0].text
    : `{${leaves.map(({ path, text }) => `${path.replace(/^\./, '')}: ${text}`).join(', ')}}`;
}
