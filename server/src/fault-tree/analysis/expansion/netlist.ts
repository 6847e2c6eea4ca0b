import type { Budget } from '../../../core/budget.js';
import { getOrAdd } from '../../../core/collections.js';

/** The inputs are numbered from 0, and the gates follow. Constants are negative. */
export type Wire = number;
export const NEVER: Wire = -1;
export const ALWAYS: Wire = -2;

export interface PlainGate {
  readonly operator: 'and' | 'or' | 'not';
  readonly inputs: readonly Wire[];
}

export interface PlainCircuit {
  /** Each after its inputs. The last is the output. */
  readonly gates: readonly PlainGate[];
  readonly depth: number;
}

/** Builds gates of up to two inputs. Constants are folded, and equal gates are shared. */
export class Netlist {
  private readonly gates: PlainGate[] = [];
  private readonly known = new Map<string, Wire>();

  constructor(
    private readonly inputCount: number,
    private readonly budget: Budget,
  ) {}

  and(a: Wire, b: Wire): Wire {
    return this.binary('and', NEVER, a, b);
  }

  or(a: Wire, b: Wire): Wire {
    return this.binary('or', ALWAYS, a, b);
  }

  not(wire: Wire): Wire {
    if (wire < 0) return wire === NEVER ? ALWAYS : NEVER;
    return this.add('not', [wire]);
  }

  /** A comparator: the greater value, then the lesser. */
  compare(a: Wire, b: Wire): [Wire, Wire] {
    return [this.or(a, b), this.and(a, b)];
  }

  /** A balanced tree, over at least one wire. */
  tree(operator: 'and' | 'or', wires: readonly Wire[]): Wire {
    if (wires.length === 1) return wires[0];
    const middle = Math.ceil(wires.length / 2);
    return this[operator](this.tree(operator, wires.slice(0, middle)), this.tree(operator, wires.slice(middle)));
  }

  /** Only the gates that the output needs. It must not be a constant. */
  circuitOf(output: Wire): PlainCircuit {
    const { inputCount } = this;
    if (output < inputCount) return { gates: [{ operator: 'or', inputs: [output] }], depth: 1 };
    const needed = this.neededBy([output]);
    const renumbered = new Map(needed.map((wire, at) => [wire, inputCount + at]));
    const gates = needed.map(wire => {
      const { operator, inputs } = this.gates[wire - inputCount];
      return { operator, inputs: inputs.map(input => renumbered.get(input) ?? input) };
    });
    return { gates, depth: this.depthOf([output]) };
  }

  /** The gates below some outputs, each after its inputs. */
  neededBy(outputs: readonly Wire[]): Wire[] {
    const reached = new Set(outputs);
    for (const wire of reached)
      for (const input of this.gates[wire - this.inputCount]?.inputs ?? []) reached.add(input);
    return [...reached].filter(wire => wire >= this.inputCount).sort((a, b) => a - b);
  }

  depthOf(outputs: readonly Wire[]): number {
    const depths = new Map<Wire, number>();
    const deepest = (wires: readonly Wire[]): number =>
      wires.reduce((most, wire) => Math.max(most, depths.get(wire) ?? 0), 0);
    for (const wire of this.neededBy(outputs)) depths.set(wire, 1 + deepest(this.gates[wire - this.inputCount].inputs));
    return deepest(outputs);
  }

  private binary(operator: 'and' | 'or', deciding: Wire, a: Wire, b: Wire): Wire {
    if (a === deciding || b === deciding) return deciding;
    if (a < 0 || a === b) return b;
    return b < 0 ? a : this.add(operator, [Math.min(a, b), Math.max(a, b)]);
  }

  private add(operator: PlainGate['operator'], inputs: readonly Wire[]): Wire {
    this.budget.tick();
    const key = `${operator} ${inputs.join()}`;
    return getOrAdd(this.known, key, () => this.inputCount + this.gates.push({ operator, inputs }) - 1);
  }
}
