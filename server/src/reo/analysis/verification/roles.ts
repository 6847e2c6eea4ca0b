import { getOrAdd, range } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import type { Automata } from '../circuit/automata.js';
import type { Roles } from '../symmetry/netlist-graph.js';
import { termKey, type Term } from '../values/terms.js';
import type { Observable } from './formula.js';

/** Instances may change places only if they add the same to each sum that is read. A copy that is named is alone in its own. */
export function rolesFor(observables: readonly Observable[], read: readonly number[], automata: Automata): Roles {
  const meanings = new Map<string, string>();
  // Among instances that behave alike, it is equal only for terms with the same value in every state.
  const meaningOf = (instance: number, term: Term): string => {
    const { component } = automata.netlist.instances[instance];
    const { isTabulated, automaton } = behaviourOf(component, automata.budget);
    if (!isTabulated) return termKey(term);
    return getOrAdd(meanings, `${termKey(term)} ${component.key}`, () =>
      range(automaton.stateCount)
        .map(state => automaton.valueOf(term, state))
        .join(),
    );
  };
  const roles = new Map<number, string>();
  for (const number of new Set(read)) {
    const observable = observables[number];
    for (const [instance, term] of observable.kind === 'sum' ? observable.summands : [])
      roles.set(instance, `${roles.get(instance) ?? ''}${number}=${meaningOf(instance, term)};`);
  }
  return instance => roles.get(instance) ?? '';
}
