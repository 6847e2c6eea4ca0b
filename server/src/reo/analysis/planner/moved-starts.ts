// A rotation of a token ring moves the start, but only to another reachable state. So it maps the reachable states onto
// themselves, and of the formulas `G p` that it maps onto each other, one is enough.
import { permuted } from '../../../groups/cell-layout.js';
import { fewGeneratorsOf, imagesOf } from '../../../groups/group.js';
import { cellsOfState, stateOfCells, type ActingGroup, type AutomatonOf } from '../rules/rule-circuit.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import { and, constant, equal, TRUE, variable } from '../values/terms.js';
import { atom, formulaOf, junction, type Claim, type Formula, type Observable } from '../verification/formula.js';

export function speaksOfAllStates({ kind, operands }: Formula): boolean {
  return kind === 'G' || (kind === 'A' && operands[0].kind === 'G');
}

/** The claim that every generator takes the initial state to a reachable one. None if there are several initial states. */
export function movedStartsAreReachable({ circuit, group }: ActingGroup, builder: QuotientBuilder): Claim | undefined {
  const { layout, netlist } = circuit;
  const automatonOf: AutomatonOf = instance => builder.automatonOf(instance);
  const starts = netlist.instances.map((_, instance) => automatonOf(instance).initialStates(builder.budget));
  if (starts.some(({ length }) => length > 1)) return undefined;
  const start = cellsOfState(circuit, starts.flat(), automatonOf);
  const observables: Observable[] = [];
  const goals = [...fewGeneratorsOf(group)].map(generator => {
    const cells = permuted(layout, start, imagesOf(generator, layout.ranks.length));
    const isThere = stateOfCells(circuit, cells, automatonOf).map((state, instance) => {
      const { scalars } = netlist.instances[instance].component;
      const values = [...automatonOf(instance).valuesOf(state)];
      const term = and(
        values.map((value, at) => equal(variable(at, Math.max(-scalars[at].low, scalars[at].high)), constant(value))),
      );
      return variable(observables.push({ kind: 'sum', summands: new Map([[instance, term]]) }) - 1, 1);
    });
    return formulaOf('E', formulaOf('U', atom(TRUE), atom(and(isThere))));
  });
  return { logic: 'CTL', formula: junction('and', goals), observables, fairness: [] };
}
