// A group and its orbits in the user's own words.
import { compareValues, unique } from '../../core/collections.js';
import { formatCount, listed } from '../../core/wording.js';
import { formatOrder, shapesOf, type Shape } from '../../groups/shape.js';
import type { Symmetry } from '../analysis/symmetry/detect.js';
import type { Specification } from '../model.js';

function declaredShapes({ variables }: Specification, { group }: Symmetry): Shape[] {
  return shapesOf(group, point => variables[point]?.isGenerated === false);
}

/** `8 interchangeable copies of request and grant`. Empty for a trivial group. */
export function groupInWords(specification: Specification, symmetry: Symmetry): string {
  const inWords = ({ kind, count, points, inner }: Shape): string => {
    const variables = points.map(point => specification.variables[point]);
    const names = listed(unique(variables.map(({ name, element }) => element?.array ?? name)), 3);
    if (kind === 'other') return `${names} arranged symmetrically`;
    if (kind !== 'pool') return `a ${kind} of ${formatCount(count)} in ${names}`;
    return `${formatCount(count)} interchangeable copies of ${names}${inner.length > 0 ? `, each with ${inWords(inner[0])}` : ''}`;
  };
  const shapes = declaredShapes(specification, symmetry).sort((a, b) => compareValues(b.order, a.order));
  return shapes.length > 2
    ? `${inWords(shapes[0])}, and ${shapes.length - 1} other symmetries`
    : shapes.map(inWords).join('; ');
}

export function orderInWords(specification: Specification, symmetry: Symmetry): string {
  return `${symmetry.complete ? '' : 'at least '}${formatOrder(declaredShapes(specification, symmetry))}`;
}

export function verdictInWords({ leftOut }: Specification, isRealizable: boolean): string {
  // More demands cannot make a lost game realizable.
  if (!isRealizable) return 'unrealizable';
  return leftOut.length > 0
    ? `realizable, leaving out ${listed(unique(leftOut.map(({ what }) => what)), 2)}`
    : 'realizable';
}
