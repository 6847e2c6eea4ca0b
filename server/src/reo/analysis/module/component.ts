import type { Span } from '../../../core/text.js';
import type { Direction } from '../../model.js';
import { SILENT } from '../automaton.js';
import { and, constant, equal, not, termKey, TRUE, variable, type Term } from '../values/terms.js';
import { leavesOf, scalarCount, type Bounds, type Type } from '../values/types.js';
import type { Prototype, Value } from '../values/value.js';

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
  /** None for glue that the user did not write. */
  readonly prototype?: Prototype;
  readonly variables: readonly { readonly name: string; readonly type: Type; readonly offset: number }[];
  /** Those without parameters. */
  readonly propositions: readonly { readonly name: string; readonly condition: Term }[];
  /** The condition of a proposition, with any arguments put in. None if there is no such proposition. */
  readonly unfold?: (name: string, values: readonly Value[], span: Span) => Term | undefined;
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
  const ends: End[] = [
    { name: 'A', direction: 'source' },
    { name: 'B', direction: 'sink' },
  ];
  return withGuards(
    ends,
    [and([variable(0, 1), variable(1, 1), equal(variable(2, dataCount), variable(3, dataCount))])],
    dataCount,
  );
}

/** A component with one state and these flows. A flow has the number of a datum, or SILENT, for each port. */
export function statelessComponent(
  ends: readonly End[],
  flows: readonly (readonly number[])[],
  dataCount: number,
): Component {
  return withGuards(
    ends,
    flows.map(flow => flowCondition(flow, 0, dataCount)),
    dataCount,
  );
}

/** The ports have just this flow, in a module with this many scalars. */
export function flowCondition(flow: readonly number[], scalars: number, dataCount: number): Term {
  return and(
    flow.map((datum, port) => {
      const fires = variable(scalars + port, 1);
      if (datum < 0) return datum === SILENT ? not(fires) : fires;
      return and([fires, equal(variable(scalars + flow.length + port, dataCount), constant(datum))]);
    }),
  );
}

function withGuards(ends: readonly End[], guards: readonly Term[], dataCount: number): Component {
  const transitions = guards.map(guard => ({ choices: [], guard, next: [], ranges: [], readsParameter: false }));
  const dynamics: Dynamics = { ends, scalars: [], dataCount, initial: TRUE, transitions };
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
