// The step rule of a circuit, written once more so that a run is checked by code that did not find it.
import type { Budget } from '../../../core/budget.js';
import { ANY_DATUM, SILENT, type Move } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';

export interface Step {
  /** Of the instances that move. */
  readonly moves: ReadonlyMap<number, Move>;
  /** The datum of each node that fires. */
  readonly data: ReadonlyMap<number, number>;
}

export interface StepQuery {
  /** The moves that an instance may make. */
  readonly movesOf: (instance: number) => readonly Move[];
  readonly mustMove: readonly number[];
  /** A datum, ANY_DATUM or SILENT for some nodes. */
  readonly data: ReadonlyMap<number, number>;
}

/** Ports of which exactly one takes part when their node fires: its writers, its readers, or one reader of many. */
interface PortSet {
  readonly ports: { readonly instance: number; readonly port: number }[];
  activeCount: number;
}

type Option = readonly [instance: number, move: Move];

/** A point of the search, with the options that are left there. */
interface Choice {
  readonly options: Iterator<Option>;
  readonly servedSets: number;
  readonly servedMovers: number;
  readonly dueCount: number;
  readonly trailLength: number;
  taken?: Option;
}

/** Finds a step by backtracking. It has a stack of its own, since thousands of instances can move at once. */
export class StepFinder {
  private readonly setsAt: PortSet[][];
  /** By instance, then by port. */
  private readonly setOf: PortSet[][];
  private readonly moves = new Map<number, Move>();
  private readonly data = new Map<number, number>();
  /** The sets of the nodes that fire. */
  private readonly due: PortSet[] = [];
  /** What `data` held before each change. */
  private readonly trail: [node: number, datum: number | undefined][] = [];

  constructor(
    private readonly netlist: Netlist,
    private readonly budget: Budget,
  ) {
    this.setsAt = netlist.nodes.map(() => []);
    const shared = new Map<string, PortSet>();
    this.setOf = netlist.instances.map(({ component, nodes }, instance) =>
      component.ends.map(({ direction }, port) => {
        const node = nodes[port];
        const isAlone = direction === 'source' && netlist.nodes[node].kind === 'replicate';
        const key = isAlone ? `${node} ${instance} ${port}` : `${node} ${direction}`;
        if (!shared.has(key)) {
          shared.set(key, { ports: [], activeCount: 0 });
          this.setsAt[node].push(shared.get(key)!);
        }
        shared.get(key)!.ports.push({ instance, port });
        return shared.get(key)!;
      }),
    );
  }

  /** None if the circuit has no such step. */
  find(query: StepQuery): Step | undefined {
    const choices: Choice[] = [];
    try {
      for (const [node, datum] of query.data) {
        if (datum !== SILENT && this.setsAt[node].length === 0) return undefined;
        this.setDatum(node, datum);
      }
      for (let next = this.choiceAfter(undefined, query); next; next = this.choiceAfter(choices.at(-1), query)) {
        choices.push(next);
        while (choices.length > 0 && !this.advance(choices.at(-1)!)) choices.pop();
        if (choices.length === 0) return undefined;
      }
      const fired = [...this.data].filter(([, datum]) => datum !== SILENT);
      return { moves: new Map(this.moves), data: new Map(fired.map(([node, datum]) => [node, Math.max(datum, 0)])) };
    } finally {
      for (const choice of choices.reverse()) this.undo(choice);
      this.data.clear();
      this.due.length = this.trail.length = 0;
    }
  }

  /** The next thing that the step lacks. None if it is complete. */
  private choiceAfter(last: Choice | undefined, { movesOf, mustMove }: StepQuery): Choice | undefined {
    const { due, moves } = this;
    let [servedSets, servedMovers] = [last?.servedSets ?? 0, last?.servedMovers ?? 0];
    while (servedSets < due.length && due[servedSets].activeCount > 0) servedSets++;
    while (servedMovers < mustMove.length && moves.has(mustMove[servedMovers])) servedMovers++;
    const candidates =
      servedSets < due.length
        ? due[servedSets].ports
        : servedMovers < mustMove.length
          ? [{ instance: mustMove[servedMovers] }]
          : moves.size === 0
            ? this.netlist.instances.map((_, instance) => ({ instance }))
            : undefined;
    return (
      candidates && {
        options: this.optionsAmong(candidates, movesOf),
        servedSets,
        servedMovers,
        dueCount: due.length,
        trailLength: this.trail.length,
      }
    );
  }

  private *optionsAmong(
    candidates: readonly { instance: number; port?: number }[],
    movesOf: StepQuery['movesOf'],
  ): Generator<Option> {
    for (const { instance, port } of candidates) {
      if (this.moves.has(instance)) continue;
      for (const move of movesOf(instance))
        if (port === undefined || move.flow[port] !== SILENT) yield [instance, move];
    }
  }

  /** Takes the next option that agrees with the earlier choices. Tells whether there was one. */
  private advance(choice: Choice): boolean {
    for (;;) {
      this.undo(choice);
      this.budget.tick();
      const option = choice.options.next();
      if (option.done) return false;
      choice.taken = option.value;
      if (this.take(option.value)) return true;
    }
  }

  private take([instance, move]: Option): boolean {
    const { nodes } = this.netlist.instances[instance];
    let agrees = true;
    this.moves.set(instance, move);
    for (let port = 0; port < nodes.length; port++) {
      const datum = move.flow[port];
      if (datum === SILENT) continue;
      const [set, old] = [this.setOf[instance][port], this.data.get(nodes[port])];
      set.activeCount++;
      if (old === undefined || old === ANY_DATUM) this.setDatum(nodes[port], datum);
      else if (old === SILENT || (datum !== ANY_DATUM && datum !== old)) agrees = false;
      if (set.activeCount > 1) agrees = false;
    }
    return agrees;
  }

  private setDatum(node: number, datum: number): void {
    const old = this.data.get(node);
    this.trail.push([node, old]);
    this.data.set(node, datum);
    if (old === undefined && datum !== SILENT) for (const set of this.setsAt[node]) this.due.push(set);
  }

  private undo(choice: Choice): void {
    if (!choice.taken) return;
    const [instance, { flow }] = choice.taken;
    choice.taken = undefined;
    this.moves.delete(instance);
    for (let port = 0; port < flow.length; port++) if (flow[port] !== SILENT) this.setOf[instance][port].activeCount--;
    this.due.length = choice.dueCount;
    while (this.trail.length > choice.trailLength) {
      const [node, old] = this.trail.pop()!;
      if (old === undefined) this.data.delete(node);
      else this.data.set(node, old);
    }
  }
}
