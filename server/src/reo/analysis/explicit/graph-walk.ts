import { range } from '../../../core/collections.js';
import type { ProposedRun } from '../verification/confirm.js';
import { stepsIn } from './concurrent-steps.js';
import type { Acceptance } from './fair-core.js';
import { pathOver, type Members } from './graph-search.js';
import type { Graph, OrbitGraph } from './orbit-graph.js';
import { ANSWERED } from './threads.js';
import { Walk } from './walk.js';

/** An edge, and two twins that change roles just before it. */
interface Hop {
  readonly edge: number;
  readonly swap?: readonly [Int32Array, Int32Array];
}

/** A real run along the edges of a graph over the orbits, which can end in a loop that is fair to every real copy. */
export class GraphWalk {
  private readonly walk: Walk;
  private readonly hops: Hop[] = [];
  /** By real constraint. */
  private readonly isAnswered: Uint8Array;
  private loopStart?: number;

  constructor(
    private readonly graph: Graph,
    private readonly orbits: OrbitGraph,
    public vertex: number,
  ) {
    this.walk = new Walk(orbits.space, graph.stateOf(vertex), [...orbits.observer.flows.keys()]);
    this.isAnswered = new Uint8Array(orbits.threads.count);
  }

  proposal(): ProposedRun {
    return this.walk.proposal(this.loopStart);
  }

  follow(edges: readonly number[]): void {
    for (const edge of edges) this.take({ edge });
  }

  /** The walk must be at a vertex of the core. A round may bring the copies back permuted, and is then repeated. */
  loopIn(core: Members, acceptance: Acceptance): void {
    const { graph, walk, hops } = this;
    const [home, loopStart] = [this.vertex, hops.length];
    const goTo = (isGoal: (edge: number) => boolean): void => {
      const isIn = (edge: number): boolean => core[edge] === 1;
      this.follow(
        pathOver(graph, [this.vertex], isIn, edge => isIn(edge) && isGoal(edge), this.orbits.space.budget)!.edges,
      );
    };
    this.isAnswered.fill(0);
    for (let bit = 1; bit <= acceptance.all; bit *= 2)
      if (!hops.slice(loopStart).some(({ edge }) => acceptance.of(edge) & bit))
        goTo(edge => (acceptance.of(edge) & bit) !== 0);
    const hopeless = new Set<number>();
    for (const constraint of range(this.isAnswered.length))
      if (!this.isAnswered[constraint]) this.answer(constraint, core, hopeless);
    if (hops.length === loopStart || this.vertex !== home) goTo(edge => graph.targets[edge] === home);
    const round = hops.slice(loopStart);
    while (!walk.isBackAt(loopStart)) for (const hop of round) this.take(hop);
    this.loopStart = loopStart;
  }

  /** Follows one real constraint to an answer. If its thread has none, it has no request in the core either. */
  private answer(real: number, core: Members, hopeless: Set<number>): void {
    const { threads, space } = this.orbits;
    const leadersAt = (vertex: number): Int32Array => threads.leadersIn(this.graph.stateOf(vertex));
    const standIn = (): number =>
      range(threads.count).find(own => threads.imageOf(own, this.walk.realPoints) === real)!;
    const path = this.threadFrom(leadersAt(this.vertex)[standIn()], core, hopeless);
    for (const [at, { edge, to }] of path.entries()) {
      const own = standIn();
      const [before, after] = [leadersAt(this.vertex), leadersAt(this.graph.targets[edge])];
      this.study(edge);
      const fits = (other: number): boolean =>
        before[other] === before[own] &&
        after[threads.images[other]] === to &&
        (at + 1 < path.length || (threads.events[other] & ANSWERED) !== 0);
      const copyOf = (constraint: number): Int32Array =>
        space.twins.copies[space.twins.placeOf(threads.fairness.anchors[constraint]!.point)!.copy];
      this.take({ edge, swap: fits(own) ? undefined : [copyOf(own), copyOf(range(threads.count).find(fits)!)] });
    }
  }

  /** The edges of a shortest way to an answer, each with the thread's constraint after it. */
  private threadFrom(first: number, core: Members, hopeless: Set<number>): { edge: number; to: number }[] {
    const { graph } = this;
    const { threads, arcNumbers, space } = this.orbits;
    type Trail = { edge: number; to: number; before?: Trail };
    const start = this.vertex * threads.count + first;
    const trails = new Map<number, Trail | undefined>(hopeless.has(start) ? [] : [[start, undefined]]);
    for (const [place, before] of trails) {
      const vertex = Math.floor(place / threads.count);
      for (let edge = graph.offsets[vertex]; edge < graph.offsets[vertex + 1]; edge++) {
        const arcs = threads.arcs[arcNumbers[graph.stepOf(edge)]];
        space.budget.tick();
        for (let at = 0; core[edge] && at < arcs.length; at += 3) {
          if (arcs[at] !== place % threads.count) continue;
          const trail: Trail = { edge, to: arcs[at + 1], before };
          const reached = graph.targets[edge] * threads.count + trail.to;
          if (!trails.has(reached)) trails.set(reached, trail);
          if (!(arcs[at + 2] & ANSWERED)) continue;
          const path: Trail[] = [];
          for (let own: Trail | undefined = trail; own; own = own.before) path.push(own);
          return path.reverse();
        }
      }
    }
    for (const place of trails.keys()) hopeless.add(place);
    return [];
  }

  private take(hop: Hop): void {
    const { graph, orbits, walk } = this;
    const { threads } = orbits;
    if (hop.swap) walk.swapTwins(...hop.swap);
    if (threads.count > 0) this.study(hop.edge);
    threads.events.forEach(
      (events, own) => events & ANSWERED && (this.isAnswered[threads.imageOf(own, walk.realPoints)] = 1),
    );
    walk.take(stepsIn(orbits.stepSets[graph.stepOf(hop.edge)]), orbits.flows.get(graph.stepOf(hop.edge)));
    this.hops.push(hop);
    this.vertex = graph.targets[hop.edge];
  }

  /** Works out again what an edge from the present vertex does to each constraint. */
  private study(edge: number): void {
    const { space, observer, threads, stepSets, flows } = this.orbits;
    const [set, wanted] = [stepSets[this.graph.stepOf(edge)], flows.get(this.graph.stepOf(edge))];
    space.enter(this.graph.stateOf(this.vertex));
    observer.observeState(set === undefined);
    for (const step of stepsIn(set)) step.apply(space.cells, space.next);
    observer.observeStep(set, flow => {
      if ([...flow].some(([node, datum]) => wanted!.get(node) !== datum)) return;
      space.numberOf(space.next);
      threads.follow();
    });
  }
}
