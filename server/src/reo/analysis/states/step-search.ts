import type { Budget } from '../../../core/budget.js';
import { ANY_DATUM, SILENT, type Move } from '../automaton.js';

export interface Plug {
  readonly node: number;
  readonly role: 'writes' | 'reads alone' | 'reads with all';
}

export interface FoundStep {
  /** Of the members that move. */
  readonly moves: ReadonlyMap<number, Move>;
  /** Of the nodes that fire. */
  readonly data: ReadonlyMap<number, number>;
}

interface Socket {
  readonly member: number;
  readonly port: number;
}

/** From this many movers on, the search spares the stack. */
const DEEP = 200;

/**
 * Lists the connected steps of members that are plugged into nodes: those that cannot be cut into two steps with no
 * firing node in common. Every step is a set of connected steps that could as well be taken one after the other.
 */
export class StepSearch {
  /** While a step is visited: who moves and how, which nodes fire, and with what. */
  readonly movers: number[] = [];
  readonly moves: (Move | undefined)[];
  readonly firing: number[] = [];
  readonly data: Int32Array;

  private readonly writers: Socket[][];
  private readonly readers: Socket[][];
  private readonly writerCounts: Int32Array;
  private readonly readerCounts: Int32Array;
  /** How many readers that a node cannot do without have chosen a move that leaves them silent. */
  private readonly refusals: Int32Array;
  private readonly oldData: number[] = [];
  private seed = 0;
  private movesOf!: (member: number) => readonly Move[];
  private visit!: () => boolean;
  private budget!: Budget;

  constructor(
    private readonly plugs: readonly (readonly Plug[])[],
    nodeCount: number,
  ) {
    this.moves = plugs.map(() => undefined);
    this.data = new Int32Array(nodeCount).fill(SILENT);
    [this.writerCounts, this.readerCounts, this.refusals] = [0, 1, 2].map(() => new Int32Array(nodeCount));
    [this.writers, this.readers] = [0, 1].map(() => Array.from({ length: nodeCount }, (): Socket[] => []));
    plugs.forEach((own, member) =>
      own.forEach(({ node, role }, port) =>
        (role === 'writes' ? this.writers : this.readers)[node].push({ member, port }),
      ),
    );
  }

  /** Visits each connected step once, those of lower members first, until `visit` returns true. */
  run(movesOf: (member: number) => readonly Move[], budget: Budget, visit: () => boolean): void {
    [this.movesOf, this.budget, this.visit] = [movesOf, budget, visit];
    for (this.seed = 0; this.seed < this.plugs.length; this.seed++) {
      for (const move of movesOf(this.seed)) if (this.tryMove(this.seed, move, 0)) return;
    }
  }

  /**
   * Visits each connected step in which this member moves, until `visit` returns true. Called during a visit, it adds
   * them to the step at hand.
   */
  runFrom(member: number, movesOf: (member: number) => readonly Move[], budget: Budget, visit: () => boolean): boolean {
    const outer = this.visit;
    [this.movesOf, this.budget, this.visit, this.seed] = [movesOf, budget, visit, 0];
    const isDone = movesOf(member).some(move => this.tryMove(member, move, this.firing.length));
    this.visit = outer;
    return isDone;
  }

  /** The step that is being visited. */
  current(): FoundStep {
    return {
      moves: new Map(this.movers.map(member => [member, this.moves[member]!])),
      data: new Map(this.firing.map(node => [node, this.data[node]])),
    };
  }

  /**
   * Looks for one step, connected or not, in which these members move, and these nodes have these data or are silent.
   */
  findStep(
    movesOf: (member: number) => readonly Move[],
    mustMove: readonly number[],
    wanted: ReadonlyMap<number, number>,
    budget: Budget,
  ): FoundStep | undefined {
    let found: FoundStep | undefined;
    const complete = (): boolean => {
      if (
        [...wanted].some(
          ([node, datum]) =>
            this.data[node] !== SILENT &&
            this.data[node] !== datum &&
            (datum === SILENT || this.data[node] !== ANY_DATUM),
        )
      )
        return false;
      const member = mustMove.find(other => this.moves[other] === undefined);
      if (member !== undefined) return movesOf(member).some(move => this.tryMove(member, move, this.firing.length));
      const [node] = [...wanted].find(([other, datum]) => datum !== SILENT && this.data[other] === SILENT) ?? [];
      if (node !== undefined)
        return this.tryEach(
          this.writers[node].length > 0 ? this.writers[node] : this.readers[node],
          this.firing.length,
        );
      if (this.movers.length === 0)
        return this.plugs.some((_, any) => movesOf(any).some(move => this.tryMove(any, move, 0)));
      found = this.current();
      return true;
    };
    [this.movesOf, this.budget, this.visit, this.seed] = [movesOf, budget, complete, 0];
    complete();
    return found;
  }

