import type { Budget } from '../../../core/budget.js';
import { compareSequences, range } from '../../../core/collections.js';
import { ANY_DATUM, distinctMoves, MoveCache, SILENT, type Automaton, type Move } from '../automaton.js';
import { SequenceTable } from '../states/sequence-table.js';
import { and, equal, FALSE, isConstant, or, variable, variablesOf, type Term } from '../values/terms.js';
import { Box } from './box.js';
import type { CompiledTransition, Dynamics } from './component.js';
import { Constraints } from './constraints.js';
import { FlowTable } from './flow-table.js';

/** Told what becomes of each transition whose guard holds. `brokenRange` is -1 if the step is taken. */
export type Observer = (transition: number, brokenRange: number, state: number) => void;

/** A module with fewer states than this would not earn back the cost of listing its flows. */
const SOLUTIONS_BEFORE_LISTING = 8;

/** The choices and flows with which one transition can be taken. */
export class TransitionSolver {
  /** By port: whether the transition reads its datum. If not, any datum will do, and none is listed. */
  readonly readsDatum: boolean[];
  private readonly constraints: Constraints;
  private readonly listFlows?: () => FlowTable | undefined;
  private flows?: FlowTable;
  private callCount = 0;

  /** With `isStateUnknown`, the state is searched for too, within the intervals that the box has. */
  constructor(
    private readonly dynamics: Dynamics,
    readonly transition: CompiledTransition,
    extraCondition?: Term,
    isStateUnknown: boolean = false,
  ) {
    const { scalars, ends } = dynamics;
    const terms = [
      transition.guard,
      ...transition.next.map(({ value }) => value),
      ...transition.ranges.map(({ holds }) => holds),
    ];
    const read = terms.reduce((found, term) => variablesOf(term, found), new Set<number>());
    const fires = ends.map((_, port) => scalars.length + port);
    const data = fires.map(index => index + ends.length);
    this.readsDatum = data.map(index => read.has(index));
    const silentHasNoDatum = fires.flatMap((index, port) =>
      this.readsDatum[port] ? [or([variable(index, 1), equal(variable(data[port], 0), FALSE)])] : [],
    );
    const choices = transition.choices.map((_, at) => scalars.length + 2 * ends.length + at);
    const state = isStateUnknown ? range(scalars.length).filter(index => read.has(index)) : [];
    const condition = and([transition.guard, ...silentHasNoDatum, ...(extraCondition ? [extraCondition] : [])]);
    this.constraints = new Constraints(condition, [...state, ...choices, ...fires, ...data]);
    if (isStateUnknown || !transition.choices.every(({ low, high }) => isConstant(low) && isConstant(high))) return;
    this.listFlows = () => {
      const box = boxFor(dynamics);
      return this.open(box) ? FlowTable.of(condition, [...choices, ...fires, ...data], scalars.length, box) : undefined;
    };
  }

  solve(box: Box, budget: Budget, visit: () => boolean | void): boolean {
    this.callCount++;
    if (this.callCount === SOLUTIONS_BEFORE_LISTING) this.flows = this.listFlows?.();
    if (this.flows) return this.flows.solve(box, budget, visit);
    return this.open(box) && this.constraints.solve(box, budget, visit);
  }

  /** Gives the flow and the choices their whole ranges. False if a choice has none. */
  private open(box: Box): boolean {
    const { scalars, ends, dataCount } = this.dynamics;
    for (let port = 0; port < ends.length; port++) {
      box.set(scalars.length + port, 0, 1);
      box.set(scalars.length + ends.length + port, 0, this.readsDatum[port] ? dataCount - 1 : 0);
    }
    for (const [at, choice] of this.transition.choices.entries()) {
      const low = box.valueOf(choice.low);
      box.evaluate(choice.high);
      if (low > box.high) return false;
      box.set(scalars.length + 2 * ends.length + at, low, box.high);
    }
    return true;
  }
}

export function boxFor({ scalars, ends, transitions }: Dynamics): Box {
  return new Box(
    scalars.length + 2 * ends.length + transitions.reduce((most, { choices }) => Math.max(most, choices.length), 0),
  );
}

export class ModuleAutomaton implements Automaton {
  private readonly states = new SequenceTable();
  private readonly cache = new MoveCache();
  private readonly solvers: TransitionSolver[];
  private readonly box: Box;
  private initial?: number[];

  constructor(
    private readonly dynamics: Dynamics,
    private readonly observer?: Observer,
  ) {
    this.solvers = dynamics.transitions.map(transition => new TransitionSolver(dynamics, transition));
    this.box = boxFor(dynamics);
  }

  get stateCount(): number {
    return this.states.size;
  }

  valuesOf(state: number): Int32Array {
    return this.states.at(state);
  }

  stateWith(values: ArrayLike<number>): number {
    return this.states.numberOf(values);
  }

  valueOf(term: Term, state: number): number {
    this.box.fix(this.valuesOf(state));
    return this.box.valueOf(term);
  }

  holds(condition: Term, state: number): boolean {
    return this.valueOf(condition, state) !== 0;
  }

  weightOf(): bigint {
    return 1n;
  }

  initialStates(budget: Budget): readonly number[] {
    if (this.initial) return this.initial;
    const { box, dynamics } = this;
    const found: number[] = [];
    dynamics.scalars.forEach(({ low, high }, scalar) => box.set(scalar, low, high));
    new Constraints(dynamics.initial, range(dynamics.scalars.length)).solve(box, budget, () => {
      budget.tick(dynamics.scalars.length);
      found.push(this.states.numberOf(box.lows.subarray(0, dynamics.scalars.length)));
    });
    return (this.initial = found);
  }

  movesFrom(state: number, budget: Budget): readonly Move[] {
    return this.cache.get(state, () => {
      const { box } = this;
      const values = this.valuesOf(state);
      const found: { flow: number[]; next: number[] }[] = [];
      box.fix(values);
      this.solvers.forEach((solver, index) =>
        solver.solve(box, budget, () => {
          const brokenRange = solver.transition.ranges.findIndex(({ holds }) => !box.canHold(holds));
          this.observer?.(index, brokenRange, state);
          if (brokenRange >= 0) return;
          budget.tick(1 + (values.length >> 2));
          const next = copyOf(values);
          for (const { scalar, value } of solver.transition.next) next[scalar] = box.valueOf(value);
          found.push({ flow: this.flowIn(solver), next });
        }),
      );
      // Meeting states in the order of their flows numbers them alike in modules that differ only in how they are written.
      if (this.observer) found.sort((a, b) => compareSequences(a.flow, b.flow) || compareSequences(a.next, b.next));
      return distinctMoves(found.map(({ flow, next }) => ({ flow, next: this.states.numberOf(next) })));
    });
  }

  private flowIn({ readsDatum }: TransitionSolver): number[] {
    const { lows } = this.box;
    const first = this.dynamics.scalars.length;
    return readsDatum.map((isRead, port) =>
      lows[first + port] === 0 ? SILENT : isRead ? lows[first + readsDatum.length + port] | 0 : ANY_DATUM,
    );
  }
}

function copyOf(values: Int32Array): number[] {
  const copy: number[] = [];
  for (const value of values) copy.push(value);
  return copy;
}
