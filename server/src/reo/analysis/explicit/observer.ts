import { getOrAdd, range } from '../../../core/collections.js';
import { ANY_DATUM } from '../automaton.js';
import type { ClaimTerms } from '../rules/claim-terms.js';
import { evaluationOf, type Evaluation } from '../rules/evaluate.js';
import { variablesOf, type Term } from '../values/terms.js';
import { stepsIn, type StepSet } from './concurrent-steps.js';
import type { OrbitSpace } from './orbit-space.js';
import type { Step } from './step.js';

/** Puts what some terms read of the steps into the places after a space's cells, so that the terms can be evaluated. */
export class Observer {
  /** By node, the place of its flow. */
  readonly flows = new Map<number, number>();
  private readonly moves = new Map<number, number>();
  /** By point. */
  private readonly enabled = new Map<number, number>();
  private readonly deadlocks: number[] = [];
  /** The nodes of which a term asks more than whether they fire. */
  private readonly readData = new Set<number>();

  constructor(
    private readonly space: OrbitSpace,
    private readonly claim: ClaimTerms,
    terms: readonly Term[],
  ) {
    const { cells, netlist } = claim.circuit;
    const [read, compared] = [new Set<number>(), new Set<number>()];
    for (const term of terms) {
      variablesOf(term, read);
      noteCompared(term, compared);
    }
    for (const number of read) {
      const [observable, place] = [claim.observables[number], cells.length + number];
      if (observable.kind === 'deadlock') this.deadlocks.push(place);
      if (observable.kind === 'moves') this.moves.set(observable.instance, place);
      if (observable.kind === 'flow') this.flows.set(observable.node, place);
      if (observable.kind === 'flow' && compared.has(number)) this.readData.add(observable.node);
      if (observable.kind !== 'enabled') continue;
      const { participant } = observable;
      this.enabled.set(
        'instance' in participant ? participant.instance : netlist.instances.length + participant.node,
        place,
      );
    }
  }

  get readsStep(): boolean {
    return this.flows.size + this.moves.size > 0;
  }

  get readsEnabled(): boolean {
    return this.enabled.size > 0;
  }

  evaluationOf(term: Term): Evaluation {
    return evaluationOf(this.claim.onCells(term));
  }

  /** What is enabled is read off the steps of the state that the space has entered. */
  observeState(isDeadlock: boolean): void {
    const { cells, steps } = this.space;
    for (const place of this.deadlocks) cells[place] = Number(isDeadlock);
    if (!this.readsEnabled) return;
    for (const place of this.enabled.values()) cells[place] = 0;
    for (const step of steps)
      for (const point of step.points) if (this.enabled.has(point)) cells[this.enabled.get(point)!] = 1;
  }

  /** Visits the step once for each way to fill in the data that it leaves open, and that are read. */
  observeStep(set: StepSet | undefined, visit: (flow: ReadonlyMap<number, number>) => void): void {
    const { flows, moves } = this;
    const { cells } = this.space;
    const flow = new Map<number, number>();
    for (const place of flows.values()) cells[place] = 0;
    for (const place of moves.values()) cells[place] = 0;
    for (const step of this.readsStep ? stepsIn(set) : []) {
      for (const instance of step.movers) if (moves.has(instance)) cells[moves.get(instance)!] = 1;
      for (const [node, datum] of step.data) if (flows.has(node)) flow.set(node, datum);
    }
    const fill = (open: readonly number[], data: ReadonlyMap<number, number>): void => {
      if (open.length === 0) {
        for (const [node, datum] of data) cells[flows.get(node)!] = Math.max(datum, 0) + 1;
        return visit(data);
      }
      this.space.budget.tick(this.claim.circuit.netlist.dataCount);
      for (const datum of range(this.claim.circuit.netlist.dataCount))
        fill(open.slice(1), new Map(data).set(open[0], datum));
    };
    fill(
      [...flow.keys()].filter(node => flow.get(node) === ANY_DATUM && this.readData.has(node)),
      flow,
    );
  }

  /** Tells whether a step from the entered state changes what any instance adds to the sums that the terms read. */
  changeDetector(terms: readonly Term[]): (step: Step) => boolean {
    const { cells, next } = this.space;
    const summands = new Map<number, Evaluation[]>();
    for (const number of terms.reduce((read, term) => variablesOf(term, read), new Set<number>())) {
      const observable = this.claim.observables[number];
      for (const [instance, term] of observable.kind === 'sum' ? observable.summands : [])
        getOrAdd(summands, instance, () => []).push(evaluationOf(this.claim.summand(instance, term)));
    }
    return step => {
      step.apply(cells, next);
      const changes = step.movers.some(instance => summands.get(instance)?.some(own => own(cells) !== own(next)));
      step.undo(cells, next);
      return changes;
    };
  }
}

function noteCompared({ operation, operands }: Term, compared: Set<number>): void {
  for (const operand of operands) {
    if (operand.operation !== 'variable') noteCompared(operand, compared);
    else if (!['not', 'and', 'or'].includes(operation)) compared.add(operand.value);
  }
}
