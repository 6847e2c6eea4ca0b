// On its own, a block with slots would take any request at any time, and most of its states would be ones that the
// circuit never gives it. This finds which moves can occur for any number of copies, by view abstraction (Abdulla,
// Haziza and Holík): a view is a state of the instances outside the pools, with the states of two copies.
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, range } from '../../../core/collections.js';
import { ANY_DATUM, SILENT, type Automaton, type Move } from '../automaton.js';
import type { BlockMove } from './block-moves.js';
import { Assembler, isBroadcast, portsOf, type Attachment, type PoolMember } from '../states/assembly.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';

export interface Block {
  readonly initial: readonly number[];
  movesFrom(state: number): readonly BlockMove[];
}

/** A port of the pool, and the port of the rest on the other side of its node. */
interface Link {
  readonly port: number;
  readonly partner: number;
  /** Whether the pool's port fires only if its partner does, and the other way round. */
  readonly needsPartner: boolean;
  readonly isNeeded: boolean;
  readonly isBroadcast: boolean;
}

/** What the copies can do while the rest makes one move, or stays. */
interface Occasion {
  readonly move: Move;
  /** The ports at which some copy must take part. */
  readonly demands: readonly number[];
  /** By state. A copy that stays has no move. */
  readonly options: Map<number, readonly (BlockMove | undefined)[]>;
}

/** At least the moves that some run makes. Only the instances of the `context` are taken to restrain the pool. */
export function possibleMoves(
  pool: PoolMember,
  block: Block,
  context: readonly number[],
  builder: QuotientBuilder,
): Set<BlockMove> {
  const { netlist, budget } = builder;
  const pooled = new Set(pool.copies.flat());
  const outside = context.filter(instance => !pooled.has(instance));
  const assembly = new Assembler(netlist).block(outside, []);
  const known = new Set([...outside, ...pooled]);
  const ofOtherPools = range(netlist.instances.length).flatMap(own => (known.has(own) ? [] : portsOf(netlist, own)));
  const at = (ports: readonly Attachment[], node: number, direction: string): number =>
    ports.findIndex(port => port.node === node && port.direction === direction);
  const links = pool.ports.flatMap((own, port): Link[] => {
    const opposite = own.direction === 'sink' ? 'source' : 'sink';
    const partner = at(assembly.ports, own.node, opposite);
    const link = {
      port,
      partner,
      needsPartner: at([...pool.ports, ...ofOtherPools], own.node, opposite) < 0,
      isNeeded: isBroadcast(netlist, own) || at([...assembly.ports, ...ofOtherPools], own.node, own.direction) < 0,
      isBroadcast: isBroadcast(netlist, own),
    };
    return partner < 0 ? [] : [link];
  });
  return new Views(block, builder.network(assembly), assembly.ports.length, links, budget).moves;
}

class Views {
  readonly moves = new Set<BlockMove>();
  /** By state of the rest, then by state of a copy: the states that another copy can be in. */
  private readonly partners = new Map<number, Map<number, Set<number>>>();
  private readonly occasions = new Map<number, Occasion[]>();
  /** The states of the rest that have gained a view, which may be the one that a step was waiting for. */
  private readonly pending = new Set<number>();

  constructor(
    private readonly block: Block,
    private readonly rest: Automaton,
    private readonly portCount: number,
    private readonly links: readonly Link[],
    private readonly budget: Budget,
  ) {
    for (const state of rest.initialStates(budget))
      for (const a of block.initial) for (const b of block.initial) this.add(state, a, b);
    for (const state of this.pending) {
      this.pending.delete(state);
      for (const [a, others] of this.partners.get(state)!)
        for (const b of others)
          if (a <= b) for (const occasion of this.occasionsIn(state)) this.step(state, a, b, occasion);
    }
  }

  private add(state: number, a: number, b: number): void {
    const partners = getOrAdd(this.partners, state, () => new Map<number, Set<number>>());
    if (partners.get(a)?.has(b)) return;
    getOrAdd(partners, a, () => new Set<number>()).add(b);
    getOrAdd(partners, b, () => new Set<number>()).add(a);
    this.pending.add(state);
  }

  private step(state: number, a: number, b: number, occasion: Occasion): void {
    const partners = this.partners.get(state)!;
    const thirds = occasion.demands.length > 0 ? [...partners.get(a)!].filter(own => partners.get(b)!.has(own)) : [];
    const leftToThem = occasion.demands.filter(
      port => !thirds.some(third => this.optionsOf(third, occasion).some(move => move?.claims.includes(port))),
    );
    const [firsts, seconds] = [this.optionsOf(a, occasion), this.optionsOf(b, occasion)];
    this.budget.tick(1 + (thirds.length >> 2) + firsts.length * seconds.length);
    for (const first of firsts) {
      for (const second of seconds) {
        const claims = [...(first?.claims ?? []), ...(second?.claims ?? [])];
        const agree = (first?.broadcast ?? '') === (second?.broadcast ?? '');
        if (!agree || new Set(claims).size < claims.length || leftToThem.some(port => !claims.includes(port))) continue;
        for (const move of [first, second]) if (move) this.moves.add(move);
        this.add(occasion.move.next, first?.next ?? a, second?.next ?? b);
      }
    }
  }

  private occasionsIn(state: number): readonly Occasion[] {
    return getOrAdd(this.occasions, state, () => {
      const staying = { flow: range(this.portCount).map(() => SILENT), next: state };
      return [staying, ...this.rest.movesFrom(state, this.budget)].map(move => ({
        move,
        demands: this.links
          .filter(link => link.isNeeded && !link.isBroadcast && move.flow[link.partner] !== SILENT)
          .map(({ port }) => port),
        options: new Map(),
      }));
    });
  }

  private optionsOf(state: number, { move, options }: Occasion): readonly (BlockMove | undefined)[] {
    const fits = (own: BlockMove | undefined): boolean =>
      this.links.every(({ port, partner, needsPartner, isBroadcast }) => {
        const [mine, theirs] = [own?.flow[port] ?? SILENT, move.flow[partner]];
        if (mine === SILENT) return theirs === SILENT || !isBroadcast;
        if (theirs === SILENT) return !needsPartner;
        return mine === theirs || mine === ANY_DATUM || theirs === ANY_DATUM;
      });
    return getOrAdd(options, state, () => [undefined, ...this.block.movesFrom(state)].filter(fits));
  }
}
