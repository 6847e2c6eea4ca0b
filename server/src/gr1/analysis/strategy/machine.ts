// Strategies as plain data, which need neither a specification nor a diagram to be drawn or played against.
import type { Domain, Variable } from '../../model.js';

export interface MachineVariable {
  readonly name: string;
  /** A generated variable is `internal`. */
  readonly role: 'input' | 'output' | 'internal';
  readonly domain: Domain;
}

/** By place in the machine's variables. Null says nothing of that variable. */
export type SomeValues = readonly (number | null)[];

/** A state holds the values of one step. Among the first states, or the successors of one, each legal input occurs once. */
export interface ControllerMachine {
  readonly name: string;
  readonly variables: readonly MachineVariable[];
  /** By goal of the system, the guarantees that ask for it. */
  readonly goals: readonly (readonly string[])[];
  readonly first: readonly number[];
  readonly states: readonly ControllerState[];
}

export interface ControllerState {
  readonly values: readonly number[];
  /** The one that it works towards from here. */
  readonly goal: number;
  readonly successors: readonly number[];
}

/** Some of a controller. */
export interface ControllerPrefix {
  readonly variables: readonly MachineVariable[];
  readonly first: { readonly successors: readonly number[]; readonly isPartial: boolean };
  /** Beyond the cut they have no edges. */
  readonly states: readonly { readonly values: readonly number[]; readonly edges?: ControllerPrefix['first'] }[];
}

export interface CounterStrategy {
  readonly name: string;
  /** Only those that the game's clauses read. */
  readonly variables: readonly MachineVariable[];
  readonly first: Move;
  readonly states: readonly CounterState[];
  /** Some answers are not listed, or some states have no move. */
  readonly isCut: boolean;
  /** Every play ends with the system stuck, if this allows it, or starves one of `starved`. That covers what was cut. */
  readonly mayGetStuck: boolean;
  /** Goals, each as the guarantees that ask for it. */
  readonly starved: readonly (readonly string[])[];
}

export interface CounterState {
  readonly values: readonly number[];
  /** The guarantees whose goal the environment keeps false from here, unless the system gives way to a quicker loss. */
  readonly starves: readonly string[];
  /** Missing beyond the cut. */
  readonly move?: Move;
}

/** What the environment plays, and what the system can do about it. */
export interface Move {
  readonly inputs: SomeValues;
  /** The states that the legal answers lead to. Those that hold out longest come first. */
  readonly answers: readonly number[];
  /** Listed or not. With 0 the system is stuck. */
  readonly answerCount: bigint;
  /** The system's values on which all answers agree. */
  readonly forced: SomeValues;
  /** Where it is stuck, constraints that leave no answer, given the ranges and what monitors and the like mean. */
  readonly blockedBy: readonly string[];
}

export function machineVariable({ name, owner, domain, isGenerated }: Variable): MachineVariable {
  return { name, role: owner === 'env' ? 'input' : isGenerated ? 'internal' : 'output', domain };
}
