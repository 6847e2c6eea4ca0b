// The whole state space of a dynamic tree, solved by the plainest methods.
import { rulesOf } from './rules.js';

const STEPS = 160;
const FAILED = 0;

/**
 * Each state comes after those that it leads to, so the start is the last. A state has `choices`, each a list of
 * [probability, state], or else `moves`, a list of [rate, state]. Nothing if there are too many states.
 */
export function fullModel(tree, target, mostStates) {
  const rules = rulesOf(tree, target);
  const states = [{ moves: [] }];
  const known = new Map();
  const visit = state => {
    if (rules.hasFailed(state) || states.length > mostStates) return FAILED;
    const key = [state.failed, state.mark, state.active].join();
    if (!known.has(key)) {
      const follow = (outcomes, rate) => outcomes.map(([probability, next]) => [rate * probability, visit(next)]);
      const choices = rules.choices(state).map(outcomes => follow(outcomes, 1));
      const moves = () => rules.clocks(state).flatMap(([at, rate]) => follow(rules.endOfStage(state, at), rate));
      known.set(key, states.push(choices.length > 0 ? { choices } : { moves: moves() }) - 1);
    }
    return known.get(key);
  };
  visit(rules.start);
  return states.length > mostStates ? undefined : states;
}

function weighted(edges, values) {
  let sum = 0;
  for (const edge of edges) sum += edge[0] * values[edge[1]];
  return sum;
}

function chosen(choices, values, best) {
  let value = weighted(choices[0], values);
  for (let at = 1; at < choices.length; at++) value = best(value, weighted(choices[at], values));
  return value;
}

const exitRate = moves => moves.reduce((sum, [rate]) => sum + rate, 0);
const extremes = solve => ({ least: solve(Math.min), greatest: solve(Math.max) });

export const meanTimeOf = states =>
  extremes(best => {
    const values = [0];
    for (const { choices, moves } of states.slice(1))
      values.push(choices ? chosen(choices, values, best) : (1 + weighted(moves, values)) / exitRate(moves));
    return values.at(-1);
  });

/** Runge-Kutta in the time that is left, with the best choice at each moment. For rates and times near 1. */
export function unreliabilityOf(states, time) {
  const step = time / STEPS;
  const exits = states.map(({ moves }) => moves && exitRate(moves));
  return extremes(best => {
    const [values, trial, slopes, sum] = [0, 1, 2, 3].map(() => new Float64Array(states.length));
    values[FAILED] = trial[FAILED] = 1;
    const probe = (ahead, weight) => {
      for (let at = 1; at < states.length; at++) {
        const { choices, moves } = states[at];
        trial[at] = choices ? chosen(choices, trial, best) : values[at] + ahead * slopes[at];
        if (moves) sum[at] += weight * (slopes[at] = weighted(moves, trial) - exits[at] * trial[at]);
      }
    };
    for (let done = 0; done < STEPS; done++) {
      sum.fill(0);
      probe(0, 1);
      probe(step / 2, 2);
      probe(step / 2, 2);
      probe(step, 1);
      for (let at = 1; at < states.length; at++) values[at] += (step / 6) * sum[at];
    }
    probe(0, 0);
    return trial.at(-1);
  });
}
