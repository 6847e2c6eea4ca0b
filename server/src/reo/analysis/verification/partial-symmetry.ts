// The quotient of Haddad, Ilié and Ajami, for copies that are symmetric but for one control component.
// A node is a state and a partition of the copies, and stands for every state that permuting within classes gives.
// Each move of the control splits the classes only as far as it tells copies apart, and classes grow back when their
// members are alike again. A path of nodes is the image of a run and the other way round, so LTL is preserved.
//
// Classes that are split and seldom grow back make more nodes than there are states. So a wider quotient is tried first,
// in which all classes are joined again after every step. It has every run and perhaps more: what holds on it, holds.
import type { BitVector } from '../../../bdd/integers.js';
import { attempt, type Budget } from '../../../core/budget.js';
import { compareSequences, getOrAdd, groupBy, range } from '../../../core/collections.js';
import { distinctMoves, SILENT, type Move } from '../automaton.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { SequenceTable } from '../states/sequence-table.js';
import { LISTING_WORK, type Abstraction } from '../symbolic/abstraction.js';
import { countStates } from '../symbolic/count.js';
import { totalIn } from '../symbolic/totals.js';
import { TableEncoding, type Table } from '../symbolic/table-encoding.js';
import type { ConcreteState, Summands, Unit } from '../symbolic/unit.js';
import type { Symmetry } from '../symmetry/detect.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import { findControl, type Control } from './control.js';
import { ControlledSteps } from './controlled-steps.js';

const WIDE_WORK = 5_000_000;

/** The wide quotient and then the exact one. None unless there is such a control, and each only if it is smaller than the subgroup's own. */
export function* partialQuotients(subgroup: Symmetry, roles: Roles, builder: QuotientBuilder): Generator<Abstraction> {
  const { netlist, budget } = builder;
  const control = attempt(() => findControl(subgroup, roles, budget.withShareOfTheTime(0.1)));
  if (control.kind !== 'result' || !control.value) return;
  const counts = attempt(() => countStates(subgroup, budget.withShareOfTheTime(0.1)));
  for (const isWide of [true, false]) {
    const share = budget.withShareOfTheTime(0.3).withWork(isWide ? WIDE_WORK : LISTING_WORK);
    const listed = attempt(() => {
      const quotient = new PartialQuotient(control.value!, isWide, builder, share);
      return { quotient, table: quotient.list(counts.kind === 'result' ? counts.value.orbits : Infinity) };
    });
    if (listed.kind !== 'result' || !listed.value.table) return;
    const { quotient, table } = listed.value;
    const encode: Unit['encode'] = (manager, flows) => {
      const encoding = new TableEncoding(manager, table, flows, netlist.dataCount);
      const total = (summands: Summands): BitVector =>
        encoding.vectorOf(node => totalIn(quotient.nodeAt(node).state, summands, builder));
      return { ...encoding, total };
    };
    yield {
      method: 'partial symmetry',
      units: [{ ports: netlist.ends, instances: range(netlist.instances.length), encode }],
    };
  }
}

interface Node {
  readonly state: ConcreteState;
  /** By copy: the first copy of its class. */
  readonly classes: readonly number[];
}

class PartialQuotient {
  private readonly nodes = new SequenceTable();
  private readonly steps: ControlledSteps;
  private readonly numbers = new Map<string, number[]>();

  constructor(
    private readonly control: Control,
    private readonly isWide: boolean,
    private readonly builder: QuotientBuilder,
    private readonly budget: Budget,
  ) {
    this.steps = new ControlledSteps(control.instance, builder.withDetail('exact', budget));
  }

  /** None once it has as many nodes as the limit. */
  list(mostNodes: bigint | number): Table | undefined {
    const together = this.control.copies.map(() => 0);
    const initial = [
      ...new Set(this.steps.initialStates().flatMap(state => this.numbersOf({ state, classes: together }))),
    ];
    const moves: Move[][] = [];
    while (moves.length < this.nodes.size) {
      if (this.nodes.size >= mostNodes) return undefined;
      moves.push(this.movesFrom(this.nodeAt(moves.length)));
    }
    return { initial, moves };
  }

  nodeAt(number: number): Node {
    const items = [...this.nodes.at(number)];
    return { state: items.slice(this.control.copies.length), classes: items.slice(0, this.control.copies.length) };
  }

