// A group and its orbits in the user's own words.
import pluralize from 'pluralize';
import { groupBy } from '../../core/collections.js';
import { counted, formatCount, listed } from '../../core/wording.js';
import type { Group } from '../../groups/group.js';
import { formatOrder, shapesWithWiredPools, type Shape } from '../../groups/shape.js';
import type { Placement } from '../analysis/circuit/netlist.js';
import { renamesIds } from '../analysis/ids/owners.js';
import type { CircuitSymmetry } from '../analysis/symmetry/find.js';
import { statefulCount, type Groups } from '../analysis/symmetry/detect.js';
import { textOfValue } from '../analysis/values/value.js';

/** `12 interchangeable racks, each with 20 interchangeable slots`. Empty for a trivial group. */
export function groupInWords(symmetry: Groups & Partial<CircuitSymmetry>, group: Group = symmetry.group): string {
  const shapes = shapesWithWiredPools(group, symmetry.isStateful).map(shape => shapeInWords(shape, symmetry));
  const ids = [symmetry.ids, symmetry.idsWithInterface].find(own => own?.group === group);
  return listed(shapes, 3) + (ids && renamesIds(ids, symmetry.isStateful) ? ', with their ids' : '');
}

export function orderInWords({ isStateful, complete, ...groups }: Groups, group: Group = groups.group): string {
  return (complete ? '' : 'at least ') + formatOrder(shapesWithWiredPools(group, isStateful));
}

function shapeInWords({ kind, count, points, inner }: Shape, symmetry: Groups): string {
  const inside = listed(
    inner.slice(0, kind === 'pool' ? undefined : 1).map(shape => shapeInWords(shape, symmetry)),
    3,
  );
  const parts = outermostParts(points, symmetry);
  if (kind === 'pool') {
    // In a block of a worker and its buffers, the worker is what the designer counts.
    const chief = parts.find(({ part }) => !part.prototype.declaration.isLibrary) ?? parts[0];
    return `${formatCount(count)} interchangeable ${pluralNoun(chief)}${inside && `, each with ${inside}`}`;
  }
  const kinds = listed(
    [...groupBy(parts, pluralNoun)].map(([noun, members]) => counted(members.length, singularOf(noun), noun)),
    3,
  );
  if (inside)
    return `${kinds} ${kind === 'other' ? 'arranged symmetrically' : `round a ${kind} of ${count}`}, in pools of ${inside}`;
  return kind === 'other' ? `${kinds} arranged symmetrically` : `a ${kind} of ${kinds}`;
}

/** The largest parts whose stateful instances are all among those given. */
function outermostParts(instances: readonly number[], { netlist, isStateful }: Groups): Placement[] {
  const counts = new Map<Placement, number>();
  for (const instance of instances)
    for (let part = netlist.instances[instance].placement; part; part = part.parent)
      counts.set(part, (counts.get(part) ?? 0) + 1);
  const whole = new Set(
    [...counts].filter(([part, count]) => count === statefulCount(part, isStateful)).map(([part]) => part),
  );
  const isWrapper = (part: Placement): boolean =>
    part.part.prototype.declaration.isLibrary && part.part.definition.kind === 'layout';
  const kept = new Set([...whole].filter(part => !isWrapper(part)));
  return [...kept].filter(part => !(part.parent && kept.has(part.parent)));
}

function pluralNoun({ part, parent }: Placement): string {
  const { declaration } = part.prototype;
  const isWord = (name: string): boolean => /^[A-Za-z][a-z]{2,}([A-Z][a-z]+)*$/.test(name);
  const variable = parent?.part.prototype.declaration.isLibrary ? '' : (part.variable ?? '').replace(/_?\d+$/, '');
  const noun = [declaration.isLibrary ? '' : declaration.name.text, variable].find(isWord);
  if (noun) return pluralize(noun.replace(/\B[A-Z]/g, ' $&').toLowerCase());
  // The arguments of the user's own module may be ids, which differ from copy to copy.
  return `copies of ${declaration.kind === 'module' && !declaration.isLibrary ? declaration.name.text : textOfValue(part.prototype)}`;
}

function singularOf(noun: string): string {
  return noun.startsWith('copies of ') ? noun.replace('copies', 'copy') : pluralize.singular(noun);
}
