// Where the ids are in a value, and in the address of a cell.
import type { Digits } from '../../../groups/cell-layout.js';
import type { Component } from '../module/component.js';
import { valuesIn } from '../rules/rule.js';
import {
  firstValueOfMember,
  partsOf,
  scalarCount,
  scalarsOf,
  valueCount,
  valueNumbered,
  type Bounds,
  type Type,
} from '../values/types.js';
import type { Shape } from './slots.js';

/** Values that a symmetry may rename. */
export interface IdRange extends Bounds {
  /** In a message with one of these tags, a field of this kind holds no id. */
  readonly idleTags?: readonly number[];
}

/** The kind itself is a point, and the points of its values follow. */
export interface Kind extends IdRange {
  readonly point: number;
}

export type KindOf = (slot: number | undefined) => Kind | undefined;

export interface Coding {
  /** Equal only for codings that find the same ids in every value. */
  readonly key: string;
  /** The same, but for which kinds those are. */
  readonly form: string;
  readonly kinds: readonly Kind[];
  /** Whether the value is itself an id of the first kind, if it is in that range. */
  readonly isWhole: boolean;
  digitsOf(value: number): Digits;
}

export interface CellCoding {
  /** Among the cells of its module. */
  readonly address: Digits;
  /** None if it holds no id. */
  readonly coding?: Coding;
  /** Of a field of a message, how many cells further on its tag is. */
  readonly tagDistance?: number;
}

export const pointOfValue = (kind: Kind, value: number): number => kind.point + 1 + value - kind.low;

export const valuePointsOf = (kind: Kind): number[] => valuesIn(kind).map(value => pointOfValue(kind, value));

const plainDigits = (base: number): Digits => ({ base, points: [], strides: [] });

export function digitsIn(coding: Coding | undefined, value: number): Digits {
  return coding?.digitsOf(value) ?? plainDigits(value);
}

export function cellCodingsOf({ variables }: Component, shapes: readonly Shape[], kindOf: KindOf): CellCoding[] {
  const cellsOf = (type: Type, shape: Shape, address: Digits): CellCoding[] => {
    if (type.kind !== 'array' && type.kind !== 'struct')
      return [{ address, coding: codingOf(type, shape, kindOf, scalarsOf(type)[0].low) }];
    const tagPlace = tagPlaceOf(type);
    let offset = 0;
    return partsOf(type).flatMap((part, at) => {
      const size = scalarCount(part.type);
      const moved = { ...address, base: address.base + (offset += size) - size };
      const cells = cellsOf(part.type, partOf(type, shape, at), withId(moved, kindOf(shape.index), at, size));
      return tagPlace === undefined ? cells : [{ ...cells[0], tagDistance: tagPlace - at }];
    });
  };
  return variables.flatMap(({ type, offset }, at) => cellsOf(type, shapes[at], plainDigits(offset)));
}

/** Of the numbers that the values of the type have, counted from `first`. None if they hold no id. */
export function codingOf(type: Type, shape: Shape, kindOf: KindOf, first: number = 0): Coding | undefined {
  const kinds: Kind[] = [];
  const formOf = (own: Type, ownShape: Shape): string => {
    if (own.kind === 'array') return `${own.length}*${formOf(own.element, ownShape.element!)}`;
    if (own.kind === 'struct' || own.kind === 'union')
      return `${own.kind}(${own.fields.map((field, at) => formOf(field.type, partOf(own, ownShape, at))).join()})`;
    const [kind, [{ low, high }]] = [kindOf(ownShape.slot), scalarsOf(own)];
    if (kind) kinds.push(kind);
    return `${low}..${high}${kind ? ` id${kind.idleTags?.join(' ') ?? ''}` : ''}`;
  };
  const form = formOf(type, shape);
  if (kinds.length === 0) return undefined;
  const withIds = (digits: Digits, own: Type, ownShape: Shape, number: number, stride: number): Digits => {
    if (own.kind === 'int' || own.kind === 'enum')
      return withId(digits, kindOf(ownShape.slot), number + scalarsOf(own)[0].low, stride);
    if (own.kind === 'union') {
      const at = own.fields.findLastIndex((_, member) => firstValueOfMember(own.fields, member) <= number);
      const inner = number - firstValueOfMember(own.fields, at);
      return withIds(digits, own.fields[at].type, partOf(own, ownShape, at), inner, stride);
    }
    const tagPlace = tagPlaceOf(own);
    const tag = tagPlace === undefined ? NaN : valueNumbered(own, number)[tagPlace];
    let weight = 1;
    return partsOf(own).reduce((sofar, part, at) => {
      const [count, below] = [valueCount(part.type), weight];
      weight *= count;
      if (kindOf(partOf(own, ownShape, at).slot)?.idleTags?.includes(tag)) return sofar;
      return withIds(sofar, part.type, partOf(own, ownShape, at), Math.floor(number / below) % count, stride * below);
    }, digits);
  };
  const isWhole = (type.kind === 'int' || type.kind === 'enum') && first === scalarsOf(type)[0].low;
  return {
    key: `${isWhole ? 'id' : `${first} ${form}`} ${kinds.map(({ point }) => point).join()}`,
    form: `${first} ${form}`,
    kinds,
    isWhole,
    digitsOf: value => {
      if (isWhole) return withId(plainDigits(value), kinds[0], value, 1);
      const isValue = value >= first && value < first + valueCount(type);
      return isValue ? withIds(plainDigits(value), type, shape, value - first, 1) : plainDigits(value);
    },
  };
}

/** A message is a struct of integers and literals. Its tag is its first enumeration. None for any other type. */
export function tagPlaceOf(type: Type): number | undefined {
  if (type.kind !== 'struct' || type.fields.some(({ type: { kind } }) => kind !== 'int' && kind !== 'enum'))
    return undefined;
  const place = type.fields.findIndex(field => field.type.kind === 'enum');
  return place < 0 ? undefined : place;
}

/** Takes an id that stands with this stride out of the base. A value outside the kind's range is no id. */
function withId(digits: Digits, kind: Kind | undefined, id: number, stride: number): Digits {
  if (!kind || id < kind.low || id > kind.high) return digits;
  const { base, points, strides } = digits;
  return { base: base - id * stride, points: [...points, pointOfValue(kind, id)], strides: [...strides, stride] };
}

function partOf(type: Type & { kind: 'array' | 'struct' | 'union' }, { element, fields }: Shape, at: number): Shape {
  return type.kind === 'array' ? element! : fields!.get(type.fields[at].name)!;
}
