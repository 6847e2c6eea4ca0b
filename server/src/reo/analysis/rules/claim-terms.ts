import { getOrAdd } from '../../../core/collections.js';
import { plus, substitute, variable, type Term } from '../values/terms.js';
import type { Observable } from '../verification/formula.js';
import type { AutomatonOf, RuleCircuit } from './rule-circuit.js';
import { simplified } from './simplify.js';

/** Writes a claim's terms over the cells of a circuit. Observable k that is no sum becomes the k-th place after them. */
export class ClaimTerms {
  private readonly sums = new Map<number, Term>();

  constructor(
    readonly circuit: RuleCircuit,
    readonly observables: readonly Observable[],
    readonly automatonOf: AutomatonOf,
  ) {}

  onCells(term: Term): Term {
    const { circuit, observables } = this;
    return simplified(term, number => {
      const observable = observables[number];
      if (observable.kind !== 'sum') return variable(circuit.cells.length + number, circuit.netlist.dataCount);
      return getOrAdd(this.sums, number, () => plus([...observable.summands].map(own => this.summand(...own))));
    });
  }

  /** A term over the scalars of one instance. */
  summand(instance: number, term: Term): Term {
    const { modules, firstCells } = this.circuit;
    const { cells } = modules[instance];
    return substitute(modules[instance].onCells(this.automatonOf(instance), term), cell =>
      variable(firstCells[instance] + cell, Math.max(-cells[cell].low, cells[cell].high)),
    );
  }
}
