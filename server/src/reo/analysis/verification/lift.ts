import { numberSpelt } from '../../../bdd/integers.js';
import { OutOfBudget } from '../../../core/budget.js';
import { formatCount } from '../../../core/wording.js';
import { LIMITS } from '../limits.js';
import type { QuotientBuilder } from '../states/quotient-builder.js';
import type { SymbolicSystem } from '../symbolic/system.js';
import type { ConcreteState, Valuation } from '../symbolic/unit.js';
import { Replayer } from './replay.js';

/** A run of the unreduced circuit. Each of its steps has been replayed. */
export interface ConcreteRun {
  readonly states: readonly ConcreteState[];
  /** The data at all nodes, for each step. With a loop there is one for each state, and otherwise one fewer. */
  readonly flows: readonly Int32Array[];
  readonly loopStart?: number;
  /** Then the last state has no step, and repeats. */
  readonly endsInDeadlock: boolean;
}

/**
 * Follows a path of the quotient with real copies. A loop may bring them back permuted, so it is gone round until a
 * state repeats. Each position has the true variables of a state and of the flow that leaves it.
 */
export function liftRun(
  system: SymbolicSystem,
  positions: readonly ReadonlySet<number>[],
  loopStart: number | undefined,
  builder: QuotientBuilder,
): ConcreteRun {
  const replayer = new Replayer(builder);
  const first = system.netlist.instances.map(() => 0);
  for (const { encoding } of system.factors) encoding.concrete!.start(first, variable => positions[0].has(variable));
  if (!replayer.isInitial(first)) throw new Error('A counterexample does not start in an initial state.');
  const [states, flows] = [[first], [] as Int32Array[]];
  const visits = new Map<string, number>();
  const nowOfNext = new Map(system.next.map((variable, at) => [variable, system.now[at]]));

  for (let at = 0; ;) {
    const state = states.at(-1)!;
    if (replayer.isDeadlock(state)) return { states, flows, endsInDeadlock: true };
    const following = at + 1 < positions.length ? at + 1 : loopStart;
    if (following === undefined) return { states, flows, endsInDeadlock: false };
    if (at === loopStart) {
      if (visits.has(state.join()))
        return { states: states.slice(0, -1), flows, loopStart: visits.get(state.join()), endsInDeadlock: false };
      visits.set(state.join(), flows.length);
    }
    if (flows.length > LIMITS.runLength)
      throw new OutOfBudget(`the run is longer than the limit of ${formatCount(LIMITS.runLength)} steps`);
    const [here, there] = [positions[at], positions[following]];
    const step: Valuation = variable =>
      nowOfNext.has(variable) ? there.has(nowOfNext.get(variable)!) : here.has(variable);
    const values = system.factors.some(({ unit }) => unit.instances.length > 1) ? system.withHiddenFlows(step) : step;
    const next = [...state];
    for (const { encoding } of system.factors) encoding.concrete!.advance(next, values);
    const flow = replayer.flowOfStep(
      state,
      system.labels.map(code => numberSpelt(code, step) - 1),
      next,
    );
    if (!flow) throw new Error('A step of a counterexample could not be replayed on the unreduced circuit.');
    states.push(next);
    flows.push(flow);
    at = following;
  }
}
