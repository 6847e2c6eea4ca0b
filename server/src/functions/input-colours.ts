// Colour refinement on a function itself. An input's next colour comes from the slope, in that input, of the function's
// multilinear polynomial, at a point that depends only on the colours. So a symmetry that maps one colouring onto
// another maps their refinements onto each other too. A collision of hashes can only leave the colours coarser.
import { flatten, type FlatDiagram } from '../bdd/flat.js';
import { mixed, reduced } from '../core/modular.js';
import type { FiniteFunction } from './finite-function.js';

export class InputColours {
  private readonly diagram: FlatDiagram;

  constructor(private readonly subject: FiniteFunction) {
    this.diagram = flatten(subject.outputs);
  }

  /** By input, its colour once each of these inputs has been given one of its own. */
  marking(marked: readonly number[]): number[] {
    let colours = this.subject.inputs.map(() => 0);
    marked.forEach((input, at) => (colours[input] = at + 1));
    for (;;) {
      const next = this.refined(colours);
      if (new Set(next).size <= new Set(colours).size) return next;
      colours = next;
    }
  }

  private refined(colours: readonly number[]): number[] {
    const { inputs, manager } = this.subject;
    const weights = new Float64Array(manager.variableCount);
    inputs.forEach(({ bits }, input) => bits.forEach((bit, at) => (weights[bit] = mixed(colours[input], at))));
    const slopes = this.slopesAt(weights);
    return inputs.map(({ bits }, input) => bits.reduce((colour, bit) => mixed(colour, slopes[bit]), colours[input]));
  }

  /** One pass up for the values, and one down for the derivatives. */
  private slopesAt(weights: Float64Array): Float64Array {
    const { variables, lows, highs, roots } = this.diagram;
    this.subject.manager.budget.tick(variables.length + weights.length);
    const values = new Float64Array(variables.length);
    const valueOf = (edge: number): number => (edge & 1 ? 1 - values[edge >> 1] : values[edge >> 1]);
    const riseOf = (node: number): number => reduced(valueOf(highs[node]) - valueOf(lows[node]));
    for (let node = 1; node < variables.length; node++)
      values[node] = reduced(valueOf(lows[node]) + weights[variables[node]] * riseOf(node));
    const flows = new Float64Array(variables.length);
    const send = (edge: number, flow: number): void => {
      flows[edge >> 1] = reduced(flows[edge >> 1] + (edge & 1 ? -flow : flow));
    };
    roots.forEach((root, at) => send(root, mixed(at, 0)));
    const slopes = new Float64Array(weights.length);
    for (let node = variables.length - 1; node > 0; node--) {
      const variable = variables[node];
      slopes[variable] = reduced(slopes[variable] + flows[node] * riseOf(node));
      send(highs[node], flows[node] * weights[variable]);
      send(lows[node], flows[node] * (1 - weights[variable]));
    }
    return slopes;
  }
}
