import { Dates } from '../modules.js';
import { inputsOf, type FaultTree, type Gate } from '../../model.js';

/** How many failed inputs fail the gate, if that is all that matters. */
export function thresholdOf({ type, inputs }: Gate): number | undefined {
  if (type.operator === 'vote') return type.least;
  if (type.operator === 'and') return inputs.length;
  return type.operator === 'or' || (type.operator === 'xor' && inputs.length === 1) ? 1 : undefined;
}

/** It passes on its one input. */
export function isRelay(gate: Gate): boolean {
  return gate.inputs.length === 1 && thresholdOf(gate) === 1;
}

/** Who uses what in a tree as it is written. */
export class Outline {
  /** The elements at or below the top, each after its inputs. */
  readonly order: readonly number[];
  readonly gates: readonly number[];
  /** By element, a gate for each time that it is listed, whether or not the top reaches that gate. */
  readonly parents: readonly number[][];
  readonly dates: Dates;
  /** By element, the first and last place in `order` of an event at or below it. */
  private readonly firstLeaves: Int32Array;
  private readonly lastLeaves: Int32Array;

  constructor(
    readonly tree: FaultTree,
    readonly top: number,
  ) {
    const { elements } = tree;
    this.dates = new Dates(elements.length, top, element => inputsOf(elements[element]));
    this.order = this.dates.order;
    this.gates = this.order.filter(element => elements[element].kind === 'gate');
    this.parents = elements.map(() => []);
    elements.forEach((own, gate) => inputsOf(own).forEach(input => this.parents[input].push(gate)));
    const first = (this.firstLeaves = new Int32Array(elements.length).fill(elements.length));
    const last = (this.lastLeaves = new Int32Array(elements.length));
    this.order.forEach((element, place) => {
      if (elements[element].kind !== 'gate') first[element] = last[element] = place;
      for (const input of inputsOf(elements[element])) {
        first[element] = Math.min(first[element], first[input]);
        last[element] = Math.max(last[element], last[input]);
      }
    });
  }

  gate(element: number): Gate {
    return this.tree.elements[element] as Gate;
  }

  isGate(element: number): boolean {
    return this.tree.elements[element].kind === 'gate';
  }

  isReached(element: number): boolean {
    return this.dates.entered[element] > 0;
  }

  reachedParents(element: number): number[] {
    return this.parents[element].filter(parent => this.isReached(parent));
  }

  /** Elements of different clusters have no event in common. */
  clusters(elements: Iterable<number>): number[][] {
    const clusters: number[][] = [];
    let end = -1;
    for (const element of [...elements].sort((a, b) => this.firstLeaves[a] - this.firstLeaves[b])) {
      if (this.firstLeaves[element] > end) clusters.push([]);
      clusters.at(-1)!.push(element);
      end = Math.max(end, this.lastLeaves[element]);
    }
    return clusters;
  }
}
