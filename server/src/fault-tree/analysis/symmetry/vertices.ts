// Gates and events as a coloured graph, for the search for automorphisms.
import { groupBy, unique } from '../../../core/collections.js';
import { GraphBuilder, type ColouredGraph } from '../../../groups/graph.js';

export interface Vertex {
  readonly kind: string;
  /** Each as the place of a vertex, and a role. */
  readonly inputs: readonly (readonly [number, number])[];
}

const EDGE = 'edge';

const kindOf = ({ kind, inputs }: Vertex): string => `${inputs.length} ${kind}`;

function rolesOf({ inputs }: Vertex): [input: number, roles: string][] {
  return [...groupBy(inputs, ([input]) => input)].map(([input, uses]) => [input, uses.map(([, role]) => role).join()]);
}

/** Where two lists of vertices agree in this, the colours of their graphs mean the same. */
export function vocabularyOf(vertices: readonly Vertex[]): string {
  return JSON.stringify([
    vertices.map(kindOf).sort(),
    vertices
      .flatMap(rolesOf)
      .map(([, roles]) => roles)
      .sort(),
  ]);
}

/** Edges have no direction, so one that is not plainly from a gate to an event gets a vertex of its own. */
export function graphOf(vertices: readonly Vertex[]): ColouredGraph {
  const numbered = (words: readonly string[]): Map<string, number> =>
    new Map(
      unique(words)
        .sort()
        .map((word, at) => [word, at]),
    );
  const inputs = vertices.map(rolesOf);
  const kinds = numbered([EDGE, ...vertices.map(kindOf)]);
  const roles = numbered(inputs.flat().map(([, own]) => own));
  const colours = vertices.map(vertex => kinds.get(kindOf(vertex))!);
  const edges: [number, number, number][] = [];
  inputs.forEach((own, gate) => {
    for (const [input, words] of own) {
      const role = 1 + roles.get(words)!;
      if (inputs[input].length === 0) edges.push([gate, input, role]);
      else edges.push([gate, colours.length, role], [colours.push(kinds.get(EDGE)!) - 1, input, 0]);
    }
  });
  const builder = new GraphBuilder(colours.length);
  for (const edge of edges) builder.addEdge(...edge);
  return { graph: builder.build(), colours: Int32Array.from(colours) };
}
