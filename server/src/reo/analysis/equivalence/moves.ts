// What an observer of the exported nodes takes for one move: a step, or a step among any number of hidden ones.
import type { Bdd } from '../../../bdd/bdd.js';
import type { SymbolicSystem } from '../symbolic/system.js';

/** Each is a cube: a state, and the flow of the step that leaves it. */
export interface Departure {
  readonly state: Bdd;
  readonly flow: Bdd;
}

export interface Path {
  readonly departures: readonly Departure[];
  readonly end: Bdd;
}

/** A move is one step. Sets of states may read further variables, such as a class, which are passed through. */
export class StrongMoves {
  /** `steps` has its flow spelt in `labels`. */
  constructor(
    protected readonly system: SymbolicSystem,
    protected readonly steps: Bdd,
    protected readonly labels: readonly number[],
  ) {}

  /** The states, each with a flow, that have a move into the targets. */
  into(targets: Bdd): Bdd {
    return this.preimage(this.steps, targets);
  }

  /** The flows of the moves from these states, each with the states that it leads to. */
  from(states: Bdd): Bdd {
    return this.image(this.steps, states);
  }

  /** The steps of a move from the state into the targets, with this flow. There must be such a move. */
  path(state: Bdd, flow: Bdd, targets: Bdd): Path {
    const end = this.image(this.steps.given(flow), state).and(targets).pick(this.system.now);
    return { departures: [{ state, flow }], end };
  }

  protected preimage(relation: Bdd, targets: Bdd): Bdd {
    const { manager, next, toNext } = this.system;
    return relation.andExists(targets.rename(toNext), manager.cube(next));
  }

  protected image(relation: Bdd, states: Bdd): Bdd {
    const { manager, now, toNow } = this.system;
    return relation.andExists(states, manager.cube(now)).rename(toNow);
  }
}

/** A move is any number of hidden steps, none included, with at most one visible step among them. */
export class WeakMoves extends StrongMoves {
  private readonly silence = this.system.manager.cube(
    this.labels,
    this.labels.map(() => false),
  );
  private readonly hiddenSteps = this.steps.given(this.silence);

  override into(targets: Bdd): Bdd {
    const before = this.hiddenAncestors(targets);
    return this.silence.ite(before, this.hiddenAncestors(super.into(before).andNot(this.silence)));
  }

  override from(states: Bdd): Bdd {
    const after = this.hiddenDescendants(states);
    return this.silence.ite(after, this.hiddenDescendants(super.from(after).andNot(this.silence)));
  }

  override path(state: Bdd, flow: Bdd, targets: Bdd): Path {
    if (flow.equals(this.silence)) return this.hiddenPath(state, targets);
    const landings = this.hiddenAncestors(targets);
    const first = this.hiddenPath(state, this.preimage(this.steps.given(flow), landings));
    const visible = super.path(first.end, flow, landings);
    const last = this.hiddenPath(visible.end, targets);
    return { departures: [first, visible, last].flatMap(({ departures }) => departures), end: last.end };
  }

  private hiddenAncestors(states: Bdd): Bdd {
    return this.system.manager.fixedPoint(states, found => found.or(this.preimage(this.hiddenSteps, found)));
  }

  private hiddenDescendants(states: Bdd): Bdd {
    return this.system.manager.fixedPoint(states, found => found.or(this.image(this.hiddenSteps, found)));
  }

  /** A shortest one. */
  private hiddenPath(start: Bdd, targets: Bdd): Path {
    const { manager, now } = this.system;
    const layers = [start];
    for (let seen = start; layers.at(-1)!.and(targets).isFalse; seen = seen.or(layers.at(-1)!)) {
      const fresh = manager.scope(() => this.image(this.hiddenSteps, layers.at(-1)!).andNot(seen));
      if (fresh.isFalse) throw new Error('No hidden steps lead to the states that were to be reached.');
      layers.push(fresh);
    }
    const end = layers.pop()!.and(targets).pick(now);
    const departures: Departure[] = [];
    for (const layer of layers.reverse()) {
      const state = layer.and(this.preimage(this.hiddenSteps, departures.at(-1)?.state ?? end)).pick(now);
      departures.push({ state, flow: this.silence });
    }
    return { departures: departures.reverse(), end };
  }
}
