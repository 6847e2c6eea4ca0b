import { OutOfBudget, type Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { formatCount } from '../../../core/wording.js';
import { Labelling } from '../../../groups/labelling.js';
import { LIMITS } from '../limits.js';
import type { ActingGroup, RuleCircuit, AutomatonOf } from '../rules/rule-circuit.js';
import { foldedStates } from './folded-states.js';
import { JointRules } from './joint-rules.js';
import { LabelledStates, type Representatives } from './representatives.js';
import type { Step } from './step.js';
import { Twins } from './twins.js';

/** The orbits of a circuit's states, numbered as they are met. One state stands for each. */
export class OrbitSpace {
  readonly circuit: RuleCircuit;
  readonly labelling: Labelling;
  readonly twins: Twins;
  /** The state that was entered last, and its connected steps. */
  cells: Int32Array;
  readonly steps: Step[] = [];
  /** Equal to `cells`, but for the steps that have been applied to it. */
  readonly next: Int32Array;
  private readonly states: Representatives;
  private readonly rules: JointRules;
  private readonly workPerState: number;
  private starts?: Map<number, Int32Array>;

  /** `isFollowed` names the points whose positions will be read from the labelling after a state is numbered. */
  constructor(
    readonly acting: ActingGroup,
    readonly automatonOf: AutomatonOf,
    private ownBudget: Budget,
    isFollowed?: (point: number) => boolean,
  ) {
    const { circuit, group } = acting;
    this.circuit = circuit;
    this.labelling = new Labelling(group, circuit.layout, { tick: work => this.ownBudget.tick(work) }, isFollowed);
    this.twins = new Twins(this.labelling);
    const folded = isFollowed ? undefined : foldedStates(this.labelling, circuit.cells, circuit.layout.ranks);
    this.states = folded ?? new LabelledStates(this.labelling, circuit.cells);
    this.rules = new JointRules(circuit, ownBudget);
    this.cells = new Int32Array(circuit.cells.length);
    this.next = this.cells.slice();
    this.workPerState = 2 + (this.labelling.cost >> (folded ? 6 : 3));
  }

  get size(): number {
    return this.states.size;
  }

  get budget(): Budget {
    return this.ownBudget;
  }

  /** A search that ran out of one budget can go on under another. */
  set budget(budget: Budget) {
    this.ownBudget = this.rules.budget = budget;
  }

  /** By orbit, a real initial state in it. */
  initialStates(): ReadonlyMap<number, Int32Array> {
    return (this.starts ??= this.findInitialStates());
  }

  /** Makes room after the cells, for the caller's own use. */
  reserve(count: number): void {
    this.cells = new Int32Array(this.next.length + count);
  }

  read(state: number, cells: Int32Array = this.cells): Int32Array {
    this.states.read(state, cells);
    return cells;
  }

  /** Without a map of the wiring, a swap of copies does not say what becomes of a connected step, so there are none. */
  findTwins(cellsJustRead: Int32Array, isTwin: Uint8Array): void {
    if (this.acting.mapsWiring) this.states.findTwins(cellsJustRead, isTwin);
  }

  /** Of the state that was read or entered last. */
  orbitSize(): bigint {
    return this.states.orbitSize(this.cells);
  }

  enter(state: number): void {
    const { cells, next } = this;
    this.read(state);
    for (let cell = 0; cell < next.length; cell++) next[cell] = cells[cell];
    this.rules.list(cells, this.steps);
    this.findTwins(cells, this.twins.isTwin);
  }

  /** The orbit that one step from the entered state leads to. */
  targetOf(step: Step): number {
    step.apply(this.cells, this.next);
    this.charge();
    const target = this.states.numberAfter(this.cells, this.next, step.writtenCells);
    step.undo(this.cells, this.next);
    return target;
  }

  numberOf(cells: Int32Array): number {
    this.charge();
    return this.states.numberOf(cells);
  }

  private charge(): void {
    this.ownBudget.tick(this.workPerState);
    if (this.states.size >= LIMITS.orbits)
      throw new OutOfBudget(`the limit of ${formatCount(LIMITS.orbits)} orbits was reached`);
  }

  /** Changes one instance at a time. If the group keeps the start, only one state of each orbit needs to be changed. */
  private findInitialStates(): Map<number, Int32Array> {
    const { modules, firstCells } = this.circuit;
    const options = modules.map((module, instance) => {
      const automaton = this.automatonOf(instance);
      return automaton.initialStates(this.ownBudget).map(state => module.cellsOf(automaton, state));
    });
    const varying = range(modules.length).filter(instance => options[instance].length > 1);
    const first = Int32Array.from(options.flatMap(([own]) => own));
    const starts = new Map([[this.numberOf(first), first]]);
    const pending = new Map([[this.acting.keepsStart ? `${this.numberOf(first)}` : first.join(), first]]);
    for (const cells of pending.values()) {
      for (const instance of varying) {
        for (const option of options[instance]) {
          const other = cells.slice();
          other.set(option, firstCells[instance]);
          const state = this.numberOf(other);
          const key = this.acting.keepsStart ? `${state}` : other.join();
          if (!starts.has(state)) starts.set(state, other);
          if (!pending.has(key)) pending.set(key, other);
        }
      }
    }
    return starts;
  }
}
