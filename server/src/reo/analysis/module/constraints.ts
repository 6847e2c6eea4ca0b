import type { Budget } from '../../../core/budget.js';
import { conjunctsOf, variablesOf, type Term } from '../values/terms.js';
import type { Box } from './box.js';

/** Lists the solutions of a condition by halving intervals, and drops a half as soon as it cannot hold. */
export class Constraints {
  private readonly conjuncts: readonly Term[];
  /** For each unknown, the conjuncts that read it. */
  private readonly watchers: Term[][];

  constructor(
    condition: Term,
    private readonly unknowns: readonly number[],
  ) {
    this.conjuncts = conjunctsOf(condition);
    this.watchers = unknowns.map(() => []);
    const places = new Map(unknowns.map((unknown, place) => [unknown, place]));
    for (const conjunct of this.conjuncts) {
      for (const variable of variablesOf(conjunct))
        if (places.has(variable)) this.watchers[places.get(variable)!].push(conjunct);
    }
  }

  /** Calls `visit` with the box fixed at each solution, until it returns true. Tells whether it did. */
  solve(box: Box, budget: Budget, visit: () => boolean | void): boolean {
    const { unknowns, watchers } = this;
    const narrow = (from: number): boolean => {
      let place = from;
      while (place < unknowns.length && box.lows[unknowns[place]] === box.highs[unknowns[place]]) place++;
      if (place === unknowns.length) return visit() === true;
      const unknown = unknowns[place];
      const [low, high] = [box.lows[unknown], box.highs[unknown]];
      const middle = Math.floor((low + high) / 2);
      budget.tick();
      box.set(unknown, low, middle);
      if (allCanHold(watchers[place], box) && narrow(place)) return true;
      box.set(unknown, middle + 1, high);
      if (allCanHold(watchers[place], box) && narrow(place)) return true;
      box.set(unknown, low, high);
      return false;
    };
    budget.tick();
    return allCanHold(this.conjuncts, box) && narrow(0);
  }
}

function allCanHold(conjuncts: readonly Term[], box: Box): boolean {
  for (const conjunct of conjuncts) if (!box.canHold(conjunct)) return false;
  return true;
}
