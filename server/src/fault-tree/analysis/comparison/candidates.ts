// Mappings that graph isomorphism suggests. They need proof.
import type { Budget } from '../../../core/budget.js';
import { range } from '../../../core/collections.js';
import { findIsomorphism } from '../../../groups/automorphisms.js';
import { generatorsOf } from '../../../groups/group.js';
import { cutSetsOf, solve } from '../solution.js';
import { eventImages, findSymmetry } from '../symmetry/detect.js';
import { graphOf, vocabularyOf, type Vertex } from '../symmetry/vertices.js';
import { pairOf, type Mapping, type Side } from './difference.js';

export type ColourOfEvent = (side: number, event: number) => string;

/** If the gates are drawn alike, with events of the same colours. It takes no diagram. */
export function mappingOfGates(sides: readonly Side[], colourOf: ColourOfEvent, budget: Budget): Mapping | undefined {
  const [first, second] = sides.map(({ circuit, root }, side) => {
    const uses = circuit.usesBelow([root]);
    const used = range(uses.length).filter(node => uses[node] > 0);
    const places = new Map(used.map((node, at) => [node, at]));
    const nodes = used.map(node => circuit.nodes[node]);
    const vertices = nodes.map(({ kind, value, inputs }): Vertex => ({
      kind: `${kind} ${kind === 'event' ? colourOf(side, value) : value}`,
      inputs: inputs.toSorted((a, b) => a - b).map(input => [places.get(input >> 1)!, input & 1]),
    }));
    return { nodes, vertices };
  });
  if (vocabularyOf(first.vertices) !== vocabularyOf(second.vertices)) return undefined;
  const [from, to] = [graphOf(first.vertices), graphOf(second.vertices)];
  const images = from.graph.size === to.graph.size ? findIsomorphism(from, to, budget) : undefined;
  if (!images) return undefined;
  return new Map(
    first.nodes.flatMap(({ kind, value }, at) => (kind === 'event' ? [[value, second.nodes[images[at]].value]] : [])),
  );
}

/**
 * In a vote of two among the sides and one new event, each side is a block, so their minimal cut sets are isomorphic
 * exactly if some symmetry exchanges them. Each side must have several events in its cut sets.
 */
export function mappingOfCutSets(sides: readonly Side[], budget: Budget): Mapping | 'none' | 'unknown' {
  const { circuit, roots, elementCount } = pairOf(sides, new Map());
  const logic = { circuit, root: circuit.vote(2, [...roots, circuit.event(elementCount)]) };
  const cutSets = cutSetsOf(solve(logic, elementCount + 1, budget), budget);
  const { group, blocks, complete } = findSymmetry(logic, cutSets, budget);
  const offset = sides[1].elementCount;
  for (const { from, to } of generatorsOf(group)) {
    const images = eventImages(blocks, new Map(Array.from(from, (point, at) => [point, to[at]])));
    const crossing = [...images].filter(([event, image]) => event >= offset && image < offset);
    if (crossing.length > 0) return new Map(crossing.map(([event, image]) => [event - offset, image]));
  }
  return complete ? 'none' : 'unknown';
}
