// Sums a tree up as a sparse graph on its points. Every symmetry of the tree keeps that graph, so the graph's
// automorphisms are candidates. The converse can fail, which is why candidates are then proved on the tree.
import type { Budget } from '../core/budget.js';
import { getOrAdd } from '../core/collections.js';
import { hashOfText, mix } from './hash.js';
import type { Tree } from './structure.js';

/** Points that might be interchangeable, such as the values of one type. A symmetry maps classes onto classes. */
export interface PointClass {
  readonly colour: number;
  readonly points: readonly number[];
}

export interface Tie {
  readonly from: number;
  readonly to: number;
  readonly label: number;
}

export interface Summary {
  /** Equal for trees that differ only in their points. */
  readonly hash: number;
  /** For each point of the tree, a hash of the places where it stands. */
  readonly roles: ReadonlyMap<number, number>;
  readonly ties: readonly Tie[];
}

/** A clause that singles out more points than this nearly always gives each a role of its own. */
const MOST_TIED_POINTS = 48;

export function summarise(root: Tree, classOf: (point: number) => PointClass, budget: Budget): Summary {
  const known = new Map<Tree, Omit<Summary, 'ties'>>();
  const clauses = new Set<Tree>();
  const describe = (tree: Tree): Omit<Summary, 'ties'> =>
    getOrAdd(known, tree, () => {
      if (tree.point !== undefined) return { hash: classOf(tree.point).colour, roles: new Map([[tree.point, 1]]) };
      const parts = tree.children.map(describe);
      const seatOf = (at: number): number => (tree.isOrdered ? at + 1 : 0);
      const hash = mix(
        hashOfText(tree.label),
        parts.reduce((total, part, at) => (total + mix(part.hash, seatOf(at))) | 0, 0),
      );
      const roles = new Map<number, number>();
      parts.forEach((part, at) => {
        budget.tick(1 + (part.roles.size >> 2));
        const seat = mix(hash, seatOf(at));
        for (const [point, role] of part.roles) roles.set(point, ((roles.get(point) ?? 0) + mix(seat, role)) | 0);
        if (!tree.isOrdered && part.roles.size > 1) clauses.add(tree.children[at]);
      });
      return { hash, roles };
    });
  const whole = describe(root);
  const pairs = new Map<PointClass, Map<PointClass, Map<number, Map<number, number>>>>();
  for (const clause of clauses) {
    const special = [...exceptionalRoles(describe(clause).roles, classOf)];
    if (special.length > MOST_TIED_POINTS) continue;
    budget.tick((special.length ** 2) >> 2);
    for (const [from, first] of special) {
      const fromClass = getOrAdd(pairs, classOf(from), () => new Map<PointClass, Map<number, Map<number, number>>>());
      for (const [to, second] of special) {
        if (from === to) continue;
        const block = getOrAdd(fromClass, classOf(to), () => new Map<number, Map<number, number>>());
        const row = getOrAdd(block, from, () => new Map<number, number>());
        row.set(to, ((row.get(to) ?? 0) + mix(first, second)) | 0);
      }
    }
  }
  const ties = [...pairs].flatMap(([rows, blocks]) =>
    [...blocks].flatMap(([columns, block]) => exceptionalTies(rows, columns, block)),
  );
  return { ...whole, ties };
}

/** Without the role that most of a class has. A class that is treated all alike then drops out. */
export function exceptionalRoles(
  roles: ReadonlyMap<number, number>,
  classOf: (point: number) => PointClass,
): ReadonlyMap<number, number> {
  const byClass = new Map<PointClass, number[]>();
  for (const [point, role] of roles) getOrAdd(byClass, classOf(point), () => []).push(role);
  let rest: Map<number, number> | undefined;
  for (const [{ points }, own] of byClass) {
    const usual = usualLabel(own, points.length);
    if (usual === 0) continue;
    rest ??= new Map(roles);
    for (const point of points) {
      const role = ((roles.get(point) ?? 0) - usual) | 0;
      if (role === 0) rest.delete(point);
      else rest.set(point, role);
    }
  }
  return rest ?? roles;
}

/** Ties between all pairs say nothing, and would join the copies of a pool into one piece. */
function exceptionalTies(
  rows: PointClass,
  columns: PointClass,
  block: ReadonlyMap<number, ReadonlyMap<number, number>>,
): Tie[] {
  const given = [...block].flatMap(([from, row]) => [...row].map(([to, label]) => ({ from, to, label })));
  const usual = usualLabel(
    given.map(({ label }) => label),
    rows.points.length * (columns.points.length - Number(rows === columns)),
  );
  if (usual === 0) return given;
  return rows.points.flatMap(from =>
    columns.points
      .map(to => ({ from, to, label: ((block.get(from)?.get(to) ?? 0) - usual) | 0 }))
      .filter(({ to, label }) => to !== from && label !== 0),
  );
}

/** The label of at least half of the places, or 0. A place without a label has 0. */
function usualLabel(labels: readonly number[], placeCount: number): number {
  if (placeCount < 2 || 2 * labels.length <= placeCount) return 0;
  const counts = new Map<number, number>();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  const [label, count] = [...counts].reduce((a, b) => (b[1] > a[1] || (b[1] === a[1] && b[0] < a[0]) ? b : a));
  return 2 * count >= placeCount ? label : 0;
}
