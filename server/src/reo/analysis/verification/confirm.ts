// The way from an engine to the independent checker, and back.
import { SILENT, type Move } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';
import { requireRefutation } from '../replay/refutation.js';
import { replay, type ReplayedRun } from '../replay/replay.js';
import type { ProposedStep } from '../replay/written-circuit.js';
import type { Automata } from '../circuit/automata.js';
import type { ConcreteState } from '../symbolic/unit.js';
import type { Claim, Formula, Observable } from './formula.js';

export type { ProposedStep };

/** A run that ends in a deadlock may stop there, or repeat it in steps where nothing moves. */
export interface ProposedRun {
  readonly states: readonly ConcreteState[];
  /** With a loop there is one for each state, and otherwise one fewer. */
  readonly steps: readonly ProposedStep[];
  /** The state that the last step leads back to. */
  readonly loopStart?: number;
}

/** A run of the unreduced circuit. Each of its steps has been replayed. */
export interface ConcreteRun {
  readonly states: readonly ConcreteState[];
  /** The data at all nodes, for each step. With a loop there is one for each state, and otherwise one fewer. */
  readonly flows: readonly Int32Array[];
  /** For each step, the move of each instance that takes part. */
  readonly moves: readonly ReadonlyMap<number, Move>[];
  readonly loopStart?: number;
  /** Then the last state has no step, and repeats. */
  readonly endsInDeadlock: boolean;
}

/**
 * Throws unless the proposal is a run of the circuit as written that is fair to the claim, and on which an LTL formula
 * fails. Without fairness it may stop once the failure is certain.
 */
export function confirmedRun(claim: Claim, formula: Formula, proposal: ProposedRun, automata: Automata): ConcreteRun {
  const run = replayAsWritten(proposal, automata);
  const observables = claim.observables.map(observable => asWritten(observable, automata.netlist));
  requireRefutation({ ...claim, formula, observables }, run);
  return concreteRunOf(run, proposal, automata.netlist);
}

/** For a run that refutes no formula. Throws unless it is a run of the circuit as written. */
export function replayedRun(proposal: ProposedRun, automata: Automata): ConcreteRun {
  return concreteRunOf(replayAsWritten(proposal, automata), proposal, automata.netlist);
}

function replayAsWritten(proposal: ProposedRun, automata: Automata): ReplayedRun {
  const { netlist, budget } = automata;
  const known = netlist.instances.map((): ArrayLike<number>[] => []);
  const scalarsOf = (state: number, instance: number): ArrayLike<number> => {
    const values = automata.automatonOf(instance).valuesOf(state);
    return netlist.instances[instance].twin?.translation.scalarsOfCopy(values) ?? Array.from(values);
  };
  const states = proposal.states.map(state =>
    state.map((own, instance) => (known[instance][own] ??= scalarsOf(own, instance))),
  );
  const instances = netlist.instances.map(instance => instance.twin?.written ?? instance);
  return replay({ ...netlist, instances }, { ...proposal, states }, budget);
}

function asWritten(observable: Observable, { instances }: Netlist): Observable {
  if (observable.kind !== 'sum') return observable;
  const summands = [...observable.summands].map(
    ([instance, term]) => [instance, instances[instance].twin?.translation.termOfCopy(term) ?? term] as const,
  );
  return { kind: 'sum', summands: new Map(summands) };
}

function concreteRunOf(
  { steps, states, loopStart, endsInDeadlock }: ReplayedRun,
  proposal: ProposedRun,
  { instances, nodes }: Netlist,
): ConcreteRun {
  const flows = steps.map(({ data }) => {
    const flow = new Int32Array(nodes.length).fill(SILENT);
    for (const [node, datum] of data) flow[node] = datum;
    return flow;
  });
  const moves = steps.map((step, at) => {
    const next = proposal.states[at + 1] ?? proposal.states[loopStart!];
    return new Map(
      [...step.moves].map(([instance, { flow }]) => [
        instance,
        { flow: instances[instance].twin?.translation.inOriginalOrder(flow) ?? flow, next: next[instance] },
      ]),
    );
  });
  return { states: proposal.states.slice(0, states.length), flows, moves, loopStart, endsInDeadlock };
}
