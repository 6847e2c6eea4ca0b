import { DisjointSets, groupBy } from '../../../core/collections.js';
import type { Unit } from './unit.js';

/**
 * An order that keeps neighbours close, which is what keeps diagrams narrow. It walks a spanning tree that prefers
 * nodes with few ends, and finishes small branches before large ones.
 */
export function orderUnits<T extends Pick<Unit, 'ports'>>(units: readonly T[]): T[] {
  const atNodes = groupBy(
    units.flatMap(({ ports }, unit) => ports.map(({ node }) => ({ node, unit }))),
    ({ node }) => node,
  );
  const trees = new DisjointSets(units.length);
  const neighbours = units.map((): number[] => []);
  for (const [{ unit: first }, ...others] of [...atNodes.values()].sort((a, b) => a.length - b.length)) {
    for (const { unit } of others) {
      if (trees.find(unit) === trees.find(first)) continue;
      trees.union(first, unit);
      neighbours[first].push(unit);
      neighbours[unit].push(first);
    }
  }
  const roots = units.flatMap((_, unit) => (trees.find(unit) === unit ? [unit] : []));
  const topDown = new Set(roots);
  const children = units.map((): number[] => []);
  for (const unit of topDown) {
    children[unit] = neighbours[unit].filter(other => !topDown.has(other));
    for (const child of children[unit]) topDown.add(child);
  }
  const sizes = units.map(() => 1);
  for (const unit of [...topDown].reverse()) for (const child of children[unit]) sizes[unit] += sizes[child];
  const ordered: T[] = [];
  for (const pending = roots.reverse(); pending.length > 0;) {
    const unit = pending.pop()!;
    ordered.push(units[unit]);
    for (const child of children[unit].sort((a, b) => sizes[b] - sizes[a] || b - a)) pending.push(child);
  }
  return ordered;
}