  private movesFrom(node: Node): Move[] {
    const own = this.builder
      .automatonOf(this.control.instance)
      .movesFrom(node.state[this.control.instance], this.budget);
    const byPartition = groupBy([undefined, ...own], move => this.refined(node.classes, move ? [move] : []).join());
    return distinctMoves(
      [...byPartition.values()].flatMap(alike => {
        const classes = this.refined(node.classes, alike[0] ? [alike[0]] : []);
        return this.split(node, classes).flatMap(state =>
          this.steps
            .from(state, alike)
            .flatMap(({ flow, state: next }) =>
              this.numbersOf({ state: next, classes }).map(number => ({ flow, next: number })),
            ),
        );
      }),
    );
  }

  /** Usually one node. It is split if some of its states are deadlocks, which can be only where all else waits for the control. */
  private numbersOf({ state, classes }: Node): number[] {
    const node = this.sorted({ state, classes: this.isWide ? classes.map(() => 0) : this.regrouped(state, classes) });
    return getOrAdd(this.numbers, `${node.classes.join()} ${node.state.join()}`, () => {
      if (this.steps.from(state, [undefined]).length > 0) return [this.numberOf(node)];
      const moves = this.builder
        .automatonOf(this.control.instance)
        .movesFrom(state[this.control.instance], this.budget);
      const finest = this.refined(node.classes, moves);
      const states = this.split(node, finest);
      return states.every(own => this.steps.from(own, moves).length > 0)
        ? [this.numberOf(node)]
        : states.map(own => this.numberOf(this.sorted({ state: own, classes: finest })));
    });
  }

  private numberOf({ state, classes }: Node): number {
    return this.nodes.numberOf([...classes, ...state]);
  }

  private sorted({ state, classes }: Node): Node {
    const sorted = [...state];
    for (const members of membersOf(classes)) {
      members
        .map(copy => this.blockOf(state, copy))
        .sort(compareSequences)
        .forEach((block, at) => this.place(sorted, members[at], block));
    }
    return { state: sorted, classes };
  }

  /** Classes whose members are all in one state add no states by being joined. */
  private regrouped(state: ConcreteState, classes: readonly number[]): number[] {
    const keys = [...classes].map(String);
    for (const members of membersOf(classes)) {
      const blocks = new Set(members.map(copy => this.blockOf(state, copy).join()));
      if (blocks.size === 1) for (const copy of members) keys[copy] = `all ${[...blocks][0]}`;
    }
    return keys.map(key => keys.indexOf(key));
  }

  private refined(classes: readonly number[], moves: readonly Move[]): number[] {
    const keys = this.control.ports.map(
      (ports, copy) =>
        `${classes[copy]} ${moves.map(({ flow }) => ports.map(port => flow[port] ?? SILENT).join()).join(';')}`,
    );
    return keys.map(key => keys.indexOf(key));
  }

  /** One state for each way to deal the blocks of each class out to the finer classes in it. */
  private split({ state, classes }: Node, finer: readonly number[]): ConcreteState[] {
    return membersOf(classes).reduce(
      (states, members) => {
        const blocks = [
          ...groupBy(
            members.map(copy => this.blockOf(state, copy)),
            block => block.join(),
          ).values(),
        ];
        const seats = members.toSorted((a, b) => finer[a] - finer[b]);
        const dealt: ConcreteState[] = [];
        const deal = (sofar: ConcreteState, seat: number, least: number): void => {
          this.budget.tick();
          if (seat === seats.length) return void dealt.push([...sofar]);
          for (
            let kind = seat > 0 && finer[seats[seat]] === finer[seats[seat - 1]] ? least : 0;
            kind < blocks.length;
            kind++
          ) {
            const block = blocks[kind].pop();
            if (!block) continue;
            this.place(sofar, seats[seat], block);
            deal(sofar, seat + 1, kind);
            blocks[kind].push(block);
          }
        };
        for (const own of states) deal([...own], 0, 0);
        return dealt;
      },
      [state],
    );
  }

  private blockOf(state: ConcreteState, copy: number): number[] {
    return this.control.copies[copy].map(instance => state[instance]);
  }

  private place(state: ConcreteState, copy: number, block: readonly number[]): void {
    this.control.copies[copy].forEach((instance, at) => (state[instance] = block[at]));
  }
}

function membersOf(classes: readonly number[]): number[][] {
  return [...groupBy(range(classes.length), copy => classes[copy]).values()];
}
