// Finds what a gate is a symmetric function of, builds a circuit for it, and proves the two equal.
import type { Bdd } from '../../../bdd/bdd.js';
import type { Budget } from '../../../core/budget.js';
import { getOrAdd, Numbering, range, unique } from '../../../core/collections.js';
import { dependencyOrder } from '../../dependency-order.js';
import { inputsOf, type FaultTree, type Gate } from '../../model.js';
import { BoundedDiagrams } from '../rewrites/bounded-diagrams.js';
import type { PlainCircuit } from './netlist.js';
import { MinimumNetworks } from './network-search.js';
import { shallowCircuit, singleGate, smallCircuit, type SymmetricFunction, type Synthesis } from './synthesis.js';

export type Method = 'shallow' | 'small';

export interface Expansion {
  readonly gate: number;
  /** The elements that are the circuit's inputs. */
  readonly leaves: readonly number[];
  readonly wanted: SymmetricFunction;
  readonly circuit: Synthesis;
}

export class Expander {
  private readonly diagrams: BoundedDiagrams;
  private readonly networks: MinimumNetworks;
  private readonly circuits = new Map<string, Synthesis>();

  constructor(
    private readonly tree: FaultTree,
    private readonly method: Method,
    private readonly budget: Budget,
  ) {
    this.diagrams = new BoundedDiagrams(budget);
    this.networks = new MinimumNetworks(budget);
  }

  /** None if the gate is a constant, or if no level below it was found in which it is symmetric. */
  expand(gate: number): Expansion | undefined {
    const { type, inputs } = this.gateAt(gate);
    if (type.operator !== 'vote' && type.operator !== 'xor') return this.expandFormula(gate);
    const numbers = new Numbering<number>();
    const values = range(inputs.length + 1).map(count =>
      type.operator === 'vote' ? count >= type.least : count % 2 === 1,
    );
    if (unique(values).length < 2) return undefined;
    const wanted = { inputs: inputs.map(input => numbers.of(input)), values };
    // Many votes of a large tree have one shape, and so one proof.
    const circuit = getOrAdd(this.circuits, JSON.stringify([type, wanted.inputs]), () =>
      this.diagrams.manager.scope(() => {
        const operands = wanted.inputs.map(input => this.diagrams.variable(input));
        return this.provedCircuit(wanted, this.diagrams.apply(type, operands));
      }),
    );
    return { gate, leaves: unique(inputs), wanted, circuit };
  }

  /** Opens the gates below level by level, until the function is symmetric in what is left. */
  private expandFormula(gate: number): Expansion | undefined {
    const { elements } = this.tree;
    const below = dependencyOrder(elements.length, [gate], element => inputsOf(elements[element]));
    const gates = below.filter(element => elements[element].kind === 'gate');
    const levels = new Map([[gate, 0]]);
    for (const parent of gates.toReversed())
      for (const input of this.gateAt(parent).inputs)
        levels.set(input, Math.max(levels.get(input) ?? 0, levels.get(parent)! + 1));
    const lowest = gates.reduce((most, own) => Math.max(most, levels.get(own)!), 0);
    for (let level = 1; level <= lowest; level++) {
      this.budget.tick(gates.length);
      const opened = gates.filter(own => levels.get(own)! <= level);
      const expansion = this.diagrams.manager.scope(() => this.expandOver(gate, opened));
      if (expansion) return expansion;
    }
    return undefined;
  }

  private expandOver(gate: number, opened: readonly number[]): Expansion | undefined {
    const { manager } = this.diagrams;
    const { functionOf, leaves } = this.diagrams.over(opened.map(own => [own, this.gateAt(own)] as const));
    const original = functionOf(gate);
    const inputs = range(leaves.length);
    const values = range(leaves.length + 1).map(count => {
      const firstFailed = inputs.map(input => input < count);
      return original.given(manager.cube(inputs, firstFailed)).isTrue;
    });
    if (unique(values).length < 2) return undefined;
    // By the number of failed inputs above the present one.
    const symmetric = manager.scope(() => {
      let rest = values.map(value => (value ? manager.true : manager.false));
      for (const variable of inputs.toReversed().map(input => manager.variable(input)))
        rest = rest.slice(1).map((whenFailed, count) => variable.ite(whenFailed, rest[count]));
      return rest[0];
    });
    if (!symmetric.equals(original)) return undefined;
    const wanted = { inputs, values };
    return { gate, leaves, wanted, circuit: this.provedCircuit(wanted, original) };
  }

  private provedCircuit(wanted: SymmetricFunction, original: Bdd): Synthesis {
    const { budget, networks } = this;
    const circuit =
      singleGate(wanted) ??
      (this.method === 'small' ? smallCircuit(wanted, networks, budget) : shallowCircuit(wanted, budget));
    if (!this.functionOf(circuit, unique(wanted.inputs).length).equals(original))
      throw new Error('An expansion differs from its gate.');
    return circuit;
  }

  private functionOf({ gates }: PlainCircuit, inputCount: number): Bdd {
    const wires = range(inputCount).map(input => this.diagrams.variable(input));
    for (const { operator, inputs } of gates) {
      const operands = inputs.map(input => wires[input]);
      wires.push(this.diagrams.apply({ operator }, operands));
    }
    return wires.at(-1)!;
  }

  private gateAt(element: number): Gate {
    return this.tree.elements[element] as Gate;
  }
}
