import { behaviourOf } from '../module/behaviour.js';
import { portsOf } from '../states/assembly.js';
import type { Automata } from '../circuit/automata.js';
import { FALSE } from '../values/terms.js';
import { TableEncoding, tableOf } from './table-encoding.js';
import { TermEncoding } from './term-encoding.js';
import type { Encoding, Unit } from './unit.js';

/** Arithmetic over more choices than this makes diagrams explode, where a table would not. */
const MOST_CHOICES = 6;
const SMALL_TABLE = 256;

export function instanceUnit(instance: number, automata: Automata): Unit {
  const { netlist, budget } = automata;
  const { component } = netlist.instances[instance];
  const automaton = automata.automatonOf(instance);
  const hasManyChoices = component.transitions.some(({ choices }) => choices.length > MOST_CHOICES);
  // Twins that are written differently share only their table, so a symmetry between them needs that.
  const hasTwin = (): boolean =>
    netlist.instances.some(
      other =>
        other.component.key !== component.key &&
        behaviourOf(other.component, budget).key === behaviourOf(component, budget).key,
    );
  const isTable =
    hasManyChoices ||
    (behaviourOf(component, budget).isTabulated && (automaton.stateCount <= SMALL_TABLE || hasTwin()));

  const encode: Unit['encode'] = (manager, flows): Encoding => {
    if (isTable) {
      const table = new TableEncoding(manager, tableOf(automaton, budget), flows, netlist.dataCount);
      return {
        ...table,
        total: summands => table.vectorOf(state => automaton.valueOf(summands.get(instance) ?? FALSE, state)),
        concrete: {
          start: (state, values) => (state[instance] = table.stateIn(values)),
          advance: (state, values) => (state[instance] = table.stateIn(values, table.next)),
        },
      };
    }
    const terms = new TermEncoding(manager, component, flows);
    return {
      ...terms,
      total: summands => terms.vectorOf(summands.get(instance) ?? FALSE),
      concrete: {
        start: (state, values) => (state[instance] = automaton.stateWith(terms.scalarsIn(values, 'now'))),
        advance: (state, values) => (state[instance] = automaton.stateWith(terms.scalarsIn(values, 'next'))),
      },
    };
  };
  return { ports: portsOf(netlist, instance), instances: [instance], encode };
}
