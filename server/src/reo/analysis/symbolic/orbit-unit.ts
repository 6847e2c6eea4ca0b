import { numberSpelt } from '../../../bdd/integers.js';
import { range, sum } from '../../../core/collections.js';
import type { Group } from '../../../groups/group.js';
import { ANY_DATUM, SILENT } from '../automaton.js';
import { Assembler } from '../states/assembly.js';
import type { Network } from '../states/network.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { Tally } from '../states/quotient.js';
import { FALSE } from '../values/terms.js';
import { TableEncoding, tableOf } from './table-encoding.js';
import type { ConcreteState, Summands, Unit } from './unit.js';

/** The whole circuit with every step listed, and one state for each orbit of the group. */
export function wholeNetwork(group: Group, builder: QuotientBuilder): Network {
  const { netlist } = builder;
  return builder.network({ ...new Assembler(netlist).whole([], group), ports: netlist.ends });
}

export function totalOf(census: readonly Tally[], summands: Summands, builder: QuotientBuilder): number {
  return sum(
    census.map(({ instance, state }) => builder.automatonOf(instance).valueOf(summands.get(instance) ?? FALSE, state)),
  );
}

export function totalIn(state: ConcreteState, summands: Summands, builder: QuotientBuilder): number {
  return sum([...summands].map(([instance, term]) => builder.automatonOf(instance).valueOf(term, state[instance])));
}

/** The quotient by any group, as one table. Listing it may take the given work. */
export function orbitUnit(group: Group, builder: QuotientBuilder, work: number): Unit {
  const { netlist, budget } = builder;
  const quotient = wholeNetwork(group, builder);
  const table = tableOf(quotient, budget.withWork(work));
  const unreduced = wholeNetwork([], builder);
  const members = quotient.census(0).map(({ instance }) => instance);
  const put = (state: ConcreteState, census: readonly Tally[]): void =>
    census.forEach(tally => (state[tally.instance] = tally.state));
  return {
    ports: netlist.ends,
    instances: range(netlist.instances.length),
    encode(manager, flows) {
      const encoding = new TableEncoding(manager, table, flows, netlist.dataCount);
      return {
        ...encoding,
        total: summands => encoding.vectorOf(state => totalOf(quotient.census(state), summands, builder)),
        concrete: {
          start: (state, values) => put(state, quotient.census(encoding.stateIn(values))),
          advance(state, values) {
            const label = flows.map(code => numberSpelt(code, values) - 1);
            const move = unreduced
              .movesFrom(unreduced.stateOf(members.map(instance => state[instance])), budget)
              .find(
                ({ flow, next }) =>
                  flow.every(
                    (datum, port) => datum === label[port] || (datum === ANY_DATUM && label[port] !== SILENT),
                  ) &&
                  quotient.stateOf(unreduced.census(next).map(tally => tally.state)) ===
                    encoding.stateIn(values, encoding.next),
              );
            put(state, unreduced.census(move!.next));
          },
        },
      };
    },
  };
}
