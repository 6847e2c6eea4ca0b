// Monte Carlo. Pending dependencies fire in a random order, so the true mean lies between least and greatest.
import { randomSource } from '../../support/random.js';
import { rulesOf } from './rules.js';

const GRAIN = 2 ** 30;

/** The share of the runs in which the top has failed by the time. */
export function simulate(tree, time, runs, seed) {
  const rules = rulesOf(tree);
  const random = randomSource(seed);
  const uniform = () => random.int(1, GRAIN) / (GRAIN + 1);
  const draw = outcomes => (random.chance(outcomes[0][0]) ? outcomes[0] : outcomes[1])[1];
  const failsInTime = () => {
    let [state, now] = [rules.start, 0];
    while (!rules.hasFailed(state)) {
      const choices = rules.choices(state);
      if (choices.length > 0) {
        state = draw(random.pick(choices));
        continue;
      }
      let [first, soonest] = [undefined, Infinity];
      for (const [event, rate] of rules.clocks(state)) {
        const delay = -Math.log(uniform()) / rate;
        if (delay < soonest) [first, soonest] = [event, delay];
      }
      if ((now += soonest) > time) return false;
      const outcomes = rules.endOfStage(state, first);
      if (outcomes.length > 0) state = draw(outcomes);
    }
    return true;
  };
  let failures = 0;
  for (let run = 0; run < runs; run++) if (failsInTime()) failures++;
  return failures / runs;
}
