import type { Bdd } from '../../../bdd/bdd.js';
import { BitVector, numberSpelt, spelling, widthFor } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
import type { Budget } from '../../../core/budget.js';
import { groupBy, range } from '../../../core/collections.js';
import { ANY_DATUM, type Automaton, type Move } from '../automaton.js';
import { reachableMoves } from '../states/quotient.js';
import { addStateVariables, type FlowCode, type Valuation } from './unit.js';

/** An automaton with all its moves listed. */
export interface Table {
  readonly initial: readonly number[];
  readonly moves: readonly (readonly Move[])[];
}

export function tableOf(automaton: Automaton, budget: Budget): Table {
  const moves: (readonly Move[])[] = [];
  reachableMoves(automaton, budget, (_, own) => {
    budget.tick(own.length);
    moves.push(own);
  });
  return { initial: automaton.initialStates(budget), moves };
}

export function isFlowCode(manager: Manager, code: FlowCode, dataCount: number): Bdd {
  return manager.scope(() => BitVector.unsigned(manager, code).atMost(BitVector.constant(manager, dataCount)));
}

/** A table with its states' numbers in binary. */
export class TableEncoding {
  readonly now: number[];
  readonly next: number[];
  readonly initial: Bdd;
  readonly moves: Bdd;

  constructor(
    private readonly manager: Manager,
    private readonly table: Table,
    flows: readonly FlowCode[],
    dataCount: number,
  ) {
    ({ now: this.now, next: this.next } = addStateVariables(manager, widthFor(table.moves.length)));
    const among = (variables: readonly number[], states: readonly number[]): Bdd =>
      manager.any(states.map(state => spelling(manager, variables, state)));
    const carries = (datum: number, port: number): Bdd =>
      datum === ANY_DATUM
        ? isFlowCode(manager, flows[port], dataCount).andNot(spelling(manager, flows[port], 0))
        : spelling(manager, flows[port], datum + 1);
    const edges = groupBy(
      table.moves.flatMap((own, from) => own.map(move => ({ from, move }))),
      ({ move }) => move.flow.join(),
    );
    this.initial = manager.scope(() => among(this.now, table.initial));
    this.moves = manager.scope(() =>
      manager.any(
        [...edges.values()].map(alike =>
          manager.scope(() => {
            const pairs = [...groupBy(alike, ({ from }) => from)].map(([from, own]) =>
              manager.scope(() =>
                spelling(manager, this.now, from).and(
                  among(
                    this.next,
                    own.map(({ move }) => move.next),
                  ),
                ),
              ),
            );
            return manager.all(alike[0].move.flow.map(carries)).and(manager.any(pairs));
          }),
        ),
      ),
    );
  }

  stateIn(values: Valuation, variables: readonly number[] = this.now): number {
    return numberSpelt(variables, values);
  }

  /** A function of the state. */
  vectorOf(valueOf: (state: number) => number): BitVector {
    const { manager } = this;
    return manager.scope(() =>
      [...groupBy(range(this.table.moves.length), valueOf)].reduce(
        (rest, [value, states]) =>
          BitVector.ifElse(
            manager.any(states.map(state => spelling(manager, this.now, state))),
            BitVector.constant(manager, value),
            rest,
          ),
        BitVector.constant(manager, 0),
      ),
    );
  }
}