  private tryMove(member: number, move: Move, settled: number): boolean {
    this.budget.tick();
    const isDone = this.take(member, move) && this.settleFrom(settled);
    this.takeBack(member, move);
    return isDone;
  }

  /** Finds a partner for the first firing node that lacks one. The nodes before `settled` lack none. */
  private settleFrom(settled: number): boolean {
    const depth = this.movers.length;
    let isDone: boolean | undefined;
    for (let at = settled; isDone === undefined && at < this.firing.length;) {
      const sockets = this.partnersFor(this.firing[at]);
      if (!sockets) at++;
      else if (depth < DEEP || !this.takeIfForced(sockets)) isDone = this.tryEach(sockets, at);
    }
    isDone ??= this.visit();
    while (this.movers.length > depth) this.takeBack(this.movers.at(-1)!, this.moves[this.movers.at(-1)!]!);
    return isDone;
  }

  /** Those of which a firing node needs one more. None if it has all that it needs. */
  private partnersFor(node: number): readonly Socket[] | undefined {
    const readers = this.readers[node];
    if (this.writerCounts[node] === 0 && this.writers[node].length > 0) return this.writers[node];
    if (this.readerCounts[node] === readers.length) return undefined;
    if (this.plugs[readers[0].member][readers[0].port].role === 'reads with all')
      return [readers.find(({ member }) => this.moves[member] === undefined)!];
    return this.readerCounts[node] === 0 ? readers : undefined;
  }

  /** A move that has no alternative needs no recursion, so thousands of members can take part in one step. */
  private takeIfForced(sockets: readonly Socket[]): boolean {
    const { member, port } = sockets[0];
    if (sockets.length > 1 || member < this.seed || this.moves[member] !== undefined) return false;
    const fitting = this.movesOf(member).filter(move => {
      if (move.flow[port] === SILENT) return false;
      this.budget.tick();
      const agrees = this.take(member, move);
      this.takeBack(member, move);
      return agrees;
    });
    return fitting.length === 1 && this.take(member, fitting[0]);
  }

  private tryEach(sockets: readonly Socket[], settled: number): boolean {
    for (const { member, port } of sockets) {
      if (member < this.seed || this.moves[member] !== undefined) continue;
      for (const move of this.movesOf(member))
        if (move.flow[port] !== SILENT && this.tryMove(member, move, settled)) return true;
    }
    return false;
  }

  /** Tells whether the move agrees with those taken so far. It is taken in full either way. */
  private take(member: number, move: Move): boolean {
    const { data, refusals } = this;
    const plugs = this.plugs[member];
    let agrees = true;
    this.moves[member] = move;
    this.movers.push(member);
    for (let port = 0; port < plugs.length; port++) {
      const { node, role } = plugs[port];
      const [datum, old] = [move.flow[port], data[node]];
      if (datum === SILENT) {
        if (role !== 'reads with all') continue;
        refusals[node]++;
        if (old !== SILENT) agrees = false;
        continue;
      }
      this.oldData.push(old);
      if (old === SILENT) this.firing.push(node);
      if (old === SILENT || old === ANY_DATUM) data[node] = datum;
      else if (datum !== ANY_DATUM && datum !== old) agrees = false;
      const count = ++(role === 'writes' ? this.writerCounts : this.readerCounts)[node];
      if (refusals[node] > 0 || (count > 1 && role !== 'reads with all')) agrees = false;
    }
    return agrees;
  }

  private takeBack(member: number, move: Move): void {
    const plugs = this.plugs[member];
    for (let port = plugs.length - 1; port >= 0; port--) {
      const { node, role } = plugs[port];
      if (move.flow[port] !== SILENT) {
        (role === 'writes' ? this.writerCounts : this.readerCounts)[node]--;
        this.data[node] = this.oldData.pop()!;
        if (this.data[node] === SILENT) this.firing.pop();
      } else if (role === 'reads with all') this.refusals[node]--;
    }
    this.movers.pop();
    this.moves[member] = undefined;
  }
}
