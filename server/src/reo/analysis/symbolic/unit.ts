import type { Bdd } from '../../../bdd/bdd.js';
import type { BitVector } from '../../../bdd/integers.js';
import type { Manager } from '../../../bdd/manager.js';
import type { Attachment } from '../states/assembly.js';
import type { Term } from '../values/terms.js';

/** The variables that spell the flow at a port: 0 for silence, or the datum's number plus one. */
export type FlowCode = readonly number[];

export type Valuation = (variable: number) => boolean;

/** The state of each instance of the unreduced circuit, as its module's automaton numbers them. */
export type ConcreteState = number[];

/** A term over the scalars of each of some instances. Its value is their sum. */
export type Summands = ReadonlyMap<number, Term>;

/** One factor of a symbolic product: an instance, a counted pool, or a whole quotient. */
export interface Unit {
  readonly ports: readonly Attachment[];
  /** The instances that it stands for. */
  readonly instances: readonly number[];
  /** Makes its own variables, below those of its ports. */
  encode(manager: Manager, flows: readonly FlowCode[]): Encoding;
}

export interface Encoding {
  readonly now: readonly number[];
  readonly next: readonly number[];
  readonly initial: Bdd;
  /** Over its state, its flows and its next state. */
  readonly moves: Bdd;
  /** Holds whether it moves or not. */
  readonly always?: Bdd;
  /** Its share of a sum, which must be the same for all the concrete states that one of its states stands for. */
  readonly total?: (summands: Summands) => BitVector;
  /** None where its steps cannot be followed forwards with real instances. */
  readonly concrete?: {
    /** Sets its instances to an initial state that this state stands for. */
    readonly start: (state: ConcreteState, values: Valuation) => void;
    /** Moves its instances as this step does. `values` covers its flows and both its states. */
    readonly advance: (state: ConcreteState, values: Valuation) => void;
  };
}

/** A state's variables and the next state's, in pairs, most significant on top. Each list has the least significant first. */
export function addStateVariables(manager: Manager, width: number): { now: number[]; next: number[] } {
  const pairs = Array.from({ length: width }, () => manager.addVariables(2)).reverse();
  return { now: pairs.map(([now]) => now), next: pairs.map(([, next]) => next) };
}

export function areEqual(manager: Manager, a: readonly number[], b: readonly number[]): Bdd {
  return manager.scope(() =>
    manager.all(a.map((variable, at) => manager.variable(variable).iff(manager.variable(b[at])))),
  );
}
