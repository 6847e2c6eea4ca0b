// Clauses that keep a state only if it is lexicographically no smaller than its images under some symmetries.
// They all read the events in one order, so the greatest state of each orbit passes.
import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { generatorsOf, innerAt, pointsOf, type Cosets, type Group } from '../../../groups/group.js';
import type { TreeSymmetry } from '../symmetry/detect.js';
import type { Clauses } from './clauses.js';
import type { Encoding } from './tseitin.js';

/** Of a factor that is no pool. Beyond this many symmetries, only its generators are used. */
const MOST_LISTED = 1000;

/** Tells whether exactly one state of each orbit is left, rather than at least one. */
export function breakSymmetry(
  { clauses, variables }: Encoding,
  { group, blocks }: TreeSymmetry,
  budget: Budget,
): boolean {
  const variableAt = (point: number): number | undefined => {
    const block = blocks.at(point);
    return block?.kind === 'event' ? variables.get(block.element) : undefined;
  };
  const isEvent = (point: number): boolean => variableAt(point) !== undefined;
  const keepNoSmaller = (points: readonly number[], images: readonly number[]): void =>
    addComparison(clauses, ...([points, images].map(own => own.map(variableAt)) as [number[], number[]]));
  let isExact = true;
  // Gives the events that the group moves, in the order in which its clauses read them.
  const visit = (own: Group): number[] =>
    own.flatMap(factor => {
      if (factor.kind === 'cosets') {
        const points = pointsOf(factor).filter(isEvent);
        const { images, isWhole } = imagesOf(factor, points, budget);
        for (const image of images) keepNoSmaller(points, image);
        isExact &&= isWhole;
        return points;
      }
      const orders = factor.copies.map(copy => [
        ...new Set([...visit(innerAt(factor, copy)), ...copy.filter(isEvent)]),
      ]);
      for (let at = 1; at < orders.length; at++) keepNoSmaller(orders[at - 1], orders[at]);
      return orders.flat();
    });
  visit(group);
  return isExact;
}

/** Of the points, under every element of the factor if there are few, and else under its generators. */
function imagesOf(factor: Cosets, points: readonly number[], budget: Budget): { images: number[][]; isWhole: boolean } {
  const generators = [...generatorsOf([factor])].map(
    ({ from, to }) => new Map(Array.from(from, (point, at) => [point, to[at]])),
  );
  const neighboursOf = (image: readonly number[]): number[][] =>
    generators.map(generator => image.map(point => generator.get(point) ?? point));
  const found = new Map([[points.join(), [...points]]]);
  for (const image of found.values()) {
    budget.tick(points.length * generators.length);
    for (const next of neighboursOf(image)) found.set(next.join(), next);
    if (found.size > MOST_LISTED) return { images: neighboursOf(points), isWhole: false };
  }
  return { images: [...found.values()], isWhole: true };
}

function addComparison(clauses: Clauses, greater: readonly number[], lesser: readonly number[]): void {
  const places = range(greater.length).filter(at => greater[at] !== lesser[at]);
  let areEqualSoFar: number[] = [];
  for (const at of places) {
    clauses.add([...areEqualSoFar.map(own => -own), greater[at], -lesser[at]]);
    if (at !== places.at(-1)) areEqualSoFar = [clauses.and([...areEqualSoFar, clauses.or([-greater[at], lesser[at]])])];
  }
}
