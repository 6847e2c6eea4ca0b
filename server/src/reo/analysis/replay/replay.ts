import type { Budget } from '../../../core/budget.js';
import { SILENT } from '../automaton.js';
import type { Netlist } from '../circuit/netlist.js';
import type { Step } from './step-finder.js';
import { WrittenCircuit, type ProposedStep, type State } from './written-circuit.js';

/** An engine proposed a run that is not what it says. That is a fault of Symlens, never of the model. */
export class RejectedRun extends Error {}

export interface WrittenRun {
  /** For each position, the scalars of each instance. */
  readonly states: readonly (readonly ArrayLike<number>[])[];
  /** With a loop there is one for each state, and otherwise one fewer. */
  readonly steps: readonly ProposedStep[];
  readonly loopStart?: number;
}

/** It stops at the first deadlock, and then has no loop. */
export interface ReplayedRun {
  readonly circuit: WrittenCircuit;
  readonly states: readonly State[];
  readonly steps: readonly Step[];
  readonly loopStart?: number;
  readonly endsInDeadlock: boolean;
}

/** Throws unless the run starts in an initial state, and the circuit can make each of its steps. */
export function replay(netlist: Netlist, run: WrittenRun, budget: Budget): ReplayedRun {
  const { loopStart } = run;
  const circuit = new WrittenCircuit(netlist, budget);
  const states = numbered(run.states, circuit);
  const isWhole =
    run.steps.length === states.length - Number(loopStart === undefined) && states[loopStart ?? 0] !== undefined;
  if (!isWhole) throw new RejectedRun('The steps of a counterexample do not join its states.');
  if (!circuit.isInitial(states[0])) throw new RejectedRun('A counterexample does not start in an initial state.');
  const steps: Step[] = [];
  for (const [at, proposed] of run.steps.entries()) {
    const step = circuit.stepBetween(states[at], proposed, states[at + 1] ?? states[loopStart!]);
    if (step) {
      steps.push(step);
      continue;
    }
    const staysPut =
      run.steps.slice(at).every(isIdle) &&
      states.slice(Math.min(at, loopStart ?? at)).every(state => state.join() === states[at].join());
    if (staysPut && circuit.isDeadlock(states[at]))
      return { circuit, states: states.slice(0, at + 1), steps, endsInDeadlock: true };
    throw new RejectedRun(`Step ${at + 1} of a counterexample could not be replayed on the circuit as written.`);
  }
  return {
    circuit,
    states,
    steps,
    loopStart,
    endsInDeadlock: loopStart === undefined && circuit.isDeadlock(states.at(-1)!),
  };
}

function numbered(states: WrittenRun['states'], { automata, budget }: WrittenCircuit): State[] {
  const all: State[] = [];
  for (const [at, state] of states.entries()) {
    budget.tick(1 + (state.length >> 3));
    all.push(
      automata.map((automaton, instance) =>
        at > 0 && state[instance] === states[at - 1][instance]
          ? all[at - 1][instance]
          : automaton.stateWith(state[instance]),
      ),
    );
  }
  return all;
}

function isIdle({ data, movers = [], isMoving }: ProposedStep): boolean {
  return (
    movers.length === 0 &&
    [...data.values()].every(datum => datum === SILENT) &&
    ![...(isMoving?.values() ?? [])].includes(true)
  );
}
