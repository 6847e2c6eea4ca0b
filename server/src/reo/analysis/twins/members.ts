// What a correspondence between two modules pairs off: ports, variables and the literals of enumerations.
import { groupBy, range } from '../../../core/collections.js';
import type { Component } from '../module/component.js';
import { partsOf, scalarCount, typeText, type Type } from '../values/types.js';

/** Only members of one shape can correspond. An array is one member, whose elements keep their order. */
export type Member = { readonly name: string; readonly shape: string } & (
  | { readonly kind: 'port'; readonly ends: readonly number[] }
  | { readonly kind: 'variable'; readonly type: Type; readonly scalars: readonly number[] }
  /** `owner` is its variable's place among the members, and `scalars` are those that can hold it. */
  | { readonly kind: 'literal'; readonly owner: number; readonly scalars: readonly number[]; readonly value: number }
);

/** Each variable comes right before its literals. */
export function membersOf({ ends, variables }: Component): Member[] {
  const members: Member[] = [...groupBy(range(ends.length), end => ends[end].name.replace(/\[.*/, ''))].map(
    ([name, own]) => ({ kind: 'port', name, shape: `${ends[own[0]].direction} ${own.length}`, ends: own }),
  );
  for (const { name, type, offset } of variables) {
    const scalars = range(scalarCount(type)).map(at => offset + at);
    const owner = members.push({ kind: 'variable', name, shape: shapeOf(type), type, scalars }) - 1;
    const leaves = leafTypesOf(type, '');
    [...groupBy(range(leaves.length), at => leaves[at].field).values()].forEach((places, field) => {
      const leaf = leaves[places[0]].type;
      if (leaf.kind !== 'enum') return;
      const holders = places.map(at => offset + at);
      for (const [value, literal] of leaf.literals.entries())
        members.push({ kind: 'literal', name: literal, shape: `literal ${field}`, owner, scalars: holders, value });
    });
  }
  return members;
}

/** Equal for any two components that can correspond. */
export function outlineOf(component: Component): string {
  const shapes = membersOf(component).map(({ shape }) => shape);
  return `${component.dataCount} ${shapes.sort().join()}`;
}

function shapeOf(type: Type): string {
  if (type.kind === 'enum') return `enum ${type.literals.length}`;
  if (type.kind === 'array') return `${shapeOf(type.element)}[${type.length}]`;
  return type.kind === 'struct' ? `{${type.fields.map(field => shapeOf(field.type)).join(';')}}` : typeText(type);
}

/** By scalar. The elements of an array are one field. */
function leafTypesOf(type: Type, field: string): { field: string; type: Type }[] {
  if (type.kind !== 'array' && type.kind !== 'struct') return [{ field, type }];
  return partsOf(type).flatMap(part => leafTypesOf(part.type, type.kind === 'array' ? field : field + part.selector));
}
