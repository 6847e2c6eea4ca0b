// Folds ids into the copies that they name (Emerson and Wahl's generic representatives). The result has the same states
// and steps as the circuit, but its copies are anonymous, so counters apply. Every copy is built from the first one,
// which is right because the group is proved to swap them.
import { attempt, type Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import type { Pool } from '../../../groups/group.js';
import type { Instance, Netlist, NetNode, Placement } from '../circuit/netlist.js';
import type { IdGroup } from '../ids/search.js';
import { LIMITS } from '../limits.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Component } from '../module/component.js';
import { Copies, Unfoldable, type Copy } from './copies.js';
import { pieceOf, type DraftNode, type DraftRule, type Piece } from './draft.js';
import { Hub, isHub } from './hub.js';
import { Member } from './member.js';
import { Wiring } from './wiring.js';

export const NO_POOL = 'counting forgets which copy is next to which';

const folds = new WeakMap<IdGroup, Fold | string>();

/** The fold, or a clause that says why there is none. */
export function foldIds(ids: IdGroup, budget: Budget): Fold | string {
  if (!folds.has(ids)) folds.set(ids, foldOrObstacle(ids, budget));
  return folds.get(ids)!;
}

function foldOrObstacle(ids: IdGroup, budget: Budget): Fold | string {
  try {
    const outcome = attempt(() => new Fold(ids, budget.withWork(LIMITS.foldWork)));
    // Only the fixed share of work may decide what is remembered, never a deadline.
    budget.check();
    return outcome.kind === 'result' ? outcome.value : outcome.reason;
  } catch (error) {
    if (error instanceof Unfoldable) return error.message;
    throw error;
  }
}

export class Fold {
  /** Each instance keeps its number, and a hub's is its core's. The slots follow. */
  readonly netlist: Netlist;
  readonly copies: Copies;
  readonly hubs = new Map<number, Hub>();
  /** By instance of a first copy. */
  readonly members = new Map<number, Member>();
  private readonly wiring: Wiring;
  private readonly instances: Instance[] = [];
  private readonly nodes: NetNode[] = [];
  private readonly nodeNumbers = new Map<DraftNode, number[]>();
  private readonly slots = new Map<Hub, Map<Copy, number>>();

  constructor(
    private readonly ids: IdGroup,
    budget: Budget,
    /** By hub, the rules of its core that can never be taken. */
    private readonly deadRules: ReadonlyMap<number, ReadonlySet<number>> = new Map(),
  ) {
    const { circuit, group, keepsStart } = ids;
    const { netlist } = circuit;
    const isStateful = (point: number): boolean =>
      point < netlist.instances.length && behaviourOf(netlist.instances[point].component, budget).isStateful;
    const pools = group.filter((factor): factor is Pool => factor.kind === 'pool' && factor.copies[0].some(isStateful));
    if (pools.length === 0 || !keepsStart) throw new Unfoldable(NO_POOL);
    this.copies = new Copies(circuit, pools);
    this.wiring = new Wiring(this.copies);
    for (const instance of range(netlist.instances.length)) this.instances.push(this.folded(instance, budget));
    for (const [instance, hub] of this.hubs) this.addSlots(hub, netlist.instances[instance].placement);
    const ends = netlist.ends.map(end => ({ ...end, node: this.nodeFor(end.node) }));
    const context = range(netlist.instances.length).filter(instance => !this.copies.copyAt(instance));
    this.netlist = { ...netlist, instances: this.instances, nodes: this.nodes, ends, context };
  }

  get hasArrayOfPointers(): boolean {
    return [...this.hubs.values()].some(({ cells }) => [...cells.pointers.values()].some(own => own.isElement));
  }

  slotOf(hub: Hub, copy: Copy): number {
    return this.slots.get(hub)!.get(copy)!;
  }

  /** The node that fires when this one does. */
  nodeFor(node: number): number {
    return this.numberOf(this.wiring.nodeFor(node), this.copies.copyAtNode(node));
  }

  /** Folded anew, without the rules that need one of these nodes, which never fire. Call it on a first fold only. */
  without(deadNodes: ReadonlySet<number>, budget: Budget): Fold {
    const needsDeadNode = ({ flow }: DraftRule): boolean =>
      flow.some(({ port }) => deadNodes.has(this.numberOf(port.node, undefined)));
    const deadRules = [...this.hubs].map(([instance, { core }]): [number, Set<number>] => [
      instance,
      new Set(range(core.rules.length).filter(rule => needsDeadNode(core.rules[rule]))),
    ]);
    return deadRules.some(([, { size }]) => size > 0) ? new Fold(this.ids, budget, new Map(deadRules)) : this;
  }

  private folded(instance: number, budget: Budget): Instance {
    const { copies, wiring } = this;
    const { instances, dataCount } = copies.circuit.netlist;
    const [{ placement }, copy] = [instances[instance], copies.copyAt(instance)];
    if (copy) {
      const first = copies.pointIn(instance, 0);
      const member = getOrAdd(this.members, first, () => new Member(first, copies, wiring, budget));
      return this.placed(member.piece, copy, placement);
    }
    if (!isHub(instance, copies))
      return { ...instances[instance], nodes: instances[instance].nodes.map(node => this.nodeFor(node)) };
    const isWanted = (rule: number): boolean => !this.deadRules.get(instance)?.has(rule);
    const hub = getOrAdd(this.hubs, instance, () => new Hub(instance, copies, wiring, budget, isWanted));
    return this.placed(pieceOf(hub.core, dataCount), undefined, placement);
  }

  private addSlots(hub: Hub, placement: Placement | undefined): void {
    const numbers = getOrAdd(this.slots, hub, () => new Map<Copy, number>());
    hub.slots.forEach((draft, pool) => {
      if (draft.ports.length + draft.cells.length === 0) return;
      const piece = pieceOf(draft, this.copies.circuit.netlist.dataCount);
      for (const copy of this.copies.pools[pool])
        numbers.set(copy, this.instances.push(this.placed(piece, copy, placement)) - 1);
    });
  }

  private placed({ component, nodes }: Piece, copy: Copy | undefined, placement: Placement | undefined): Instance {
    return {
      component,
      nodes: nodes.map(node => this.numberOf(node, copy)),
      placement: placement && holding(placement, component),
    };
  }

  private numberOf(node: DraftNode, copy: Copy | undefined): number {
    const numbers = getOrAdd(this.nodeNumbers, node, () => []);
    const index = node.pool === undefined ? 0 : copy!.index;
    return (numbers[index] ??= this.nodes.push({ kind: node.kind, name: () => node.name }) - 1);
  }
}

function holding(placement: Placement, definition: Component): Placement {
  return { ...placement, part: { ...placement.part, definition } };
}
