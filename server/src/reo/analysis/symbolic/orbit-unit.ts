import { numberSpelt } from '../../../bdd/integers.js';
import { range } from '../../../core/collections.js';
import { ANY_DATUM, SILENT, type Move } from '../automaton.js';
import { OrbitSpace } from '../explicit/orbit-space.js';
import { visibleMovesIn } from '../explicit/visible-moves.js';
import { cellsOfState, stateOfCells, type ActingGroup, type AutomatonOf } from '../rules/rule-circuit.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { TableEncoding } from './table-encoding.js';
import type { ConcreteState, Unit } from './unit.js';

/** The quotient by a group that keeps the start and the exported flow, as one table. Listing it may take the given work. */
export function orbitUnit(acting: ActingGroup, builder: QuotientBuilder, work: number): Unit {
  const { netlist, budget } = builder;
  const { circuit } = acting;
  const automatonOf: AutomatonOf = instance => builder.automatonOf(instance);
  const orbits = new OrbitSpace(acting, automatonOf, budget.withWork(work));
  const [starts, movesOf] = [orbits.initialStates(), visibleMovesIn(orbits)];
  const moves: Move[][] = [];
  while (moves.length < orbits.size) moves.push(movesOf(moves.length));
  orbits.budget = budget;
  const put = (state: ConcreteState, cells: Int32Array): void => {
    stateOfCells(circuit, cells, automatonOf).forEach((own, instance) => (state[instance] = own));
  };
  let unreduced: OrbitSpace | undefined;
  return {
    ports: netlist.ends,
    instances: range(netlist.instances.length),
    encode(manager, flows) {
      const encoding = new TableEncoding(manager, { initial: [...starts.keys()], moves }, flows, netlist.dataCount);
      return {
        ...encoding,
        concrete: {
          start: (state, values) => put(state, starts.get(encoding.stateIn(values))!),
          advance(state, values) {
            const space = (unreduced ??= new OrbitSpace({ ...acting, group: [] }, automatonOf, budget));
            const label = flows.map(code => numberSpelt(code, values) - 1);
            const fits = (datum: number, port: number): boolean =>
              datum === label[port] || (datum === ANY_DATUM && label[port] !== SILENT);
            const move = visibleMovesIn(space)(space.numberOf(cellsOfState(circuit, state, automatonOf))).find(
              ({ flow, next }) =>
                flow.every(fits) && orbits.numberOf(space.read(next)) === encoding.stateIn(values, encoding.next),
            );
            put(state, space.read(move!.next));
          },
        },
      };
    },
  };
}
