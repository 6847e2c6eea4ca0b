import { groupBy, unique } from '../../core/collections.js';
import type { Moment } from '../../core/picture.js';
import { SILENT } from '../analysis/automaton.js';
import type { QuotientBuilder } from '../analysis/states/quotient-builder.js';
import type { ConcreteStep } from '../analysis/states/stepper.js';
import type { ConcreteState } from '../analysis/symbolic/unit.js';
import type { Type } from '../analysis/values/types.js';
import { FlowWords } from './automaton-flows.js';
import { cutTo, StateWords, stemOf } from './automaton-states.js';
import type { CircuitMarks } from './circuit-marks.js';

export const DEADLOCK = 'Deadlock: no step is possible.';
/** Up to this many instances, each keeps a row of its own. */
const FEW_INSTANCES = 12;
const MOST_NAMES = 4;

/** Tells states and steps of a circuit as the moments of a walk. */
export class Narrator {
  readonly states: StateWords;
  private readonly flows: FlowWords;

  constructor(
    private readonly builder: QuotientBuilder,
    dataType: Type,
    private readonly marks: CircuitMarks,
  ) {
    this.states = new StateWords(builder);
    this.flows = new FlowWords(builder.netlist, dataType);
  }

  start(state: ConcreteState): Moment {
    return { label: 'Start', values: this.values(state, state), lit: [] };
  }

  after(from: ConcreteState, step: ConcreteStep): Moment {
    const { marks } = this;
    const movers = [...step.moves].flatMap(([instance, { flow }]) => [
      ...marks.ofInstance(instance),
      ...flow.flatMap((datum, port) => (datum === SILENT ? [] : marks.ofPort(instance, port))),
    ]);
    const nodes = [...step.data.keys()].flatMap(node => marks.ofNode(node));
    return { label: this.label(from, step), values: this.values(from, step.next), lit: unique([...movers, ...nodes]) };
  }

  /** `{source[0]=1} slot[0]: full(1)`. */
  label(from: ConcreteState, step: ConcreteStep): string {
    const changes = this.states.grouped(step.next, this.changed(from, step), this.states.brief, MOST_NAMES);
    const effect = changes.length > 0 ? cutTo(changes, MOST_NAMES).join('; ') : this.hiddenPart(step);
    return [this.flows.full(step.label), effect].filter(text => text !== '').join(' · ');
  }

  /** Equal for steps that have the same flow at exported nodes and the same effect, in any version of the model. */
  key(from: ConcreteState, step: ConcreteStep): string {
    const changes = this.states.grouped(step.next, this.changed(from, step));
    return [this.flows.full(step.label), ...changes].join('; ');
  }

  /** All there is to tell of a step that changes nothing and shows nothing. */
  private hiddenPart({ label, moves }: ConcreteStep): string {
    if (label.some(datum => datum !== SILENT)) return '';
    return `no change, by ${this.states.namesOf(
      [...moves.keys()].sort((a, b) => a - b),
      MOST_NAMES,
    )}`;
  }

  private changed(from: ConcreteState, { moves, next }: ConcreteStep): number[] {
    return [...moves.keys()].filter(instance => from[instance] !== next[instance]).sort((a, b) => a - b);
  }

  private values(before: ConcreteState, state: ConcreteState): Moment['values'] {
    const { shown, names, full } = this.states;
    this.builder.budget.tick(shown.length);
    const isChanged = (instance: number): boolean => before[instance] !== state[instance];
    const rows = groupBy(shown, instance =>
      shown.length <= FEW_INSTANCES
        ? `${instance}`
        : `${stemOf(names[instance])} ${isChanged(instance)} ${full(instance, state)}`,
    );
    return [...rows.values()].map(own => ({
      name: this.states.namesOf(own, MOST_NAMES),
      value: full(own[0], state),
      isChanged: isChanged(own[0]),
    }));
  }
}
