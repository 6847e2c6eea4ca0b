// The variable order with the fewest nodes, by relaxed best-first search (Ebendt and Drechsler). A state is the set of
// variables on top. How many nodes the next level has depends on that set alone, and not on its order.
import TinyQueue from 'tinyqueue';
import { range } from '../core/collections.js';
import type { Bdd } from './bdd.js';

export interface Ordering {
  readonly variables: readonly number[];
  /** Inner nodes. A function and its negation share theirs. */
  readonly size: number;
}

export interface OrderSearch {
  readonly epsilon: number;
  /** Only a smaller order replaces it. */
  readonly known: Ordering;
  /** Equal for two sets of variables only if a symmetry of the function maps one onto the other. */
  readonly keyOf: (variables: readonly number[]) => string;
}

interface State {
  readonly key: string;
  readonly above: readonly number[];
  readonly cost: number;
  /** The cost, and a least figure for the rest. */
  readonly estimate: number;
  /** The functions that remained before the last variable was placed. */
  readonly earlier: readonly Bdd[];
}

/** By how much the result may be larger than the best. */
export function guaranteedFactor(epsilon: number, variableCount: number): number {
  return (1 + epsilon) ** Math.floor(variableCount / 2);
}

/** `known` must order the variables that the function reads, and no others. */
export function bestOrder(root: Bdd, { epsilon, known, keyOf }: OrderSearch): Ordering & { expanded: number } {
  const { manager } = root;
  const { variables } = known;
  const queues = range(variables.length + 1).map(() => new TinyQueue<State>([], (a, b) => a.estimate - b.estimate));
  /** The cheapest way to each state, or none once it is closed. A closed state is never opened again. */
  const open = new Map<string, State | undefined>();
  const add = (state: State): void => {
    open.set(state.key, state);
    queues[state.above.length].push(state);
  };
  add({ key: '', above: [], cost: 0, estimate: variables.length, earlier: [root] });
  for (let expanded = 0; ; expanded++) {
    for (const queue of queues) while (queue.length > 0 && open.get(queue.peek()!.key) !== queue.peek()) queue.pop();
    const estimates = queues.map(queue => queue.peek()?.estimate ?? Infinity);
    const least = Math.min(...estimates);
    if (least >= known.size) return { ...known, expanded };
    // Of the states that are nearly the best, the one closest to the end.
    const { key, above, cost, earlier } = queues[estimates.findLastIndex(own => own <= (1 + epsilon) * least)].pop()!;
    if (above.length === variables.length) return { variables: above, size: cost, expanded };
    open.set(key, undefined);
    const rest = above.length === 0 ? earlier : manager.scope(() => split(earlier, above.at(-1)!).below);
    const tried = new Set<string>();
    for (const variable of variables.filter(own => !above.includes(own))) {
      const next = [...above, variable];
      const nextKey = keyOf(next);
      manager.budget.tick(variables.length);
      if (tried.size === tried.add(nextKey).size || (open.has(nextKey) && !open.get(nextKey))) continue;
      const [nodes, width] = manager.scope(() => {
        const { level, below } = split(rest, variable);
        return [level, below.length];
      });
      // Each function that remains needs a node, and so does each variable.
      const estimate = cost + nodes + Math.max(width, variables.length - next.length);
      if (estimate < (open.get(nextKey)?.estimate ?? known.size))
        add({ key: nextKey, above: next, cost: cost + nodes, estimate, earlier: rest });
    }
  }
}

/** How many of the functions read the variable, and the functions that remain once it has a value. */
function split(functions: readonly Bdd[], variable: number): { level: number; below: Bdd[] } {
  const isTrue = functions[0].manager.variable(variable);
  const cubes = [isTrue, isTrue.not()];
  const below = new Map<number, Bdd>();
  let level = 0;
  for (const own of functions) {
    const halves = cubes.map(cube => own.given(cube));
    if (!halves[0].equals(own)) level++;
    for (const half of halves) if (!half.isTrue && !half.isFalse) below.set(half.edge >> 1, half);
  }
  return { level, below: [...below.values()] };
}
