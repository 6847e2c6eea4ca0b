// The recursions on ZDDs, which are families of sets of variables. Their edges are never complemented.
import { keyOf, OPERATION } from './boolean.js';
import { FALSE, TRUE, type Store } from './store.js';

export const NO_SETS = FALSE;
export const ONLY_EMPTY_SET = TRUE;

export type FamilyOperation = (store: Store, f: number, g: number) => number;

export function family(store: Store, level: number, without: number, withIt: number): number {
  return withIt === NO_SETS ? without : store.node(level, without, withIt);
}

/** Splits both families on their first variable, and caches what `combine` makes of the four halves. */
function bySplitting(
  store: Store,
  operation: number,
  f: number,
  g: number,
  combine: (f0: number, f1: number, g0: number, g1: number) => [number, number],
): number {
  const key = keyOf(operation);
  const slot = store.slot(f, g, key);
  const known = store.recall(slot, f, g, key);
  if (known >= 0) return known;
  const level = Math.min(store.levelOf(f), store.levelOf(g));
  const [fSplits, gSplits] = [store.levelOf(f) === level, store.levelOf(g) === level];
  const [low, high] = combine(
    fSplits ? store.lowOf(f) : f,
    fSplits ? store.highOf(f) : NO_SETS,
    gSplits ? store.lowOf(g) : g,
    gSplits ? store.highOf(g) : NO_SETS,
  );
  return store.remember(slot, f, g, key, family(store, level, low, high));
}

export function union(store: Store, f: number, g: number): number {
  if (f === NO_SETS || g === NO_SETS || f === g) return Math.max(f, g);
  return bySplitting(store, OPERATION.union, Math.min(f, g), Math.max(f, g), (f0, f1, g0, g1) => [
    union(store, f0, g0),
    union(store, f1, g1),
  ]);
}

export function intersect(store: Store, f: number, g: number): number {
  if (f === NO_SETS || g === NO_SETS || f === g) return Math.min(f, g);
  return bySplitting(store, OPERATION.intersect, Math.min(f, g), Math.max(f, g), (f0, f1, g0, g1) => [
    intersect(store, f0, g0),
    intersect(store, f1, g1),
  ]);
}

export function subtract(store: Store, f: number, g: number): number {
  if (f === NO_SETS || g === NO_SETS || f === g) return f === g ? NO_SETS : f;
  return bySplitting(store, OPERATION.subtract, f, g, (f0, f1, g0, g1) => [
    subtract(store, f0, g0),
    subtract(store, f1, g1),
  ]);
}

/** The union of each set of one family with each of the other. */
export function join(store: Store, f: number, g: number): number {
  if (f <= ONLY_EMPTY_SET || g <= ONLY_EMPTY_SET) return f === NO_SETS || g === NO_SETS ? NO_SETS : Math.max(f, g);
  return bySplitting(store, OPERATION.join, Math.min(f, g), Math.max(f, g), (f0, f1, g0, g1) => [
    join(store, f0, g0),
    union(store, join(store, f1, union(store, g0, g1)), join(store, f0, g1)),
  ]);
}

/** The sets of `f` that contain no set of `g`. */
export function withoutSupersets(store: Store, f: number, g: number): number {
  if (f === NO_SETS || g === ONLY_EMPTY_SET || f === g) return NO_SETS;
  if (g === NO_SETS) return f;
  return bySplitting(store, OPERATION.without, f, g, (f0, f1, g0, g1) => [
    withoutSupersets(store, f0, g0),
    withoutSupersets(store, withoutSupersets(store, f1, g1), g0),
  ]);
}

/** From a BDD: the least sets of variables that satisfy it when all others are false. */
export function minimalSolutions(store: Store, f: number): number {
  if (f <= TRUE) return f;
  const key = keyOf(OPERATION.minimal);
  const slot = store.slot(f, f, key);
  const known = store.recall(slot, f, f, key);
  if (known >= 0) return known;
  const low = minimalSolutions(store, store.lowOf(f));
  const high = withoutSupersets(store, minimalSolutions(store, store.highOf(f)), low);
  return store.remember(slot, f, f, key, family(store, store.levelOf(f), low, high));
}
