import type { Budget } from '../../../core/budget.js';
import { Numbering } from '../../../core/collections.js';
import { GraphBuilder, type ColouredGraph } from '../../../groups/graph.js';
import type { Netlist } from '../circuit/netlist.js';
import { behaviourOf } from '../module/behaviour.js';

/** Graphs drawn with one palette can be compared. */
export class Palette {
  readonly vertices = new Numbering<string>();
  readonly edges = new Numbering<string>();
}

/** Instances with different roles must not change places. */
export type Roles = (instance: number) => string;

export interface NetlistGraph {
  /** Each exported node has a colour of its own. */
  readonly withFixedInterface: ColouredGraph;
  /** Exported nodes differ only by direction. */
  readonly withFreeInterface: ColouredGraph;
}

/** Vertices are the instances, then the nodes, then what is needed to draw unusual symmetries of ports.
 * `blind` gives one instance other port colours than its behaviour has. */
export function graphOf(
  { instances, nodes, ends }: Netlist,
  budget: Budget,
  palette: Palette = new Palette(),
  roles?: Roles,
  blind?: { instance: number; colouring: readonly number[] },
): NetlistGraph {
  const behaviours = instances.map(({ component }) => behaviourOf(component, budget));
  const readerCounts = new Int32Array(nodes.length);
  for (const instance of instances)
    instance.component.ends.forEach(
      ({ direction }, port) => direction === 'source' && readerCounts[instance.nodes[port]]++,
    );
  // With one reader, a route node does what a replicate node does.
  const kindOf = (node: number): string => (readerCounts[node] > 1 ? nodes[node].kind : 'node');
  const colours = [
    ...behaviours.map(({ id }, instance) => palette.vertices.of(`${id} ${roles?.(instance) ?? ''}`)),
    ...nodes.map((_, node) => palette.vertices.of(kindOf(node))),
  ];
  const edges: number[] = [];
  const addVertex = (colour: string): number => colours.push(palette.vertices.of(colour)) - 1;
  const addEdge = (a: number, b: number, colour: string): number => edges.push(a, b, palette.edges.of(colour));

  instances.forEach((instance, vertex) => {
    const colourings = blind?.instance === vertex ? [blind.colouring] : behaviours[vertex].portColourings;
    if (colourings.length === 1) {
      const atNode = new Map<number, number[]>();
      instance.nodes.forEach((node, port) => atNode.set(node, [...(atNode.get(node) ?? []), colourings[0][port]]));
      for (const [node, ports] of atNode) addEdge(vertex, instances.length + node, ports.sort().join());
      return;
    }
    const ports = instance.nodes.map(node => {
      const port = addVertex('port');
      addEdge(port, instances.length + node, 'port');
      return port;
    });
    for (const colouring of colourings) {
      const view = addVertex('colouring');
      addEdge(vertex, view, 'colouring');
      ports.forEach((port, at) => addEdge(view, port, `${colouring[at]}`));
    }
  });

  const builder = new GraphBuilder(colours.length);
  for (let at = 0; at < edges.length; at += 3) builder.addEdge(edges[at], edges[at + 1], edges[at + 2]);
  const graph = builder.build();
  const coloured = (isFixed: boolean): ColouredGraph => {
    const own = Int32Array.from(colours);
    ends.forEach(
      ({ node, direction }, at) =>
        (own[instances.length + node] = palette.vertices.of(`${kindOf(node)} ${direction} ${isFixed ? at : ''}`)),
    );
    return { graph, colours: own };
  };
  return { withFixedInterface: coloured(true), withFreeInterface: coloured(false) };
}
