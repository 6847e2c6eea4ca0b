import type { Budget } from '../../../core/budget.js';
import { getOrAdd, Numbering, range, unique } from '../../../core/collections.js';
import type { Move } from '../automaton.js';
import type { Instance, Netlist, Placement } from '../circuit/netlist.js';
import { Assembler, isBroadcast, roleAt } from '../states/assembly.js';
import type { Network } from '../states/network.js';
import { blockMoves, type BlockMove } from '../pools/block-moves.js';
import { forEachStep, moveGroups, type PoolStep } from '../pools/pool-steps.js';
import { QuotientBuilder } from '../states/quotient-builder.js';
import { reachableMoves } from '../states/quotient.js';
import { StepSearch } from '../states/step-search.js';
import type { Term } from '../values/terms.js';
import { knownInteger } from '../values/value.js';
import type { PoolScript } from './pool-script.js';
import { refuse } from './undecided.js';

/** What the counted copies do in one step. */
export interface PoolMove {
  /** One copy makes each of these moves. */
  readonly singles: readonly { readonly from: number; readonly next: number }[];
  /** In a broadcast, where each other copy may go, by its state. Otherwise they stay. */
  readonly followers?: readonly (readonly number[])[];
}

export interface Rule extends PoolMove {
  readonly control: number;
}

/** With two counted copies, a node of one copy can be told from a node that all share. */
export const FEWEST_COUNTED = 2;

/**
 * The circuits of all sizes from `special + FEWEST_COUNTED` on. A state is a control state, which is that of the
 * surroundings and the special copies, and the number of other copies in each local state. Steps that have no node in
 * common are taken one after the other, which reaches the same states and the same deadlocks.
 */
export class CounterSystem {
  readonly initialControls: readonly number[];
  readonly initialLocals: readonly number[];
  readonly localCount: number;
  private readonly builder: QuotientBuilder;
  private readonly surroundings: Network;
  private readonly copy: Network;
  private readonly poolMoves: PoolMove[] = [];
  private readonly poolFlows: Move[] = [];
  private readonly newSearch: () => StepSearch;
  private readonly rules = new Map<number, Rule[]>();

  /** The netlist is that of the least of those sizes. */
  constructor(netlist: Netlist, script: PoolScript, special: number, budget: Budget) {
    const owners = netlist.instances.map(instance => Math.max(special - 1, roundOf(instance, script)));
    const [around, first, second] = range(3).map(at =>
      range(owners.length).filter(own => owners[own] === special - 1 + at),
    );
    // The environment uses an exported node as it does an open one.
    const assembler = new Assembler({ ...netlist, ends: [] });
    requireAlike(netlist, first, second);
    const blocks = [around, first].map(instances => assembler.block(instances, []));
    this.builder = new QuotientBuilder(netlist, 'reachability', budget);
    [this.surroundings, this.copy] = blocks.map(block => this.builder.network(block));
    this.initialControls = this.surroundings.initialStates(budget);
    this.initialLocals = this.copy.initialStates(budget);
    const broadcasts = blocks[1].ports.map(port => isBroadcast(netlist, port));
    const moves: BlockMove[] = [];
    reachableMoves(this.copy, budget, (state, own) =>
      moves.push(...blockMoves(state, own, broadcasts, netlist.dataCount)),
    );
    this.localCount = this.copy.stateCount;
    for (const group of moveGroups(moves).values())
      forEachStep(group, 'reachability', step => this.addPoolMove(step, budget));
    const nodes = new Numbering<number>();
    const plugs = blocks.map(({ ports }) =>
      ports.map(port => ({ node: nodes.of(port.node), role: roleAt(netlist, port) })),
    );
    this.newSearch = () => new StepSearch(plugs, nodes.size);
  }

  rulesFrom(control: number, budget: Budget): readonly Rule[] {
    return getOrAdd(this.rules, control, () => {
      const found = new Map<string, Rule>();
      const search = this.newSearch();
      const movesOf = [this.surroundings.movesFrom(control, this.builder.budget), this.poolFlows];
      search.run(
        member => movesOf[member],
        budget,
        () => {
          const [own, pool] = search.moves;
          const rule = { control: own?.next ?? control, ...(pool ? this.poolMoves[pool.next] : { singles: [] }) };
          found.set(JSON.stringify(rule), rule);
          return false;
        },
      );
      return [...found.values()];
    });
  }

  /** A term over one stateful instance, which is in the surroundings or, given its state, in the first counted copy. */
  valueOf(instance: number, term: Term, control: number, local?: number): number {
    const tallies = [...this.surroundings.census(control), ...(local === undefined ? [] : this.copy.census(local))];
    const { state } =
      tallies.find(own => own.instance === instance) ?? refuse('the property singles out a counted copy');
    return this.builder.automatonOf(instance).valueOf(term, state);
  }

  private addPoolMove({ flow, singles, optional, mustAllMove }: PoolStep, budget: Budget): void {
    budget.tick(16);
    const followers = mustAllMove
      ? range(this.localCount).map(state =>
          unique(optional.filter(({ from }) => from === state).map(({ next }) => next)),
        )
      : undefined;
    const move = { singles: singles.map(({ from, next }) => ({ from, next })), followers };
    this.poolFlows.push({ flow, next: this.poolMoves.push(move) - 1 });
  }
}

/** The round of the pool's loops that made the instance, or -1. */
function roundOf({ placement, feeds }: Instance, { wrappers, loops }: PoolScript): number {
  const chain: Placement[] = [];
  for (let own = placement ?? feeds; own; own = own.parent) chain.unshift(own);
  const part = chain[wrappers.length]?.part;
  if (!part || wrappers.some(({ creation }, at) => chain[at].part.creation !== creation)) return -1;
  const { start } = part.creation.span;
  if (!loops.some(({ span }) => span.start <= start && start < span.end)) return -1;
  let values = part.loops!;
  while (values.outer) values = values.outer;
  return knownInteger(values.value, part.creation.span);
}

/** The text has shown that copies are alike. This guards against a flattening that treats two of them differently. */
function requireAlike({ instances, nodes }: Netlist, first: readonly number[], second: readonly number[]): void {
  const [a, b] = [first, second].map(copy => {
    const elsewhere = new Set(instances.flatMap((instance, at) => (copy.includes(at) ? [] : instance.nodes)));
    const own = new Numbering<number>();
    const nameOf = (node: number): string => (elsewhere.has(node) ? `${node}` : `${nodes[node].kind} ${own.of(node)}`);
    return JSON.stringify(copy.map(at => [instances[at].component.key, instances[at].nodes.map(nameOf)]));
  });
  if (a !== b) refuse('two rounds of the loop give copies that are wired differently');
  if (first.length === 0) refuse('the loop makes no copies');
}
