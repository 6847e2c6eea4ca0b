// A machine's values under the user's names.
import { groupBy } from '../../core/collections.js';
import type { Json } from '../../core/formalism.js';
import { namesInBrief } from '../../core/wording.js';
import type { MachineVariable, SomeValues } from '../analysis/strategy/machine.js';
import type { Domain } from '../model.js';

export type Role = MachineVariable['role'];

export function shownValue(domain: Domain, value: number): string | number | boolean {
  return domain.kind === 'enumeration' ? domain.members[value] : domain.kind === 'boolean' ? value === 1 : value;
}

function withRole(
  variables: readonly MachineVariable[],
  values: SomeValues,
  wanted: Role,
): [string, string | number | boolean][] {
  return variables.flatMap(({ name, role, domain }, at): [string, string | number | boolean][] =>
    role === wanted && values[at] !== null ? [[name, shownValue(domain, values[at])]] : [],
  );
}

export function valuesAsJson(variables: readonly MachineVariable[], values: SomeValues, role: Role): Json {
  return Object.fromEntries(withRole(variables, values, role));
}

/** Such as `request[0..2]`, `!grant[1]` and `mode = BUSY`. */
export function valuesInBrief(variables: readonly MachineVariable[], values: SomeValues, role: Role): string[] {
  return [...groupBy(withRole(variables, values, role), ([, value]) => value)].flatMap(([value, own]) =>
    namesInBrief(own.map(([name]) => name)).map(name =>
      typeof value === 'boolean' ? `${value ? '' : '!'}${name}` : `${name} = ${value}`,
    ),
  );
}

/** The same without the Booleans that are false. */
export function truthsInBrief(variables: readonly MachineVariable[], values: SomeValues, role: Role): string[] {
  const kept = values.map((value, at) => (value === 0 && variables[at].domain.kind === 'boolean' ? null : value));
  return valuesInBrief(variables, kept, role);
}
