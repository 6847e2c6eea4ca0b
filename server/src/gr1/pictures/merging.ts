// Fewer states for the same strategy.
import type { Budget } from '../../core/budget.js';
import { groupBy, Numbering, range, unique } from '../../core/collections.js';
import { isWhole, type ListedNode, type Listing } from './listing.js';

/** Each block may be tried against each other. */
const MOST_BLOCKS_TO_OVERLAY = 300;

export interface Merging {
  /** By node. Blocks are numbered in the order of their first nodes. */
  readonly blocks: readonly number[];
  /** By block, its first node with the successors of all. */
  readonly merged: readonly ListedNode[];
  /** Whether a block has an edge that some of its nodes lack, for an input that is illegal there. */
  readonly isOverlaid: boolean;
}

/** By what the other player picks, the block that follows. */
type Edges = ReadonlyMap<number, number>;

export function merge(listing: Listing, budget: Budget): Merging {
  const { variables, picker, nodes } = listing;
  const letters = numbered(nodes.map(({ values }) => values.filter((_, at) => variables[at].role === picker).join()));
  const mergedBy = (blocks: readonly number[]): ListedNode[] =>
    [...groupBy(range(nodes.length), node => blocks[node]).values()].map(members => {
      const successors = members.flatMap(node => nodes[node].successors);
      const edges = groupBy(successors, next => letters[next] * nodes.length + blocks[next]);
      return { ...nodes[members[0]], successors: [...edges.values()].map(([next]) => next) };
    });
  const alike = bisimilarBlocks(nodes, letters, budget);
  const exact = mergedBy(alike);
  // A controller owes nothing after an illegal input. A counter-strategy must show just which answers are legal.
  if (picker !== 'input' || !isWhole(listing) || exact.length > MOST_BLOCKS_TO_OVERLAY)
    return { blocks: alike, merged: exact, isOverlaid: false };
  const edges = exact.map(({ successors }) => new Map(successors.map(next => [letters[next], alike[next]])));
  const leaders = overlay(exact, edges, budget);
  const blocks = numbered(alike.map(block => `${leaders[block]}`));
  const merged = mergedBy(blocks);
  return { blocks, merged, isOverlaid: merged.length < exact.length };
}

/** The coarsest bisimulation: the nodes of a block show the same, now and after any picks. */
function bisimilarBlocks(nodes: readonly ListedNode[], letters: readonly number[], budget: Budget): number[] {
  // What follows a node that is listed in part is not known, so it is like no other.
  let blocks = numbered(
    nodes.map(({ kind, description, isPartial }, at) => (isPartial ? `${at}` : `${kind} ${description}`)),
  );
  for (;;) {
    const finer = numbered(
      nodes.map(({ successors }, node) => {
        budget.tick(successors.length + 1);
        const edges = unique(successors.map(next => letters[next] * nodes.length + blocks[next]));
        const isOpen = successors.some(next => nodes[next].kind === 'cut');
        return isOpen ? `${node}` : `${blocks[node]}: ${edges.sort((a, b) => a - b).join()}`;
      }),
    );
    if (finer.every((block, node) => block === blocks[node])) return blocks;
    blocks = finer;
  }
}

/** Greedily joins the nodes that agree wherever both have an edge. Gives the first node of each one's block. */
function overlay(nodes: readonly ListedNode[], allEdges: readonly Edges[], budget: Budget): readonly number[] {
  let state = { leaders: range(nodes.length), edges: allEdges };
  const joined = (first: number, second: number): typeof state | undefined => {
    let { leaders, edges } = state;
    const pairs = [[first, second]];
    for (const pair of pairs) {
      const [kept, lost] = pair.map(node => leaders[node]).sort((a, b) => a - b);
      if (kept === lost) continue;
      if (nodes[kept].description !== nodes[lost].description) return undefined;
      budget.tick(nodes.length + edges[lost].size);
      for (const [letter, next] of edges[lost])
        if (edges[kept].has(letter)) pairs.push([edges[kept].get(letter)!, next]);
      leaders = leaders.map(leader => (leader === lost ? kept : leader));
      edges = edges.with(kept, new Map([...edges[lost], ...edges[kept]]));
    }
    return { leaders, edges };
  };
  for (const second of range(nodes.length))
    for (const first of range(second))
      if (state.leaders[first] === first && state.leaders[second] === second) state = joined(first, second) ?? state;
  return state.leaders;
}

function numbered(keys: readonly string[]): number[] {
  const numbering = new Numbering<string>();
  return keys.map(key => numbering.of(key));
}
