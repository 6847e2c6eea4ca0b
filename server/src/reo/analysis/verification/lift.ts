import { numberSpelt } from '../../../bdd/integers.js';
import { OutOfBudget } from '../../../core/budget.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import type { Automata } from '../circuit/automata.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import type { Valuation } from '../symbolic/unit.js';
import { replayedRun, type ConcreteRun, type ProposedRun, type ProposedStep } from './confirm.js';

export type { ConcreteRun };

export function liftRun(
  system: SymbolicSystem,
  positions: readonly ReadonlySet<number>[],
  loopStart: number | undefined,
  automata: Automata,
): ConcreteRun {
  return replayedRun(liftedProposal(system, positions, loopStart), automata);
}

/**
 * Follows a path of the quotient with real copies. A loop may bring them back permuted, so it is gone round until a
 * state repeats. Each position has the true variables of a state and of the step that leaves it.
 */
export function liftedProposal(
  system: SymbolicSystem,
  positions: readonly ReadonlySet<number>[],
  loopStart: number | undefined,
): ProposedRun {
  const first = system.netlist.instances.map(() => 0);
  for (const { encoding } of system.factors) encoding.concrete!.start(first, variable => positions[0].has(variable));
  const [states, steps] = [[first], [] as ProposedStep[]];
  const visits = new Map<string, number>();
  const nowOfNext = new Map(system.next.map((variable, at) => [variable, system.now[at]]));
  const isPooled = system.factors.some(({ unit }) => unit.instances.length > 1);

  for (let at = 0; ;) {
    const state = states.at(-1)!;
    const following = at + 1 < positions.length ? at + 1 : loopStart;
    if (following === undefined) return { states, steps };
    const [here, there] = [positions[at], positions[following]];
    const step: Valuation = variable =>
      nowOfNext.has(variable) ? there.has(nowOfNext.get(variable)!) : here.has(variable);
    if (system.isDeadlock(step)) return { states, steps };
    if (at === loopStart) {
      if (visits.has(state.join())) return { states: states.slice(0, -1), steps, loopStart: visits.get(state.join()) };
      visits.set(state.join(), steps.length);
    }
    if (steps.length > LIMITS.runLength)
      throw new OutOfBudget(`the run is longer than the limit of ${formatCount(LIMITS.runLength)} steps`);
    const values = isPooled ? system.withHiddenFlows(step) : step;
    const next = [...state];
    for (const { encoding } of system.factors) encoding.concrete!.advance(next, values);
    states.push(next);
    steps.push({
      data: new Map([...system.flows].map(([node, code]) => [node, numberSpelt(code, step) - 1])),
      isMoving: new Map([...system.moveBits].map(([instance, bit]) => [instance, step(bit)])),
    });
    at = following;
  }
}
