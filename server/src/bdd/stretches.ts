import { Deferred, type Store } from './store.js';

const LEVELS_IN_A_STRETCH = 1500;

/** Runs a recursion so that the stack never holds more than one stretch of levels. */
export function inStretches(store: Store, compute: (store: Store) => number): number {
  const parts = [{ key: '', level: 0, compute }];
  if (store.settled.size > 0) store.settled.clear();
  for (;;) {
    const part = parts[parts.length - 1];
    store.floor = part.level + LEVELS_IN_A_STRETCH;
    try {
      const result = part.compute(store);
      if (parts.length === 1) return result;
      store.settled.set(parts.pop()!.key, result);
    } catch (error) {
      if (!(error instanceof Deferred)) throw error;
      parts.push(error);
    }
  }
}
