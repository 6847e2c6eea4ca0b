// The symmetry of a tree as it is drawn: it keeps gates, the order of inputs where that matters, and laws.
import type { Budget } from '../../../core/budget.js';
import { Numbering } from '../../../core/collections.js';
import { findAutomorphisms, type Automorphisms } from '../../../groups/automorphisms.js';
import { orbitsOf } from '../../../groups/group.js';
import { isStatic, type Element, type FaultTree, type Gate } from '../../model.js';
import { graphOf } from './vertices.js';

export interface StructuralSymmetry extends Automorphisms {
  /** Of elements, with more than one member, largest first. The order is that of the action on basic events. */
  readonly orbits: readonly (readonly number[])[];
}

/** The points are places in `members`, which must hold the inputs of each of its gates. */
export function structuralSymmetry(
  tree: FaultTree,
  members: readonly number[],
  top: number,
  budget: Budget,
): StructuralSymmetry {
  const places = new Map(members.map((element, at) => [element, at]));
  const expressions = new Numbering<unknown>();
  const graph = graphOf(
    members.map(element => {
      const own = tree.elements[element];
      const inputs =
        own.kind === 'gate' ? own.inputs.map((input, at) => [places.get(input)!, roleOf(own, at)] as const) : [];
      return { kind: element === top ? 'top' : kindOf(own, expressions), inputs };
    }),
  );
  const found = findAutomorphisms(graph, budget, point => tree.elements[members[point]]?.kind === 'event');
  const orbits = orbitsOf(found.group, members.length)
    .filter(({ length }) => length > 1)
    .map(orbit => orbit.map(point => members[point]).sort((a, b) => a - b));
  return { ...found, orbits: orbits.sort((a, b) => b.length - a.length || a[0] - b[0]) };
}

/** Inputs of a gate that have the same role can change places. */
export function roleOf({ type }: Pick<Gate, 'type'>, place: number): number {
  if (isStatic(type) || type.operator === 'mutex') return 0;
  return type.operator === 'por' || type.operator === 'dependency' ? Math.min(place, 1) : place;
}

function kindOf(element: Element, expressions: Numbering<unknown>): string {
  if (element.kind === 'house') return `${element.isTrue}`;
  if (element.kind === 'gate') {
    const { type } = element;
    return JSON.stringify(isStatic(type) || type.operator === 'other' ? type : { ...type, spelling: undefined });
  }
  const { law, dormancy = 1 } = element;
  if (law.kind === 'unsupported') return `unknown ${element.name}`;
  return JSON.stringify([law.kind === 'expression' ? expressions.of(law.expression) : law, dormancy]);
}
