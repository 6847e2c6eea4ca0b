import { Budget } from '../../../server/src/core/budget.js';
import { ANY_DATUM, SILENT } from '../../../server/src/reo/analysis/automaton.js';
import { Assembler } from '../../../server/src/reo/analysis/states/assembly.js';
import { QuotientBuilder } from '../../../server/src/reo/analysis/states/quotient-builder.js';
import { reachableMoves } from '../../../server/src/reo/analysis/states/quotient.js';
import { Session } from '../../../server/src/reo/session.js';
import { sourceOf } from '../../support/models.js';
import { times } from '../../support/random.js';

/** Every step of a reduced model, in the reference's form. */
export function systemOfText(text) {
  const budget = new Budget();
  const { model } = new Session(sourceOf(text), budget, { useSymmetry: false });
  return systemOfNetlist(model.netlistOf(model.defaultMain().definition));
}

export function systemOfNetlist(netlist) {
  const budget = new Budget();
  const network = new QuotientBuilder(netlist, 'exact', budget).network({
    ...new Assembler(netlist).whole([]),
    ports: netlist.ends,
  });
  const spelt = flow =>
    flow.reduce(
      (sofar, datum) =>
        sofar.flatMap(label =>
          (datum === ANY_DATUM ? times(netlist.dataCount) : [datum === SILENT ? '-' : datum]).map(own => [
            ...label,
            own,
          ]),
        ),
      [[]],
    );
  const edges = new Map();
  reachableMoves(network, budget, (state, moves) =>
    edges.set(
      `${state}`,
      moves.flatMap(({ flow, next }) => spelt(flow).map(label => `${label}>${next}`)),
    ),
  );
  return { initial: network.initialStates(budget).map(String), edges };
}
