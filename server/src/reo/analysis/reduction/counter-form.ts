import { attempt, OutOfBudget } from '../../../core/budget.js';
import { DisjointSets, getOrAdd, groupBy, range } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { observedOrder, pointsOf, type Factor, type Group, type Pool } from '../../../groups/group.js';
import { normalPools } from '../../../groups/normal-pools.js';
import { ANY_DATUM, type Move } from '../automaton.js';
import { LIMITS } from '../limits.js';
import { Assembler, isBroadcast, type Member, type PoolMember } from '../states/assembly.js';
import { blockMoves, type BlockMove } from '../pools/block-moves.js';
import { possibleMoves, type Block } from '../pools/possible-moves.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import type { Symmetry } from '../symmetry/detect.js';

/** What a reduced circuit is made of. */
export interface ReductionPlan {
  readonly members: readonly Member[];
  /** Whether a pool with several states is among them. */
  readonly savesStates: boolean;
  /** The factors of the group that have no counter form. */
  readonly unreduced: Group;
}

/** The automaton of one block, written out. */
export interface BlockTable {
  readonly states: readonly (readonly Tally[])[];
  readonly initial: readonly number[];
  readonly moves: readonly BlockMove[];
  readonly isBroadcast: readonly boolean[];
}

export function planReduction({ netlist, group, isStateful, behavioural }: Symmetry): ReductionPlan {
  const assembler = new Assembler(netlist);
  if ([...behavioural].some(factor => factor.kind !== 'pool'))
    return { members: [], savesStates: false, unreduced: group };
  if (behavioural.size > 0) {
    // Glue that could not be straightened leaves one block: the whole circuit, up to its symmetry.
    const block = { ...assembler.whole([], group), ports: netlist.ends };
    return {
      members: [{ kind: 'pool', copies: [range(netlist.instances.length)], block, ports: block.ports }],
      savesStates: true,
      unreduced: [],
    };
  }
  const pools = group.flatMap(factor => (factor.kind === 'pool' ? [factor] : normalPools(factor)));
  const { members, residual } = assembler.whole(pools);
  const clusters = hubClusters(
    residual.filter(factor => observedOrder([factor], isStateful) > 1n) as Pool[],
    assembler,
    netlist.instances.length,
  );
  const clustered = new Set(clusters.flatMap(cluster => cluster.copies[0]));
  const kept = [...clusters, ...members.filter(member => member.kind === 'pool' || !clustered.has(member.instance))];
  const hasCounterForm = (factor: Factor): boolean =>
    factor.kind === 'pool' || observedOrder([factor], isStateful) === 1n;
  return {
    members: kept,
    savesStates: kept.some(member => member.kind === 'pool' && member.copies[0].some(isStateful)),
    unreduced: group.filter(factor => !hasCounterForm(factor)),
  };
}

/** Copies that each have a port of their own on one component are reduced together with it, as a single block. */
function hubClusters(pools: readonly Pool[], assembler: Assembler, instanceCount: number): PoolMember[] {
  const hubs = new Map(pools.map(pool => [pool, assembler.hubsOf(pool)]));
  const linked = new DisjointSets(instanceCount);
  for (const own of hubs.values()) for (const hub of own) linked.union(own[0], hub);
  return [...groupBy(pools, pool => linked.find(hubs.get(pool)![0])).values()].map(group => {
    const instances = [
      ...new Set(group.flatMap(pool => [...assembler.instancesAmong(pointsOf(pool)), ...hubs.get(pool)!])),
    ];
    const block = assembler.block(instances, group);
    return { kind: 'pool', copies: [instances], block, ports: block.ports };
  });
}

export function tabulateBlock(pool: PoolMember, builder: QuotientBuilder): BlockTable {
  const { netlist, budget } = builder;
  const { context, dataCount } = netlist;
  const network = builder.network(pool.block);
  const broadcasts = pool.ports.map(port => isBroadcast(netlist, port));
  const listed = new Map<number, BlockMove[]>();
  const block: Block = {
    initial: network.initialStates(budget),
    movesFrom: state =>
      getOrAdd(listed, state, () =>
        blockMoves(state, withAnyDatum(network.movesFrom(state, budget), dataCount), broadcasts, dataCount),
      ),
  };
  const pruning =
    context &&
    attempt(() => possibleMoves(pool, block, context, builder.withDetail('exact', budget.withWork(LIMITS.viewWork))));
  const numbers = new Map<number, number>();
  const numberOf = (state: number): number => getOrAdd(numbers, state, () => numbers.size);
  const initial = block.initial.map(numberOf);
  const moves: BlockMove[] = [];
  for (const [state, from] of numbers) {
    if (numbers.size > LIMITS.counters)
      throw new OutOfBudget(`a block has more than the limit of ${formatCount(LIMITS.counters)} states`);
    for (const move of block.movesFrom(state))
      if (pruning?.kind !== 'result' || pruning.value.has(move))
        moves.push({ ...move, from, next: numberOf(move.next) });
    if (moves.length > LIMITS.blockMoves)
      throw new OutOfBudget(`a block has more than the limit of ${formatCount(LIMITS.blockMoves)} moves`);
  }
  return { states: [...numbers.keys()].map(state => network.census(state)), initial, moves, isBroadcast: broadcasts };
}

/** Moves that differ only in the datum at one port, and have every datum there, are written as one. */
function withAnyDatum(moves: readonly Move[], dataCount: number): readonly Move[] {
  return (moves[0]?.flow ?? []).reduce((sofar, _, port) => {
    const alike = groupBy(
      sofar,
      ({ flow, next }) => `${next} ${flow.with(port, flow[port] < 0 ? flow[port] : 0).join()}`,
    );
    return [...alike.values()].flatMap(own => {
      const hasAll = own[0].flow[port] >= 0 && new Set(own.map(({ flow }) => flow[port])).size === dataCount;
      return hasAll ? [{ ...own[0], flow: own[0].flow.with(port, ANY_DATUM) }] : own;
    });
  }, moves);
}
