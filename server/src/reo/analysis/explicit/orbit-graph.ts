import { OutOfBudget } from '../../../core/budget.js';
import { Numbering } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import type { Evaluation } from '../rules/evaluate.js';
import type { Term } from '../values/terms.js';
import { ConcurrentSteps, type StepSet } from './concurrent-steps.js';
import type { Observer } from './observer.js';
import type { OrbitSpace } from './orbit-space.js';
import type { Step } from './step.js';
import type { Threads } from './threads.js';

/** The edges that leave vertex v are numbered from offsets[v] up to offsets[v + 1]. */
export interface Graph {
  readonly offsets: readonly number[];
  readonly targets: readonly number[];
  /** The edge of the orbit graph that an edge stands for. */
  stepOf(edge: number): number;
  /** The vertex of the orbit graph that a vertex stands for. */
  stateOf(vertex: number): number;
}

export interface GraphPlan {
  /** The conditions that the formula is made of. */
  readonly atoms: readonly Term[];
  /** A step that it refuses is taken only alone. */
  readonly mayCombine: (step: Step) => boolean;
}

/** The quotient with its edges. An edge is a position of a run: a state, and the step that leaves it. */
export class OrbitGraph implements Graph {
  readonly offsets = [0];
  readonly targets: number[] = [];
  /** By edge. A letter has '1' or '0' for each atom. */
  readonly letterNumbers: number[] = [];
  readonly letters: string[] = [];
  readonly arcNumbers: number[] = [];
  /** By edge. A deadlock repeats, with no step. */
  readonly stepSets: (StepSet | undefined)[] = [];
  /** By edge, the data at the firing nodes that are observed. */
  readonly flows = new Map<number, ReadonlyMap<number, number>>();
  private readonly atoms: readonly Evaluation[];
  private readonly numbering = new Numbering<string>();
  private readonly concurrent: ConcurrentSteps;

  constructor(
    readonly space: OrbitSpace,
    readonly observer: Observer,
    readonly threads: Threads,
    private readonly plan: GraphPlan,
  ) {
    this.atoms = plan.atoms.map(atom => observer.evaluationOf(atom));
    this.concurrent = new ConcurrentSteps(space);
  }

  stepOf(edge: number): number {
    return edge;
  }

  stateOf(vertex: number): number {
    return vertex;
  }

  /** Pauses after each state. */
  *build(): Generator<void, void> {
    this.space.initialStates();
    for (let state = 0; state < this.space.size; state++) {
      this.addEdgesOf(state);
      if (this.targets.length > LIMITS.edges)
        throw new OutOfBudget(`the limit of ${formatCount(LIMITS.edges)} steps between orbits was reached`);
      yield;
    }
  }

  private addEdgesOf(state: number): void {
    const { space, observer, threads } = this;
    space.enter(state);
    observer.observeState(space.steps.length === 0);
    const ownLetter = observer.readsStep ? undefined : this.letterNow();
    const known = new Map<number, number[]>();
    const add = (set: StepSet | undefined): void =>
      observer.observeStep(set, flow => {
        const target = space.numberOf(space.next);
        if (threads.count > 0) threads.follow();
        const [letter, arcs] = [
          ownLetter ?? this.letterNow(),
          threads.count > 0 ? threads.arcsBetween(state, target) : 0,
        ];
        const alike = known.get(target) ?? [];
        if (alike.some(edge => this.letterNumbers[edge] === letter && this.arcNumbers[edge] === arcs)) return;
        known.set(target, [...alike, this.targets.length]);
        if (flow.size > 0) this.flows.set(this.targets.length, flow);
        this.targets.push(target);
        this.letterNumbers.push(letter);
        this.arcNumbers.push(arcs);
        this.stepSets.push(set);
      });
    if (space.steps.length === 0) add(undefined);
    else this.concurrent.forEach(add, this.plan.mayCombine);
    this.offsets.push(this.targets.length);
  }

  private letterNow(): number {
    let letter = '';
    for (const atom of this.atoms) letter += atom(this.space.cells) === 0 ? '0' : '1';
    const number = this.numbering.of(letter);
    this.letters[number] = letter;
    return number;
  }
}
