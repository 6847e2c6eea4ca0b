// The recursions on BDDs. They work on bare edges, and no node is freed while one runs.
import { FALSE, HIGH, LOW, TERMINAL_LEVEL, TRUE, type Store } from './store.js';

/** The third key of a cache entry is an edge for `ite`, and otherwise negative, with the operation in its low bits. */
export const OPERATION = {
  and: 1,
  xor: 2,
  exists: 3,
  andExists: 4,
  rename: 5,
  cofactor: 6,
  union: 7,
  closure: 8,
  subtract: 9,
  join: 10,
  without: 11,
  minimal: 12,
  having: 13,
  lacking: 14,
  renameSets: 15,
} as const;
export const keyOf = (operation: number, operand: number = 0): number => ~((operand << 4) | operation);

const AND = keyOf(OPERATION.and);
const XOR = keyOf(OPERATION.xor);
const EXISTS = keyOf(OPERATION.exists);
const RENAME = keyOf(OPERATION.rename);
const COFACTOR = keyOf(OPERATION.cofactor);

export function and(store: Store, first: number, second: number): number {
  const f = first < second ? first : second;
  const g = first ^ second ^ f;
  if (f <= TRUE) return f === TRUE ? g : FALSE;
  if ((f ^ g) <= 1) return f === g ? f : FALSE;
  const slot = store.slot(f, g, AND);
  const known = store.recall(slot, f, g, AND);
  if (known >= 0) return known;
  const { nodes } = store;
  const fAt = (f >> 1) << 2;
  const gAt = (g >> 1) << 2;
  const level = nodes[fAt] < nodes[gAt] ? nodes[fAt] : nodes[gAt];
  if (level > store.floor) return store.defer(and, level, f, g);
  const fSplits = nodes[fAt] === level;
  const gSplits = nodes[gAt] === level;
  const fLow = fSplits ? nodes[fAt + LOW] ^ (f & 1) : f;
  const gLow = gSplits ? nodes[gAt + LOW] ^ (g & 1) : g;
  const fHigh = fSplits ? nodes[fAt + HIGH] ^ (f & 1) : f;
  const gHigh = gSplits ? nodes[gAt + HIGH] ^ (g & 1) : g;
  const low = and(store, fLow, gLow);
  const high = and(store, fHigh, gHigh);
  // The result is often an operand, which needs no search.
  const result =
    low === fLow && high === fHigh ? f : low === gLow && high === gHigh ? g : store.decision(level, low, high);
  return store.remember(slot, f, g, AND, result);
}

/** By halves. */
export function conjoin(store: Store, edges: readonly number[], start: number = 0, end: number = edges.length): number {
  if (end - start < 2) return end > start ? edges[start] : TRUE;
  const middle = (start + end) >> 1;
  return and(store, conjoin(store, edges, start, middle), conjoin(store, edges, middle, end));
}

export function or(store: Store, f: number, g: number): number {
  return and(store, f ^ 1, g ^ 1) ^ 1;
}

export function xor(store: Store, first: number, second: number): number {
  const flip = (first ^ second) & 1;
  const f = Math.min(first, second) & ~1;
  const g = Math.max(first, second) & ~1;
  if (f === FALSE || f === g) return f ^ g ^ flip;
  const slot = store.slot(f, g, XOR);
  const known = store.recall(slot, f, g, XOR);
  if (known >= 0) return known ^ flip;
  const level = Math.min(store.levelOf(f), store.levelOf(g));
  if (level > store.floor) return store.defer(xor, level, f, g) ^ flip;
  const low = xor(store, lowAt(store, f, level), lowAt(store, g, level));
  const high = xor(store, highAt(store, f, level), highAt(store, g, level));
  return store.remember(slot, f, g, XOR, store.decision(level, low, high)) ^ flip;
}

export function ite(store: Store, f: number, g: number, h: number): number {
  if (f <= TRUE || g === h) return f === FALSE ? h : g;
  if (f & 1) return ite(store, f ^ 1, h, g);
  if (g === TRUE || g === f) return or(store, f, h);
  if (g === FALSE || g === (f ^ 1)) return and(store, f ^ 1, h);
  if (h === FALSE || h === f) return and(store, f, g);
  if (h === TRUE || h === (f ^ 1)) return or(store, f ^ 1, g);
  const slot = store.slot(f, g, h);
  const known = store.recall(slot, f, g, h);
  if (known >= 0) return known;
  const level = Math.min(store.levelOf(f), store.levelOf(g), store.levelOf(h));
  if (level > store.floor) return store.defer(ite, level, f, g, h);
  const low = ite(store, lowAt(store, f, level), lowAt(store, g, level), lowAt(store, h, level));
  const high = ite(store, highAt(store, f, level), highAt(store, g, level), highAt(store, h, level));
  return store.remember(slot, f, g, h, store.decision(level, low, high));
}

/** `variables` is a conjunction of variables. */
export function exists(store: Store, f: number, variables: number): number {
  if (f <= TRUE) return f;
  const level = store.levelOf(f);
  let cube = variables;
  while (store.levelOf(cube) < level) cube = store.highOf(cube);
  if (cube === TRUE) return f;
  const slot = store.slot(f, cube, EXISTS);
  const known = store.recall(slot, f, cube, EXISTS);
  if (known >= 0) return known;
  if (level > store.floor) return store.defer(exists, level, f, cube);
  const low = exists(store, store.lowOf(f), cube);
  const isBound = store.levelOf(cube) === level;
  const high = isBound && low === TRUE ? TRUE : exists(store, store.highOf(f), cube);
  return store.remember(slot, f, cube, EXISTS, isBound ? or(store, low, high) : store.decision(level, low, high));
}

