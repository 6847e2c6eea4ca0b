import type { Bdd } from '../../../bdd/bdd.js';
import type { Bisimulation } from './bisimulation.js';
import type { Departure, Path } from './moves.js';

export interface Play {
  /** By system. */
  readonly paths: readonly Path[];
  /** The system whose last step the other cannot follow. */
  readonly winner: number;
}

/**
 * The bisimulation game, on a partition that was refined stepwise until the initial states came apart. One side makes
 * a move into a class that the other cannot reach with that flow. The other gives the answer that holds out longest,
 * until it has none.
 */
export function play(bisimulation: Bisimulation): Play {
  const { systems, moves, rounds, labels, digits, manager } = bisimulation;
  const longestAnswers = (state: Bdd, side: number, options: Bdd): Bdd => {
    const round = bisimulation.roundApart(state, side, options)! - 1;
    return options.and(bisimulation.statesIn(bisimulation.classesOf(state, side, round), 1 - side, round));
  };
  const starts = bisimulation.initialClasses();
  const opener = starts[0].andNot(starts[1]).isFalse ? 1 : 0;
  const states: Bdd[] = [];
  states[opener] = systems[opener].initial
    .and(bisimulation.statesIn(starts[opener].andNot(starts[1 - opener]), opener, rounds.length - 1))
    .pick(systems[opener].now);
  states[1 - opener] = longestAnswers(states[opener], opener, systems[1 - opener].initial).pick(
    systems[1 - opener].now,
  );
  const departures: Departure[][] = [[], []];
  const advance = (side: number, flow: Bdd, targets: Bdd): void => {
    const path = moves[side].path(states[side], flow, targets);
    departures[side].push(...path.departures);
    states[side] = path.end;
  };

  for (;;) {
    const round = bisimulation.roundApart(states[0], 0, states[1])! - 1;
    const successors = states.map((state, side) => manager.scope(() => moves[side].from(state)));
    const options = successors.map((reached, side) => bisimulation.classesOf(reached, side, round));
    const attacker = options[0].andNot(options[1]).isFalse ? 1 : 0;
    const move = options[attacker].andNot(options[1 - attacker]).pick([...labels, ...digits]);
    const [flow, target] = [move.exists(manager.cube(digits)), move.exists(manager.cube(labels))];
    const answers = successors[1 - attacker].given(flow);
    if (answers.isFalse) {
      advance(attacker, flow, manager.true);
      return { paths: states.map((end, side) => ({ departures: departures[side], end })), winner: attacker };
    }
    advance(attacker, flow, bisimulation.statesIn(target, attacker, round));
    advance(1 - attacker, flow, longestAnswers(states[attacker], attacker, answers));
  }
}
