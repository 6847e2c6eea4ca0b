import type { Bdd } from '../../../bdd/bdd.js';
import { spelling } from '../../../bdd/integers.js';
import { Renaming, type Manager } from '../../../bdd/manager.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import { areEqual } from '../symbolic/unit.js';

/** A path of positions. With `loopStart`, the last is followed by that one. */
export interface Trail {
  readonly positions: readonly Bdd[];
  readonly loopStart?: number;
}

/** A part of the graph: the positions that are at these vertices and meet the condition. */
export interface Region {
  readonly vertices: Bdd;
  readonly condition: Bdd;
  /** Relates a vertex to the next, by any position that meets the condition. */
  readonly relation: Bdd;
}

/** Each variable of `now` says that some formula holds here, and its partner in `next` that it holds one step later. */
export interface Tableau {
  readonly now: readonly number[];
  readonly next: readonly number[];
  /** Gives each variable of `now` its value at a position. */
  readonly meaning: Bdd;
}

/**
 * The runs of a system, in which a deadlock repeats for ever in silence. A vertex is a state with the tableau's `now`.
 * A position adds the variables of a step that leaves it, and the tableau's `next`. Fixed points range over vertices,
 * whose diagrams do not grow with what a claim reads of the steps.
 */
export class RunGraph {
  readonly manager: Manager;
  readonly whole: Region;
  /** Those of a vertex and of the next. */
  readonly vertexVariables: readonly number[];
  private readonly valid: Bdd;
  private readonly variables: number[];
  private readonly toNext: Renaming;
  private readonly toNow: Renaming;
  private readonly cubes: Record<'vertex' | 'nextVertex' | 'step' | 'beyondVertex' | 'nextState' | 'source', Bdd>;

  /** The graph of a system alone. It outlives any scope. */
  static of(system: SymbolicSystem): RunGraph {
    const { manager, reachable, stepVariables, now, next } = system;
    const steps = manager.scope(() =>
      system.steps.or(
        manager.all([reachable, system.deadlocks(), spelling(manager, stepVariables, 0), areEqual(manager, now, next)]),
      ),
    );
    const graph = new RunGraph(system, steps, { now: [], next: [], meaning: manager.true });
    for (const own of [steps, graph.valid, graph.whole.relation, ...Object.values(graph.cubes)]) own.keep();
    return graph;
  }

  private constructor(
    readonly system: SymbolicSystem,
    private readonly steps: Bdd,
    tableau: Tableau,
  ) {
    const { manager, stepVariables } = system;
    const [now, next] = [
      [...system.now, ...tableau.now],
      [...system.next, ...tableau.next],
    ];
    this.manager = manager;
    this.vertexVariables = [...now, ...next];
    this.variables = [...now, ...stepVariables, ...tableau.next];
    [this.toNext, this.toNow] = [new Renaming(now, next), new Renaming(next, now)];
    this.cubes = {
      vertex: manager.cube(now),
      nextVertex: manager.cube(next),
      step: manager.cube(stepVariables),
      beyondVertex: manager.cube([...stepVariables, ...tableau.next]),
      nextState: manager.cube(system.next),
      source: manager.cube([...now, ...stepVariables]),
    };
    this.valid = steps.exists(this.cubes.nextState);
    this.whole = { vertices: system.reachable, condition: manager.true, relation: steps.exists(this.cubes.step) };
  }

  with(tableau: Tableau): RunGraph {
    return new RunGraph(this.system, this.steps.and(tableau.meaning), tableau);
  }

  asNext(vertices: Bdd): Bdd {
    return vertices.rename(this.toNext);
  }

  /** Whether the set says nothing of the step. */
  isOfVertices(set: Bdd): boolean {
    return this.manager.scope(() => set.exists(this.cubes.beyondVertex).equals(set));
  }

  /** What is left of a region where the positions must be in `way`. */
  within(way: Bdd, region: Region = this.whole): Region {
    if (this.isOfVertices(way)) return { ...region, vertices: region.vertices.and(way) };
    const condition = region.condition.and(way);
    return { vertices: region.vertices, condition, relation: this.steps.andExists(condition, this.cubes.step) };
  }

  /** The vertices of reachable states that have a position in the set. */
  sourcesOf(set: Bdd): Bdd {
    return this.manager.scope(() => this.whole.vertices.and(set).andExists(this.valid, this.cubes.beyondVertex));
  }

  targetsOf(set: Bdd): Bdd {
    return this.manager.scope(() => this.steps.andExists(set, this.cubes.source).rename(this.toNow));
  }

  /** The positions whose step can lead to one of the vertices. */
  into(vertices: Bdd): Bdd {
    return this.manager.scope(() => this.steps.andExists(vertices.rename(this.toNext), this.cubes.nextState));
  }

  /** The vertices of the region that it lets step to one of these. */
  before(vertices: Bdd, region: Region): Bdd {
    return this.manager.scope(() =>
      region.vertices.and(region.relation.andExists(vertices.rename(this.toNext), this.cubes.nextVertex)),
    );
  }

  /** Where the region lets these vertices step to, inside it or not. */
  after(vertices: Bdd, region: Region): Bdd {
    return this.manager.scope(() =>
      region.relation.andExists(vertices.and(region.vertices), this.cubes.vertex).rename(this.toNow),
    );
  }

  /** The vertices with a path through the region to one of these. */
  reaching(goal: Bdd, region: Region): Bdd {
    return this.manager.fixedPoint(goal, found => found.or(this.before(found, region)));
  }

  reachedFrom(starts: Bdd, region: Region): Bdd {
    return this.manager.fixedPoint(starts, found => found.or(this.after(found, region)));
  }

  hasPosition(set: Bdd): boolean {
    return this.manager.scope(() => !this.sourcesOf(set).isFalse);
  }

  /** One position of the set. */
  pick(set: Bdd): Bdd {
    return this.manager.scope(() => this.whole.vertices.and(set).and(this.valid).pick(this.variables));
  }

  /** A position of the region at one of the vertices, whose step can lead to the given position. */
  pickBefore(position: Bdd, vertices: Bdd, region: Region): Bdd {
    return this.manager.scope(() =>
      this.pick(
        this.into(position.exists(this.cubes.beyondVertex)).and(vertices).and(region.vertices).and(region.condition),
      ),
    );
  }

  /** A shortest path of positions from one of `starts` through the region into `goal`. */
  path(starts: Bdd, region: Region, goal: Bdd): Bdd[] | undefined {
    return this.manager.scope(() => {
      if (this.hasPosition(starts.and(goal))) return [this.pick(starts.and(goal))];
      const ends = this.sourcesOf(goal);
      const first = this.targetsOf(starts.and(region.vertices).and(region.condition));
      const { layers } = this.manager.iterate({ layers: [first], seen: first }, ({ layers, seen }) => {
        const last = layers.at(-1)!;
        if (last.isFalse || !last.and(ends).isFalse) return undefined;
        const layer = this.after(last, region).andNot(seen);
        return { layers: [...layers, layer], seen: seen.or(layer) };
      });
      if (layers.at(-1)!.isFalse) return undefined;
      const path = [this.pick(layers.at(-1)!.and(goal))];
      for (const layer of [starts, ...layers.slice(0, -1)].reverse())
        path.push(this.pickBefore(path.at(-1)!, layer, region));
      return path.reverse();
    });
  }
}
