import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import { ANY_DATUM, SILENT, type Move } from '../automaton.js';
import type { Box } from '../module/box.js';
import { Constraints } from '../module/constraints.js';
import { boxFor, TransitionSolver } from '../module/module-automaton.js';
import { SequenceTable } from '../states/sequence-table.js';
import { and, constant, equal, isFalse, variable, type Term } from '../values/terms.js';
import { SIZE, type SizedModule } from './sized-module.js';
import { withVariables } from '../values/rewriting.js';

export interface Assignment {
  readonly variable: number;
  readonly value: Term;
}

export interface GuardedMove extends Move {
  readonly guard: Term;
  readonly assignments: readonly Assignment[];
}

/** An instance of a sized module. Its states leave out the size and the registers, which its moves test and assign. */
export class RegisterAutomaton {
  private readonly states = new SequenceTable();
  private readonly moves = new Map<number, GuardedMove[]>();
  /** The terms of the scalars that the states leave out. */
  private readonly unbounded: ReadonlyMap<number, Term>;
  private readonly bounded: readonly number[];

  /** In its terms, the registers are the variables from `firstVariable` on. */
  constructor(
    readonly module: SizedModule,
    readonly firstVariable: number,
  ) {
    this.unbounded = new Map([
      [SIZE.value, SIZE],
      ...module.registers.map(({ scalar }, at) => [scalar, variable(firstVariable + at, SIZE.magnitude)] as const),
    ]);
    this.bounded = range(module.component.scalars.length).filter(scalar => !this.unbounded.has(scalar));
  }

  initialStates(budget: Budget): number[] {
    const box = this.boxIn(undefined);
    const found: number[] = [];
    new Constraints(this.module.component.initial, this.bounded).solve(box, budget, () => {
      found.push(this.states.numberOf(this.bounded.map(scalar => box.lows[scalar])));
    });
    return found;
  }

  /** A term over the module's scalars, as one over the size and the registers. */
  termIn(state: number, term: Term): Term {
    return this.residue(term, this.boxIn(state));
  }

  movesFrom(state: number, budget: Budget): readonly GuardedMove[] {
    return getOrAdd(this.moves, state, () => {
      const { component } = this.module;
      const box = this.boxIn(state);
      const moves: GuardedMove[] = [];
      for (const transition of component.transitions) {
        const solver = new TransitionSolver(component, transition);
        solver.solve(box, budget, () => {
          for (const move of this.solutionsOf(solver, box, state, budget)) moves.push(move);
        });
      }
      return moves;
    });
  }

  /** The box has the flow and the choices. What is assigned to a bounded scalar may still depend on a register. */
  private solutionsOf(
    { transition, readsDatum }: TransitionSolver,
    box: Box,
    state: number,
    budget: Budget,
  ): GuardedMove[] {
    const { scalars } = this.module.component;
    const flow = readsDatum.map((isRead, port) => {
      const fires = scalars.length + port;
      return box.lows[fires] === 0 ? SILENT : isRead ? box.lows[fires + readsDatum.length] | 0 : ANY_DATUM;
    });
    const assignments: Assignment[] = [];
    let outcomes = [{ guard: this.residue(transition.guard, box), values: [...this.states.at(state)] }];
    for (const { scalar, value: written } of transition.next) {
      const value = this.residue(written, box);
      const register = this.unbounded.get(scalar);
      if (register) {
        assignments.push({ variable: register.value, value });
        continue;
      }
      box.evaluate(written);
      const low = Math.max(box.low, scalars[scalar].low);
      const count = Math.max(0, Math.min(box.high, scalars[scalar].high) - low + 1);
      budget.tick(count * outcomes.length);
      outcomes = outcomes.flatMap(({ guard, values }) =>
        range(count).map(above => ({
          guard: and([guard, equal(value, constant(low + above))]),
          values: values.with(this.bounded.indexOf(scalar), low + above),
        })),
      );
    }
    return outcomes
      .filter(({ guard }) => !isFalse(guard))
      .map(({ guard, values }) => ({ flow, guard, assignments, next: this.states.numberOf(values) }));
  }

  private residue(term: Term, box: Box): Term {
    return withVariables(term, ({ value: own }) => this.unbounded.get(own) ?? constant(box.lows[own]));
  }

  private boxIn(state: number | undefined): Box {
    const { component } = this.module;
    const box = boxFor(component);
    component.scalars.forEach(({ low, high }, scalar) => box.set(scalar, low, high));
    if (state !== undefined) this.states.at(state).forEach((value, at) => box.set(this.bounded[at], value, value));
    return box;
  }
}
