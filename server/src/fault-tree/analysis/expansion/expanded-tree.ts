import { sum } from '../../../core/collections.js';
import type { FaultTree, Gate } from '../../model.js';
import type { Expansion } from './expander.js';

/** Each gate keeps its name and place. The new gates follow the tree's elements, in the order of the expansions. */
export function expandedTree(tree: FaultTree, expansions: readonly Expansion[]): FaultTree {
  const elements = [...tree.elements];
  const taken = new Set(elements.map(({ name }) => name));
  for (const { gate, leaves, circuit } of expansions) {
    const own = elements[gate] as Gate;
    const { nameSpan, span, typeSpan } = own;
    const stem = own.isAnonymous ? own.name.replace(/\W+/g, '_').replace(/^_|_$/g, '') : own.name;
    const wires = [...leaves];
    let number = 0;
    circuit.gates.forEach(({ operator, inputs }, at) => {
      const formula = { type: { operator }, inputs: inputs.map(input => wires[input]), inputSpans: [] };
      if (at === circuit.gates.length - 1) return void (elements[gate] = { ...own, ...formula });
      let name: string;
      do name = `${stem}_${operator}${++number}`;
      while (taken.has(name));
      taken.add(name);
      wires.push(elements.push({ kind: 'gate', name, nameSpan, span, typeSpan, ...formula }) - 1);
    });
  }
  return { ...tree, elements };
}

export function gateCountOf(expansions: readonly Expansion[]): number {
  return sum(expansions.map(({ circuit }) => circuit.gates.length));
}
