// The choices and flows that a guard allows whatever the state, listed once, so that each state only has to test them.
import { attempt, Budget } from '../../../core/budget.js';
import { and, conjunctsOf, variablesOf, type Term } from '../values/terms.js';
import type { Box } from './box.js';
import { Constraints } from './constraints.js';

const MOST_ROWS = 512;
const LISTING_WORK = 20_000;

export class FlowTable {
  private constructor(
    private readonly scalarCount: number,
    /** The values of all variables after the scalars. */
    private readonly rows: readonly Float64Array[],
    private readonly onState: Term,
    private readonly onBoth: Term,
  ) {}

  /** The box gives the ranges of the unknowns. None if they have too many solutions. */
  static of(condition: Term, unknowns: readonly number[], scalarCount: number, box: Box): FlowTable | undefined {
    const conjuncts = conjunctsOf(condition).map(term => {
      const read = [...variablesOf(term)];
      return { term, readsState: read.some(own => own < scalarCount), readsFlow: read.some(own => own >= scalarCount) };
    });
    const part = (isIn: (conjunct: (typeof conjuncts)[number]) => boolean): Term =>
      and(conjuncts.filter(isIn).map(({ term }) => term));
    const rows: Float64Array[] = [];
    const flows = new Constraints(
      part(own => !own.readsState),
      unknowns,
    );
    const isCut = attempt(() =>
      flows.solve(box, new Budget().withWork(LISTING_WORK), () => rows.push(box.lows.slice(scalarCount)) > MOST_ROWS),
    );
    if (isCut.kind !== 'result' || isCut.value) return undefined;
    const [onState, onBoth] = [false, true].map(readsFlow =>
      part(own => own.readsState && own.readsFlow === readsFlow),
    );
    return new FlowTable(scalarCount, rows, onState, onBoth);
  }

  /** As `Constraints.solve`, and in the same order. */
  solve(box: Box, budget: Budget, visit: () => boolean | void): boolean {
    budget.tick();
    if (!box.canHold(this.onState)) return false;
    for (const row of this.rows) {
      box.lows.set(row, this.scalarCount);
      box.highs.set(row, this.scalarCount);
      const holds = box.canHold(this.onBoth);
      // About what the search would have cost, so that the same modules are tabulated.
      budget.tick(holds ? 1 + (row.length >> 1) : 1);
      if (holds && visit() === true) return true;
    }
    return false;
  }
}
