import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';
import { behaviourOf } from '../module/behaviour.js';
import { ModuleAutomaton } from '../module/module-automaton.js';
import type { Netlist } from './netlist.js';

/** The automaton of each instance of a circuit, which numbers its states. */
export class Automata {
  constructor(
    readonly netlist: Netlist,
    readonly budget: Budget,
    /** Instances that behave alike share one automaton, so that their states can be compared. */
    protected readonly automata = new Map<string, ModuleAutomaton>(),
  ) {}

  /** Gives the values of the instance's own variables. */
  automatonOf(instance: number): ModuleAutomaton {
    const { component } = this.netlist.instances[instance];
    const { isTabulated, automaton, key } = behaviourOf(component, this.budget);
    return isTabulated ? automaton : getOrAdd(this.automata, key, () => new ModuleAutomaton(component));
  }
}
