// The structural group of a dynamic tree, against which a repair is judged.
import type { Budget } from '../../../core/budget.js';
import { inputsOf, type FaultTree } from '../../model.js';
import { structuralSymmetry, type StructuralSymmetry } from '../symmetry/structure.js';
import { Outline } from './outline.js';

export class DrawnGroup {
  readonly outline: Outline;
  /** All that gates join to the top, upwards or downwards. */
  readonly members: ReadonlySet<number>;
  readonly symmetry: StructuralSymmetry;
  private readonly orbits: ReadonlyMap<number, readonly number[]>;

  constructor(tree: FaultTree, top: number, budget: Budget) {
    budget.tick(tree.elements.length);
    this.outline = new Outline(tree, top);
    const members = new Set([top]);
    for (const member of members)
      for (const next of [...inputsOf(tree.elements[member]), ...this.outline.parents[member]]) members.add(next);
    this.members = members;
    this.symmetry = structuralSymmetry(tree, [...members], top, budget);
    this.orbits = new Map(this.symmetry.orbits.flatMap(orbit => orbit.map(member => [member, orbit] as const)));
  }

  orbitOf(element: number): readonly number[] {
    return this.orbits.get(element) ?? [element];
  }

  /** A search that was cut short may have missed the very symmetry that seems new. */
  isLargerThan({ symmetry }: DrawnGroup): boolean {
    return symmetry.complete && this.symmetry.order > symmetry.order;
  }
}
