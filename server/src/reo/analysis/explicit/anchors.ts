// A symmetry permutes the fairness constraints. Each is tied to a point that moves with it, so that a search can tell
// where a constraint went by looking that point up.
import { range } from '../../../core/collections.js';
import type { Group } from '../../../groups/group.js';
import { pointsIn, type Tree } from '../../../groups/structure.js';
import type { ClaimTrees } from '../ids/claim-trees.js';

export interface Anchor {
  readonly point: number;
  /** Of the constraint's orbit, the constraint at each point of the anchor's orbit. */
  readonly constraintAt: ReadonlyMap<number, number>;
}

/**
 * By constraint, and none for one that the group does not move. None at all if some constraint has no such point, as
 * one about a pair of copies. The trees must differ from each other, and the group must permute them.
 */
export function anchorsOf(
  constraints: readonly Tree[],
  group: Group,
  trees: ClaimTrees,
): (Anchor | undefined)[] | undefined {
  const places = new Map(constraints.map((tree, at) => [tree, at]));
  const generators = trees.generatorsOf(group).map(images => {
    const imageOf = trees.imagesUnder(images);
    return { images, moves: constraints.map(tree => places.get(imageOf(tree)!)!) };
  });
  const spreadFrom = (first: number, constraint: number): Map<number, number> | undefined => {
    const constraintAt = new Map([[first, constraint]]);
    for (const [point, own] of constraintAt) {
      for (const { images, moves } of generators) {
        if ((constraintAt.get(images[point]) ?? moves[own]) !== moves[own]) return undefined;
        constraintAt.set(images[point], moves[own]);
      }
    }
    return new Set(constraintAt.values()).size === constraintAt.size ? constraintAt : undefined;
  };
  const anchors: (Anchor | undefined)[] = constraints.map(() => undefined);
  for (const constraint of range(constraints.length)) {
    if (anchors[constraint] || generators.every(({ moves }) => moves[constraint] === constraint)) continue;
    let constraintAt: Map<number, number> | undefined;
    for (const point of pointsIn(constraints[constraint])) constraintAt ??= spreadFrom(point, constraint);
    if (!constraintAt) return undefined;
    for (const [point, own] of constraintAt) anchors[own] = { point, constraintAt };
  }
  return anchors;
}
