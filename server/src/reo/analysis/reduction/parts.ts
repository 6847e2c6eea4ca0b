// A reduced model is made of parts. Each stands for some instances, and says what they add to a sum in its own words.
import type { Netlist } from '../circuit/netlist.js';
import type { Component } from '../module/component.js';
import type { Summands } from '../symbolic/unit.js';
import { termKey, truth, variablesOf, type Term } from '../values/terms.js';
import { withVariables } from '../values/rewriting.js';
import { conditionAt, scalarsAt, type Quantities, type Quantity } from './quantities.js';

export interface ReducedPart {
  readonly instances: readonly number[];
  /**
   * What its instances add to the sum, over quantities of the reduced model. It must be right for every state that a
   * state of the part stands for. None if those states differ in it.
   */
  share(summands: Summands, quantities: Quantities): Term | undefined;
  /** In how many of the tuples each instance meets the condition for its place. None if the part cannot tell. */
  countTuples?(
    tuples: readonly (readonly number[])[],
    conditions: readonly Term[],
    quantities: Quantities,
  ): Term | undefined;
}

/** An instance that the reduced model has as it was, under this name. */
export function keptPart(name: string, instance: number, netlist: Netlist): ReducedPart {
  return {
    instances: [instance],
    share: (summands, quantities) => {
      const term = summands.get(instance)!;
      const { propositions, variables } = namesakeOf(instance, netlist);
      const proposition = propositions.find(({ condition }) => termKey(truth(condition)) === termKey(term));
      if (proposition) return quantities.termFor(conditionAt(`${name}.${proposition.name}`), 1);
      const spellings: (Quantity | undefined)[] = [];
      for (const { name: member, type, offset } of variables)
        scalarsAt(`${name}.${member}`, type).forEach((quantity, at) => (spellings[offset + at] = quantity));
      return [...variablesOf(term)].every(scalar => spellings[scalar])
        ? withVariables(term, ({ value, magnitude }) => quantities.termFor(spellings[value]!, magnitude))
        : undefined;
    },
  };
}

/** A proved copy of a module may be written as the module that it copies, and then has that module's names. */
function namesakeOf(instance: number, { instances, placements }: Netlist): Component {
  const { component, placement } = instances[instance];
  if (!placement || placement.part.definition.prototype === component.prototype) return component;
  return placements.find(({ part }) => part.definition.prototype === component.prototype)!.part.definition as Component;
}