/** The relational product: quantifies while it conjoins. */
export function andExists(store: Store, first: number, second: number, variables: number): number {
  const f = first < second ? first : second;
  const g = first ^ second ^ f;
  if (f === FALSE || (f ^ g) === 1) return FALSE;
  if (f === TRUE || f === g) return exists(store, g, variables);
  const { nodes } = store;
  const fAt = (f >> 1) << 2;
  const gAt = (g >> 1) << 2;
  const level = nodes[fAt] < nodes[gAt] ? nodes[fAt] : nodes[gAt];
  let cube = variables;
  while (nodes[(cube >> 1) << 2] < level) cube = nodes[((cube >> 1) << 2) + HIGH];
  if (cube === TRUE) return and(store, f, g);
  const key = keyOf(OPERATION.andExists, cube >> 1);
  const slot = store.slot(f, g, key);
  const known = store.recall(slot, f, g, key);
  if (known >= 0) return known;
  if (level > store.floor) return store.defer(andExists, level, f, g, cube);
  const fSplits = nodes[fAt] === level;
  const gSplits = nodes[gAt] === level;
  const isBound = nodes[(cube >> 1) << 2] === level;
  const low = andExists(
    store,
    fSplits ? nodes[fAt + LOW] ^ (f & 1) : f,
    gSplits ? nodes[gAt + LOW] ^ (g & 1) : g,
    cube,
  );
  if (isBound && low === TRUE) return store.remember(slot, f, g, key, TRUE);
  const high = andExists(
    store,
    fSplits ? nodes[fAt + HIGH] ^ (f & 1) : f,
    gSplits ? nodes[gAt + HIGH] ^ (g & 1) : g,
    cube,
  );
  return store.remember(slot, f, g, key, isBound ? or(store, low, high) : store.decision(level, low, high));
}

/** Puts in the values of a conjunction of literals. */
export function cofactor(store: Store, f: number, literals: number): number {
  const level = store.levelOf(f);
  if (level === TERMINAL_LEVEL) return f;
  let cube = literals;
  while (store.levelOf(cube) < level) cube = store.lowOf(cube) === FALSE ? store.highOf(cube) : store.lowOf(cube);
  if (cube <= TRUE) return f;
  if (store.levelOf(cube) === level)
    return cofactor(store, store.lowOf(cube) === FALSE ? store.highOf(f) : store.lowOf(f), cube);
  const slot = store.slot(f, cube, COFACTOR);
  const known = store.recall(slot, f, cube, COFACTOR);
  if (known >= 0) return known;
  if (level > store.floor) return store.defer(cofactor, level, f, cube);
  return store.remember(
    slot,
    f,
    cube,
    COFACTOR,
    store.decision(level, cofactor(store, store.lowOf(f), cube), cofactor(store, store.highOf(f), cube)),
  );
}

/** The level that each level becomes. Those from `end` on stay. Two may become one. */
export interface LevelMap {
  readonly id: number;
  readonly levels: Int32Array;
  readonly end: number;
}

/** Where the new variable still lies above both results, as with a shift to the next state, this only makes a node. */
export function rename(store: Store, edge: number, map: LevelMap): number {
  const f = edge & ~1;
  const old = store.levelOf(f);
  if (old >= map.end) return edge;
  const slot = store.slot(f, ~map.id, RENAME);
  const known = store.recall(slot, f, ~map.id, RENAME);
  if (known >= 0) return known ^ (edge & 1);
  if (old > store.floor) {
    const renamed = (_: Store, part: number): number => rename(store, part, map);
    return store.defer(renamed, old, f, map.id) ^ (edge & 1);
  }
  const low = rename(store, store.lowOf(f), map);
  const high = rename(store, store.highOf(f), map);
  const level = map.levels[old];
  const isInOrder = level < store.levelOf(low) && level < store.levelOf(high);
  const result = isInOrder
    ? store.decision(level, low, high)
    : ite(store, store.decision(level, FALSE, TRUE), high, low);
  return store.remember(slot, f, ~map.id, RENAME, result) ^ (edge & 1);
}

/** Replaces each function that remains at the given level. */
export function replaceBelow(
  store: Store,
  f: number,
  level: number,
  replace: (rest: number) => number,
  done: Map<number, number> = new Map(),
): number {
  let result = done.get(f);
  if (result !== undefined) return result;
  store.budget.tick();
  if (store.levelOf(f) >= level) result = replace(f);
  else
    result = store.decision(
      store.levelOf(f),
      replaceBelow(store, store.lowOf(f), level, replace, done),
      replaceBelow(store, store.highOf(f), level, replace, done),
    );
  done.set(f, result);
  return result;
}

function lowAt(store: Store, edge: number, level: number): number {
  return store.levelOf(edge) === level ? store.lowOf(edge) : edge;
}

function highAt(store: Store, edge: number, level: number): number {
  return store.levelOf(edge) === level ? store.highOf(edge) : edge;
}
