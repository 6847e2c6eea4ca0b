import type { Budget } from '../../../core/budget.js';
import type { BuiltModel, Subject } from '../built-model.js';
import { Automata } from '../circuit/automata.js';
import { instanceUnit } from '../symbolic/instance-unit.js';
import type { Side } from './compare.js';

/** The circuit instance by instance: no group, no counters, and each module with its own rules. */
export function writtenSide(model: BuiltModel, { definition }: Subject, budget: Budget): Side {
  const netlist = model.writtenNetlistOf(definition);
  const builder = new Automata(netlist, budget);
  return {
    builder,
    units: netlist.instances.map((_, instance) => instanceUnit(instance, builder)),
    dataType: model.globals.dataType(),
  };
}
