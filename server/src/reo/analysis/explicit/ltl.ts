import { OutOfBudget } from '../../../core/budget.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import type { ProposedRun } from '../verification/confirm.js';
import type { Formula } from '../verification/formula.js';
import type { Atoms } from './atoms.js';
import { fairCore } from './fair-core.js';
import { pathOver } from './graph-search.js';
import { GraphWalk } from './graph-walk.js';
import type { Graph, OrbitGraph } from './orbit-graph.js';
import { Tableau } from './tableau.js';

/** A fair run on which the formula fails, if there is one. */
export function ltlCounterexample(formula: Formula, atoms: Atoms, orbits: OrbitGraph): (() => ProposedRun) | undefined {
  const { budget } = orbits.space;
  const tableau = new Tableau(formula, atoms, budget);
  const product = new Product(orbits, tableau);
  const all = tableau.allEventualities;
  const acceptance = { all, of: (edge: number): number => all & ~product.postponed[edge] };
  const core = fairCore(product, orbits, new Uint8Array(product.targets.length).fill(1), acceptance);
  if (!core.includes(1)) return undefined;
  return () => {
    const { start, edges } = pathOver(
      product,
      product.starts,
      () => true,
      edge => core[edge] === 1,
      budget,
    )!;
    const walk = new GraphWalk(product, orbits, start);
    walk.follow(edges.slice(0, -1));
    walk.loopIn(core, acceptance);
    return walk.proposal();
  };
}

/** The reachable pairs of an orbit and a state of the tableau. */
class Product implements Graph {
  readonly starts: readonly number[];
  readonly offsets = [0];
  readonly targets: number[] = [];
  readonly postponed: number[] = [];
  private readonly steps: number[] = [];
  private readonly states: number[] = [];
  private readonly tableauStates: number[] = [];
  /** By state of the tableau, then by orbit: the vertex plus one. */
  private readonly vertices: Int32Array[] = [];

  constructor(
    private readonly orbits: OrbitGraph,
    tableau: Tableau,
  ) {
    const { space, offsets, letters, letterNumbers } = orbits;
    this.starts = [...space.initialStates().keys()].map(state => this.vertexOf(state, 0));
    for (let vertex = 0; vertex < this.states.length; vertex++) {
      const state = this.states[vertex];
      space.budget.tick(offsets[state + 1] - offsets[state]);
      for (let step = offsets[state]; step < offsets[state + 1]; step++) {
        for (const { next, postponed } of tableau.movesOf(this.tableauStates[vertex], letters[letterNumbers[step]])) {
          this.targets.push(this.vertexOf(orbits.targets[step], next));
          this.postponed.push(postponed);
          this.steps.push(step);
        }
      }
      if (this.targets.length > 2 * LIMITS.edges)
        throw new OutOfBudget(`the limit of ${formatCount(2 * LIMITS.edges)} steps with the formula was reached`);
      this.offsets.push(this.targets.length);
    }
  }

  stepOf(edge: number): number {
    return this.steps[edge];
  }

  stateOf(vertex: number): number {
    return this.states[vertex];
  }

  private vertexOf(state: number, tableauState: number): number {
    const own = (this.vertices[tableauState] ??= new Int32Array(this.orbits.space.size));
    if (own[state] === 0) {
      own[state] = this.states.push(state);
      this.tableauStates.push(tableauState);
    }
    return own[state] - 1;
  }
}
