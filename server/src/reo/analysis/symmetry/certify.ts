// Symmetry of behaviour. Candidates are the automorphisms of a graph in which all glue looks alike, and each is then
// tested on the glue itself.
import { attempt, type Budget } from '../../../core/budget.js';
import { groupBy, Numbering, range } from '../../../core/collections.js';
import { findAutomorphisms } from '../../../groups/automorphisms.js';
import { GraphBuilder, type ColouredGraph } from '../../../groups/graph.js';
import {
  concatenate,
  factorial,
  generatorsOf,
  innerAt,
  observedOrder,
  pointsOf,
  product,
  type Factor,
  type Group,
  type Permutation,
  type Pool,
} from '../../../groups/group.js';
import { isMadeOfPools, normalPools } from '../../../groups/normal-pools.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';
import { canPermuteInterface, type Symmetry, type Witness } from './detect.js';
import { Glue, type Difference, type Terminal } from './glue.js';
import type { Roles } from './netlist-graph.js';

/** The structural symmetry, enlarged by what behaviour proves. If the budget ends first, it is marked incomplete. */
export function certifyBehaviour(structural: Symmetry, budget: Budget, roles?: Roles): Symmetry {
  const { netlist, isStateful } = structural;
  if (structural.order === largestAnonymousOrder(structural, budget, roles)) return structural;
  const outcome = attempt((): Symmetry => {
    const certifier = new Certifier(structural, coloursOf(netlist, budget, roles), budget);
    const fixed = certifier.enlarged(structural.group, true);
    const { witnesses } = certifier;
    const groups = [
      structural.groupWithInterface,
      fixed,
      ...(canPermuteInterface(netlist, roles) ? [certifier.enlarged(structural.groupWithInterface, false)] : []),
    ];
    const free = groups.reduce((a, b) => (observedOrder(b, isStateful) > observedOrder(a, isStateful) ? b : a));
    const [order, orderWithInterface] = [fixed, free].map(group => observedOrder(group, isStateful));
    const behavioural = new Set(fixed.filter(factor => !structural.group.includes(factor)));
    return {
      ...structural,
      group: fixed,
      order,
      groupWithInterface: free,
      orderWithInterface,
      behavioural,
      witnesses,
      complete: structural.complete && certifier.complete,
      doubtsOnlyPorts: structural.doubtsOnlyPorts && certifier.complete,
    };
  });
  return outcome.kind === 'result'
    ? outcome.value
    : { ...structural, complete: false, doubtsOnlyPorts: false, isUncertified: true };
}

/** The order if all instances that behave alike could change places. */
export function largestAnonymousOrder({ netlist, isStateful }: Symmetry, budget: Budget, roles?: Roles): bigint {
  const alike = groupBy(range(netlist.instances.length).filter(isStateful), coloursOf(netlist, budget, roles));
  return product([...alike.values()].map(({ length }) => factorial(length)));
}

function coloursOf({ instances }: Netlist, budget: Budget, roles?: Roles): (instance: number) => string {
  return instance => `${roles?.(instance) ?? ''} ${behaviourOf(instances[instance].component, budget).id}`;
}

class Certifier {
  complete = true;
  readonly witnesses: Witness[] = [];
  private readonly glue: Glue;
  private readonly poolOfCopy = new Map<string, Pool>();
  /** Instances and exported nodes keep the numbers that they have in the netlist's graph. Ports and clusters follow. */
  private readonly terminalAt = new Map<number, Terminal>();

  constructor(
    private readonly structural: Symmetry,
    private readonly colourOf: (instance: number) => string,
    private readonly budget: Budget,
  ) {
    const { instances, nodes } = structural.netlist;
    for (const pool of structural.group)
      if (pool.kind === 'pool')
        for (const copy of pool.copies) this.poolOfCopy.set(copy.filter(structural.isStateful).join(), pool);
    this.glue = new Glue(structural.netlist, structural.isStateful, budget);
    this.glue.terminals.forEach((terminal, at) =>
      this.terminalAt.set(
        instances.length + (terminal.instance === undefined ? terminal.node : nodes.length + at),
        terminal,
      ),
    );
  }

  /** Copies may change places one by one, or only in lanes, as where a chain of drains makes them all fire together. */
  enlarged(known: Group, isInterfaceFixed: boolean): Group {
    const { isStateful } = this.structural;
    const options = [false, true].flatMap(keepsLanes => {
      const candidates = findAutomorphisms(this.blindGraph(isInterfaceFixed, keepsLanes), this.budget, isStateful);
      this.budget.check();
      this.complete &&= candidates.complete;
      const wantsWitnesses = isInterfaceFixed && !keepsLanes;
      const merged = this.merged(known, candidates.group, wantsWitnesses);
      // A known factor that spans several candidates, such as the mirror image of a chain, can only go as a whole.
      const mayGain = candidates.order > observedOrder(merged, isStateful);
      return mayGain ? [merged, this.certified(candidates.group, false)] : [merged];
    });
    return options.reduce((a, b) => (observedOrder(b, isStateful) > observedOrder(a, isStateful) ? b : a));
  }

