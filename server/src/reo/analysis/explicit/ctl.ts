import { getOrAdd } from '../../../core/collections.js';
import type { ProposedRun } from '../verification/confirm.js';
import type { Formula } from '../verification/formula.js';
import type { Atoms } from './atoms.js';
import { ANY_CYCLE, fairCore } from './fair-core.js';
import { leadingTo, pathOver, sourcesOf, type Members } from './graph-search.js';
import { GraphWalk } from './graph-walk.js';
import type { OrbitGraph } from './orbit-graph.js';

/** If the refutation, which has no A, holds in some initial state: a run that shows as much of it as one run can. */
export function ctlWitness(refutation: Formula, atoms: Atoms, orbits: OrbitGraph): (() => ProposedRun) | undefined {
  const checker = new Checker(atoms, orbits);
  const holds = checker.where(refutation);
  const first = pathOver(
    orbits,
    orbits.space.initialStates().keys(),
    () => false,
    edge => holds[edge] === 1,
    orbits.space.budget,
  );
  if (!first) return undefined;
  return () => {
    const walk = new GraphWalk(orbits, orbits, first.start);
    checker.show(refutation, first.edges[0], walk);
    return walk.proposal();
  };
}

/** Its sets hold edges, since flow belongs to the step that leaves a state. */
class Checker {
  private readonly known = new Map<Formula, Members>();
  private readonly cores = new Map<Members, Members>();
  private readonly sources: Int32Array;
  private readonly all: Members;
  private fair?: Members;

  constructor(
    private readonly atoms: Atoms,
    private readonly orbits: OrbitGraph,
  ) {
    this.sources = sourcesOf(orbits);
    this.all = new Uint8Array(this.sources.length).fill(1);
  }

  where(formula: Formula): Members {
    const { orbits, all } = this;
    return getOrAdd(this.known, formula, () => {
      orbits.space.budget.tick(all.length >> 3);
      const atom = this.atoms.numberOf(formula);
      if (atom !== undefined) return all.map((_, edge) => Number(orbits.letters[orbits.letterNumbers[edge]][atom]));
      const parts = formula.operands.map(operand => this.where(operand));
      const [first, second] = parts;
      switch (formula.kind) {
        case 'not':
          return first.map(isIn => 1 - isIn);
        case 'and':
          return parts.reduce(both);
        case 'or':
          return parts.reduce((a, b) => a.map((isIn, edge) => isIn | b[edge]));
        case 'X': {
          const isSource = this.statesOf(this.fairAmong(first));
          return all.map((_, edge) => isSource[orbits.targets[edge]]);
        }
        case 'G':
          return this.forever(first);
        case 'U':
          return leadingTo(orbits, first, this.fairAmong(second), orbits.space.budget);
        default: {
          const isSource = this.statesOf(first);
          return all.map((_, edge) => isSource[this.sources[edge]]);
        }
      }
    });
  }

  /** The formula holds at the edge, which leaves the vertex where the walk is. */
  show(formula: Formula, edge: number, walk: GraphWalk): void {
    const [first, second] = formula.operands;
    const kind = this.atoms.numberOf(formula) === undefined ? formula.kind : 'atom';
    const isShown = (part: Formula): boolean =>
      this.atoms.numberOf(part) === undefined && part.kind !== 'not' && this.where(part)[edge] === 1;
    const part = kind === 'and' || kind === 'or' ? formula.operands.find(isShown) : undefined;
    if (part) return this.show(part, edge, walk);
    if (kind === 'G') return this.loop(this.where(first), edge, walk);
    if (kind === 'U')
      return this.show(second, this.approach(this.where(first), this.fairAmong(this.where(second)), edge, walk), walk);
    if (kind === 'X') walk.follow([edge]);
    if (kind === 'X' || kind === 'E') {
      const goal = kind === 'X' ? this.fairAmong(this.where(first)) : this.where(first);
      return this.show(first, goal.indexOf(1, this.orbits.offsets[walk.vertex]), walk);
    }
    if (this.orbits.threads.count > 0 && this.fairAmong(this.all)[edge]) this.loop(this.all, edge, walk);
    else if (this.orbits.observer.readsStep) walk.follow([edge]);
  }

  private loop(way: Members, edge: number, walk: GraphWalk): void {
    const core = this.coreOf(way);
    walk.follow([this.approach(way, core, edge, walk)]);
    walk.loopIn(core, ANY_CYCLE);
  }

  /** Walks from the edge along the way, and stops before the first edge of the goal, which it gives. */
  private approach(way: Members, goal: Members, edge: number, walk: GraphWalk): number {
    const { orbits } = this;
    if (goal[edge]) return edge;
    // Where flow is not read, any edge from the same state serves as well, so the shortest way may start with another.
    if (orbits.observer.readsStep) walk.follow([edge]);
    const { edges } = pathOver(
      orbits,
      [walk.vertex],
      own => way[own] === 1,
      own => goal[own] === 1,
      orbits.space.budget,
    )!;
    walk.follow(edges.slice(0, -1));
    return edges.at(-1)!;
  }

  private forever(way: Members): Members {
    return leadingTo(this.orbits, way, this.coreOf(way), this.orbits.space.budget);
  }

  private coreOf(way: Members): Members {
    return getOrAdd(this.cores, way, () => fairCore(this.orbits, this.orbits, way, ANY_CYCLE));
  }

  private fairAmong(edges: Members): Members {
    return this.orbits.threads.count === 0 ? edges : both(edges, (this.fair ??= this.forever(this.all)));
  }

  private statesOf(edges: Members): Members {
    const states = new Uint8Array(this.orbits.offsets.length);
    edges.forEach((isIn, edge) => (states[this.sources[edge]] |= isIn));
    return states;
  }
}

function both(a: Members, b: Members): Members {
  return a.map((isIn, edge) => isIn & b[edge]);
}
