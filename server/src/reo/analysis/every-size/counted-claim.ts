import type { Property } from '../../model.js';
import type { Definition } from '../circuit/layout.js';
import type { Netlist } from '../circuit/netlist.js';
import type { Context } from '../values/evaluator.js';
import { variable, variablesOf, type Term } from '../values/terms.js';
import { integer } from '../values/value.js';
import { compileProperty } from '../verification/compile-property.js';
import { asTerm, type Observable } from '../verification/formula.js';
import type { PoolCircuit } from './pool-circuit.js';
import { chainOf, PLACEHOLDER, placeholderNumbered, type Placeholder, type Reading } from './property-reader.js';
import { withoutSteps } from './sized-module.js';
import type { Sizes } from './sizes.js';
import { refuse } from './undecided.js';

/** A compiled `Reading`. */
export interface CountedClaim {
  readonly term: Term;
  /** Of the variables in the term. */
  readonly meanings: ReadonlyMap<number, Meaning>;
}

type Meaning = Placeholder<CountedClaim> | (Observable & { kind: 'sum' | 'deadlock' }) | { readonly kind: 'size' };

/** The observables of a property are numbered below these. */
const SIZE_VARIABLE = 2 ** 20;
const FIRST_PLACEHOLDER = SIZE_VARIABLE + 1;
/** Far beyond the limit on instances. */
const MAGNITUDE = 2 ** 26;

export function countedClaims(
  property: Property,
  readings: readonly Reading[],
  sizes: Sizes,
  definition: Definition,
  circuit: PoolCircuit,
): CountedClaim[] {
  const netlist: Netlist = {
    ...circuit.netlist,
    instances: circuit.netlist.instances.map((instance, at) => {
      const module = circuit.sized.get(at);
      return module ? { ...instance, component: withoutSteps(module) } : instance;
    }),
  };
  const globals = sizes.contextWith(variable(SIZE_VARIABLE, MAGNITUDE));
  const context: Context = {
    ...globals,
    global: reference =>
      reference.text === PLACEHOLDER
        ? integer(variable(FIRST_PLACEHOLDER + Number(reference.id), MAGNITUDE))
        : globals.global(reference),
  };

  const compiled = ({ expression, placeholders }: Reading): CountedClaim => {
    // A property is a condition, so a number is compiled as one side of a comparison.
    const { span } = expression;
    const formula = chainOf('<=', [expression, placeholderNumbered(0, span)], span);
    const claim = compileProperty({ ...property, formula }, definition, netlist, context);
    const comparison = asTerm(claim.formula);
    if (comparison?.operation !== 'atMost') refuse('this count may have no value', span);
    const meaningOf = (number: number): Meaning => {
      if (number === SIZE_VARIABLE) return { kind: 'size' };
      if (number >= FIRST_PLACEHOLDER) {
        const own = placeholders[number - FIRST_PLACEHOLDER];
        return own.kind === 'index' ? own : { ...own, known: own.known.map(compiled), further: compiled(own.further) };
      }
      const observable = claim.observables[number];
      return observable.kind === 'sum' || observable.kind === 'deadlock'
        ? observable
        : refuse('the property reads flow or steps, and only states are counted', span);
    };
    const [term] = comparison.operands;
    return { term, meanings: new Map([...variablesOf(term)].map(number => [number, meaningOf(number)])) };
  };
  return readings.map(compiled);
}
