// A gate as a function of its basic events, or of gates below it that are taken as free inputs.
import type { Bdd } from '../../bdd/bdd.js';
import { Manager } from '../../bdd/manager.js';
import type { Budget } from '../../core/budget.js';
import { sum } from '../../core/collections.js';
import type { FiniteFunction } from '../../functions/finite-function.js';
import { inputsOf, type Element, type FaultTree } from '../model.js';
import { logicOf, type Logic } from './circuit.js';
import { gateDiagram } from './gate-diagrams.js';
import { datesOf } from './modules.js';
import { type Outline } from './rewrites/outline.js';

const SIFT_FROM = 50_000;
/** A gate with more leaves than this says little about which of them belong together. */
const MOST_LEAVES_OF_A_LOCAL_GATE = 16;

/** The highest gates below the top whose descendants nothing else uses. A lone one is opened in its turn. */
export function highestModules(outline: Outline): Set<number> {
  let top = outline.top;
  const isOpened = new Set([top]);
  while (inputsOf(outline.tree.elements[top]).length === 1) isOpened.add((top = outline.gate(top).inputs[0]));
  return highestGates(outline, gate => !isOpened.has(gate) && outline.dates.isModule(gate));
}

/** The highest gates that are modules or are used more than once, such as trains that share a supply. */
export function highestSharedGates(outline: Outline): Set<number> {
  const isShared = (gate: number): boolean =>
    outline.reachedParents(gate).length > 1 && outline.gate(gate).type.operator !== 'not';
  const modules = highestModules(outline);
  return highestGates(outline, gate => modules.has(gate) || isShared(gate));
}

function highestGates(outline: Outline, stopsAt: (gate: number) => boolean): Set<number> {
  const found = new Set<number>();
  const opened = new Set([outline.top]);
  for (const element of opened)
    for (const input of inputsOf(outline.tree.elements[element]))
      if (outline.isGate(input) && !found.has(input) && !opened.has(input))
        (stopsAt(input) ? found : opened).add(input);
  return found;
}

export function gateFunction(tree: FaultTree, top: number, free: ReadonlySet<number>, budget: Budget): FiniteFunction {
  const elements = tree.elements.map((own, element): Element =>
    free.has(element) ? { ...own, kind: 'event', law: { kind: 'missing' }, lawSpan: own.span } : own,
  );
  const logic = logicOf({ ...tree, elements }, top);
  const { nodes } = logic.circuit;
  const { order } = datesOf(logic);
  const manager = new Manager(budget, { isDeep: true, siftFrom: SIFT_FROM });
  const bitsOf = new Map(neighbourlyOrder(logic, order).map(node => [nodes[node].value, manager.addVariables(1)]));
  const output = manager.scope(() => {
    const diagrams: Bdd[] = [manager.false];
    const diagramOf = (literal: number): Bdd => (literal & 1 ? diagrams[literal >> 1].not() : diagrams[literal >> 1]);
    for (const node of order) {
      const own = nodes[node];
      if (own.kind === 'event') diagrams[node] = manager.variable(bitsOf.get(own.value)![0]);
      else if (node > 0) diagrams[node] = manager.scope(() => gateDiagram(manager, own, own.inputs.map(diagramOf)));
    }
    return diagramOf(logic.root);
  });
  const leaves = [...logic.literals.keys()].filter(element => elements[element].kind === 'event').sort((a, b) => a - b);
  return {
    manager,
    inputs: leaves.map(leaf => ({ name: elements[leaf].name, bits: bitsOf.get(leaf) ?? [] })),
    radix: 2,
    outputs: [output],
    isOrdered: false,
    inputText: String,
    resultText: ([hasFailed]) => (hasFailed ? 'fails' : 'works'),
  };
}

/** The events, breadth first through small gates. That follows a ring, however the text shuffles it. */
function neighbourlyOrder({ circuit: { nodes } }: Logic, order: readonly number[]): number[] {
  const leafCounts: number[] = [];
  const neighbours = nodes.map((): number[] => []);
  for (const node of order) {
    const inputs = nodes[node].inputs.map(input => input >> 1);
    leafCounts[node] = Math.max(1, sum(inputs.map(input => leafCounts[input])));
    if (leafCounts[node] > MOST_LEAVES_OF_A_LOCAL_GATE) continue;
    neighbours[node].push(...inputs);
    for (const input of inputs) neighbours[input].push(node);
  }
  const placed = new Set<number>();
  for (const start of order) {
    if (placed.has(start)) continue;
    const reached = new Set([start]);
    for (const node of reached) for (const next of neighbours[node]) reached.add(next);
    for (const node of reached) placed.add(node);
  }
  return [...placed].filter(node => nodes[node].kind === 'event');
}
