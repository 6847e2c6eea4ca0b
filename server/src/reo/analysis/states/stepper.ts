import { attempt, type Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { SILENT, type Move } from '../automaton.js';
import type { ModuleAutomaton } from '../module/module-automaton.js';
import type { ConcreteState } from '../symbolic/unit.js';
import type { Groups } from '../symmetry/detect.js';
import type { CircuitSymmetry } from '../symmetry/find.js';
import { plugsOf } from './assembly.js';
import type { QuotientBuilder } from './quotient-builder.js';
import { anonymousOrbits, orbitsWithIds, type StateOrbits } from './state-orbits.js';
import { StepSearch, type FoundStep, type Plug } from './step-search.js';
import { byInstance, type TwinPair } from './twins.js';

export interface ConcreteStep extends FoundStep {
  /** A datum, SILENT or ANY_DATUM for each exported node. */
  readonly label: readonly number[];
  readonly next: ConcreteState;
}

const WORK_PER_STATE = 400_000;
const WORK_FOR_INITIAL_STATES = 1_000_000;

/**
 * Lists states and steps of the unreduced circuit, as far as a fixed share of work allows. With a symmetry it may skip
 * those that the group maps to one that it does list.
 */
export class Stepper {
  private readonly automata: readonly ModuleAutomaton[];
  private readonly plugs: readonly (readonly Plug[])[];
  private readonly orbits: StateOrbits;
  private search?: StepSearch;

  constructor(
    private readonly builder: QuotientBuilder,
    symmetry?: Groups & Pick<CircuitSymmetry, 'ids'>,
  ) {
    const { netlist, budget } = builder;
    this.automata = netlist.instances.map((_, instance) => builder.automatonOf(instance));
    this.plugs = plugsOf(netlist);
    this.orbits = symmetry?.ids
      ? orbitsWithIds(symmetry.ids, this.automata, budget)
      : anonymousOrbits(symmetry, budget);
  }

  /** Equal for the states of one orbit, and for no others. */
  orbitKey(state: ConcreteState): string {
    return this.orbits.keyOf(state);
  }

  orbitSize(state: ConcreteState): bigint {
    return this.orbits.sizeOf(state);
  }

  /** One of each orbit, and no more than `most`. */
  initialStates(most: number): { states: ConcreteState[]; isComplete: boolean } {
    const found = new Map<string, ConcreteState>();
    const isComplete = this.finishes(WORK_FOR_INITIAL_STATES, budget => {
      const options = this.automata.map(automaton => automaton.initialStates(budget));
      if (options.some(own => own.length === 0)) return true;
      const first = options.map(own => own[0]);
      found.set(this.orbitKey(first), first);
      for (const state of found.values()) {
        const twins = this.twinsIn(state);
        for (const instance of range(state.length).filter(own => !twins.has(own))) {
          for (const option of options[instance].filter(own => own !== state[instance])) {
            budget.tick(this.workPerStep);
            const other = state.with(instance, option);
            const key = this.orbitKey(other);
            if (found.has(key)) continue;
            if (found.size === most) return false;
            found.set(key, other);
          }
        }
      }
      return true;
    });
    return { states: [...found.values()], isComplete };
  }

  /**
   * Visits steps until `visit` returns true: the connected ones, then pairs of them, and so on. A step may come twice.
   * Tells whether there are no others.
   */
  visitSteps(state: ConcreteState, visit: (step: ConcreteStep) => boolean): boolean {
    const { netlist } = this.builder;
    const search = this.search ?? new StepSearch(this.plugs, netlist.nodes.length);
    // A search that runs out of work is left in the middle of a step, and cannot be used again.
    this.search = undefined;
    return this.finishes(WORK_PER_STATE, budget => {
      const isSpare = this.spareTest(state, search, budget);
      const isCovered = state.map(() => false);
      const known: (readonly Move[] | undefined)[] = [];
      const movesOf = (instance: number): readonly Move[] =>
        isCovered[instance] || isSpare(instance)
          ? []
          : (known[instance] ??= this.automata[instance].movesFrom(state[instance], budget));
      let [count, isStopped] = [0, false];
      const addParts = (parts: number): boolean => {
        if (parts === 0) {
          budget.tick(this.workPerStep);
          count++;
          return visit(concreteStep(this.builder, state, search.current()));
        }
        budget.tick(state.length >> 3);
        const seeds: number[] = [];
        const isDone = state.some((_, instance) => {
          if (search.moves[instance] || movesOf(instance).length === 0) return false;
          if (search.runFrom(instance, movesOf, budget, () => addParts(parts - 1))) return true;
          isCovered[instance] = true;
          seeds.push(instance);
          return false;
        });
        for (const seed of seeds) isCovered[seed] = false;
        return isDone;
      };
      for (let parts = 1; !isStopped && (parts === 1 || count > 0); parts++) {
        count = 0;
        isStopped = addParts(parts);
      }
      this.search = search;
      return !isStopped;
    });
  }

  private get workPerStep(): number {
    return 8 + ((this.automata.length + this.orbits.cost) >> 1);
  }

  /** An instance is spare while neither its copy nor an earlier twin has a part in the step: the twin can stand in. */
  private spareTest(state: ConcreteState, search: StepSearch, budget: Budget): (instance: number) => boolean {
    const twins = this.twinsIn(state);
    const fires = (node: number): boolean => (search.data[node] ?? SILENT) !== SILENT;
    const isIdle = (copy: Int32Array): boolean => {
      budget.tick(copy.length / 32);
      for (const vertex of copy)
        if (vertex < state.length ? search.moves[vertex] : fires(vertex - state.length)) return false;
      return true;
    };
    return instance =>
      (twins.get(instance)?.some(pair => pair.every(isIdle)) ?? false) &&
      !this.plugs[instance].some(({ node, role }) => role === 'reads with all' && fires(node));
  }

  private twinsIn(state: ConcreteState): Map<number, TwinPair[]> {
    return byInstance(this.orbits.twinPairsIn(state), state.length);
  }

  private finishes(work: number, list: (budget: Budget) => boolean): boolean {
    const outcome = attempt(() => list(this.builder.budget.withWork(work)));
    this.builder.budget.check();
    return outcome.kind === 'result' && outcome.value;
  }
}

export function concreteStep({ netlist }: QuotientBuilder, from: ConcreteState, step: FoundStep): ConcreteStep {
  const next = [...from];
  for (const [instance, move] of step.moves) next[instance] = move.next;
  return { ...step, label: netlist.ends.map(({ node }) => step.data.get(node) ?? SILENT), next };
}