  /** Wherever the certified part of a candidate is larger than the structural factors inside it, it takes their place. */
  private merged(known: Group, candidates: Group, wantsWitnesses: boolean): Group {
    const { isStateful } = this.structural;
    return candidates.reduce((group, candidate) => {
      const moved = new Set(pointsOf(candidate).filter(isStateful));
      const overlapping = group.filter(factor => pointsOf(factor).some(point => moved.has(point)));
      const knownOrder = observedOrder(overlapping, isStateful);
      const isInside = overlapping.every(factor =>
        pointsOf(factor).every(point => moved.has(point) || !isStateful(point)),
      );
      if (!isInside || observedOrder([candidate], isStateful) <= knownOrder) return group;
      const certified = this.certified([candidate], wantsWitnesses);
      return observedOrder(certified, isStateful) > knownOrder
        ? [...group.filter(factor => !overlapping.includes(factor)), ...certified]
        : group;
    }, known);
  }

  private certified(group: Group, wantsWitnesses: boolean): Group {
    return group
      .filter(factor => observedOrder([factor], this.structural.isStateful) > 1n)
      .flatMap((factor): Group => {
        if (factor.kind === 'pool') return this.certifiedPool(factor, wantsWitnesses);
        return [...generatorsOf([factor])].every(generator => !this.differenceUnder(generator))
          ? [factor]
          : this.certified(normalPools(factor).filter(isMadeOfPools), false);
      });
  }

  private certifiedPool(pool: Pool, wantsWitnesses: boolean): Factor[] {
    const swap = (a: Int32Array, b: Int32Array): Permutation => ({ from: concatenate(a, b), to: concatenate(b, a) });
    const classes: Int32Array[][] = [];
    for (const copy of pool.copies) {
      // A swap with the nearest member disturbs the least of the diagram, and proves as much as any.
      const own =
        classes.find(members => this.areKnownMates(members.at(-1)!, copy)) ??
        classes.find(members => !this.differenceUnder(swap(members.at(-1)!, copy)));
      if (own) own.push(copy);
      else classes.push([copy]);
    }
    const [peers, ...others] = classes.toSorted((a, b) => b.length - a.length);
    if (wantsWitnesses && others.length > 0 && peers.length >= 2 * others.flat().length) {
      for (const [odd] of others) this.noteWitness(odd, peers, this.differenceUnder(swap(peers[0], odd))!);
    }
    return classes.flatMap((members): Group => {
      const inside = this.certified(innerAt(pool, members[0]), wantsWitnesses);
      return members.length > 1 ? [{ kind: 'pool', copies: members, inner: inside }] : inside;
    });
  }

  /** Copies of one structural pool need no test. */
  private areKnownMates(a: Int32Array, b: Int32Array): boolean {
    const [first, second] = [a, b].map(copy => this.poolOfCopy.get(copy.filter(this.structural.isStateful).join()));
    return first !== undefined && first === second;
  }

  private noteWitness(odd: Int32Array, peers: readonly Int32Array[], { possible, impossible }: Difference): void {
    const at = odd.findIndex(this.structural.isStateful);
    const named = (flow: Difference['possible']): [string, number][] =>
      [...flow].map(([terminal, datum]) => [this.glue.nameOf(terminal), datum]);
    this.witnesses.push({
      instance: odd[at],
      peer: peers[0][at],
      peerCount: peers.length,
      possible: named(possible),
      impossible: named(impossible),
    });
  }

  private differenceUnder({ from, to }: Permutation): Difference | undefined {
    const images = Array.from(from).flatMap((vertex, at) =>
      this.terminalAt.has(vertex) ? [[this.terminalAt.get(vertex)!, this.terminalAt.get(to[at])!] as const] : [],
    );
    return this.glue.differenceUnder(new Map(images));
  }

  /** With `keepsLanes`, ports on one node stay together. */
  private blindGraph(isInterfaceFixed: boolean, keepsLanes: boolean): ColouredGraph {
    const { netlist, isStateful } = this.structural;
    const { terminals, terminalsOf } = this.glue;
    const firstCluster = netlist.instances.length + netlist.nodes.length + terminals.length;
    const clusters = new Numbering<number>();
    const palette = new Numbering<string>();
    const firstNode = firstCluster + terminalsOf.size;
    const nodes = new Numbering<number>();
    for (const { node } of keepsLanes ? terminals : []) nodes.of(node);
    const builder = new GraphBuilder(firstNode + nodes.size);
    for (const [vertex, { instance, port, cluster, node }] of this.terminalAt) {
      if (keepsLanes) builder.addEdge(vertex, firstNode + nodes.of(node));
      builder.addEdge(vertex, firstCluster + clusters.of(cluster));
      if (instance !== undefined)
        builder.addEdge(
          vertex,
          instance,
          behaviourOf(netlist.instances[instance].component, this.budget).portColourings[0][port],
        );
    }
    const colours = Int32Array.from(range(firstNode + nodes.size), vertex => {
      if (vertex >= firstNode) return palette.of('node');
      const terminal = this.terminalAt.get(vertex);
      if (terminal)
        return palette.of(
          terminal.instance === undefined ? `${terminal.direction} ${isInterfaceFixed ? terminal.port : ''}` : 'port',
        );
      return palette.of(
        isStateful(vertex) ? this.colourOf(vertex) : vertex >= firstCluster ? 'cluster' : `unused ${vertex}`,
      );
    });
    return { graph: builder.build(), colours };
  }
}
