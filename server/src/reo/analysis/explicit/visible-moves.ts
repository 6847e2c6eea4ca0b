import { distinctMoves, SILENT, type Move } from '../automaton.js';
import { ConcurrentSteps, stepsIn } from './concurrent-steps.js';
import type { OrbitSpace } from './orbit-space.js';

/** Gives all steps of an orbit, as the exported nodes see them. The space's group must keep the exported flow. */
export function visibleMovesIn(space: OrbitSpace): (state: number) => Move[] {
  const { ends } = space.circuit.netlist;
  const concurrent = new ConcurrentSteps(space);
  return state => {
    const moves: Move[] = [];
    space.enter(state);
    concurrent.forEach(set => {
      const steps = stepsIn(set);
      const flow = ends.map(({ node }) => steps.find(({ data }) => data.has(node))?.data.get(node) ?? SILENT);
      moves.push({ flow, next: space.numberOf(space.next) });
    });
    return distinctMoves(moves);
  };
}
