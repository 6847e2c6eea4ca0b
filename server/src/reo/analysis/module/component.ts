import type { Span } from '../../../core/text.js';
import type { Direction } from '../../model.js';
import { and, equal, termKey, TRUE, variable, type Term } from '../values/terms.js';
import { leavesOf, scalarCount, type Bounds, type Type } from '../values/types.js';
import type { Prototype } from '../values/value.js';

export interface End {
  readonly name: string;
  readonly direction: Direction;
}

/**
 * A module with its arguments put in. Its terms number their variables in this order: the scalars of the state,
 * whether each port fires, the number of each port's datum, and the choices of one transition.
 */
export interface Dynamics {
  /** Sources first. */
  readonly ends: readonly End[];
  readonly scalars: readonly Bounds[];
  readonly dataCount: number;
  readonly initial: Term;
  readonly transitions: readonly CompiledTransition[];
}

export interface Component extends Dynamics {
  readonly kind: 'component';
  /** None for a link that flattening put between two nodes. */
  readonly prototype?: Prototype;
  readonly variables: readonly { readonly name: string; readonly type: Type; readonly offset: number }[];
  /** Those without parameters. */
  readonly propositions: readonly { readonly name: string; readonly condition: Term }[];
  /** Equal for components whose dynamics are written alike. */
  readonly key: string;
}

export interface CompiledTransition {
  readonly choices: readonly { readonly low: Term; readonly high: Term }[];
  readonly guard: Term;
  /** The scalars that it assigns. */
  readonly next: readonly { readonly scalar: number; readonly value: Term }[];
  /** One for each assignment as written. The step is disabled unless all hold. */
  readonly ranges: readonly { readonly holds: Term; readonly variable: number; readonly span: Span }[];
  readonly readsParameter: boolean;
}

export function dynamicsKey({ ends, scalars, dataCount, initial, transitions }: Dynamics): string {
  const steps = transitions.map(({ choices, guard, next, ranges }) => [
    choices.map(({ low, high }) => [termKey(low), termKey(high)]),
    termKey(guard),
    next.map(({ scalar, value }) => [scalar, termKey(value)]),
    ranges.map(({ holds }) => termKey(holds)),
  ]);
  return JSON.stringify([
    ends.map(end => end.direction),
    scalars.map(({ low, high }) => [low, high]),
    dataCount,
    termKey(initial),
    steps,
  ]);
}

/** A synchronous channel that the user did not write. */
export function linkComponent(dataCount: number): Component {
  const guard = and([variable(0, 1), variable(1, 1), equal(variable(2, dataCount), variable(3, dataCount))]);
  const dynamics: Dynamics = {
    ends: [
      { name: 'A', direction: 'source' },
      { name: 'B', direction: 'sink' },
    ],
    scalars: [],
    dataCount,
    initial: TRUE,
    transitions: [{ choices: [], guard, next: [], ranges: [], readsParameter: false }],
  };
  return { ...dynamics, kind: 'component', variables: [], propositions: [], key: dynamicsKey(dynamics) };
}

export function stateLeaves({ variables }: Component, state: ArrayLike<number>): ReturnType<typeof leavesOf> {
  const scalars = Array.from(state);
  return variables.flatMap(({ name, type, offset }) =>
    leavesOf(name, type, scalars.slice(offset, offset + scalarCount(type))),
  );
}

export function stateText(component: Component, state: ArrayLike<number>): string {
  return stateLeaves(component, state)
    .map(({ path, text }) => `${path} = ${text}`)
    .join(', ');
}
