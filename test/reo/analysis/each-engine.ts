import { expect } from 'vitest';
import { attempt, Budget } from '../../../server/src/core/budget.js';
import { Verifier } from '../../../server/src/reo/analysis/planner/verify.js';
import { bindProperty, propertiesOf } from '../../../server/src/reo/properties.js';
import { Session } from '../../../server/src/reo/session.js';
import { sourceOf } from '../../support/models.js';

const ODDS = {
  planner: undefined,
  search: { headStart: Infinity, pace: 1 },
  diagrams: { headStart: -Infinity, pace: 1 },
  'interrupted search': { headStart: Infinity, pace: 1 },
};

export function sessionOf(text) {
  const session = new Session(sourceOf(text), new Budget());
  const errors = [...session.reading.diagnostics, ...session.buildDiagnostics()].filter(
    ({ severity }) => severity === 'error',
  );
  expect(errors.map(({ message }) => message)).toEqual([]);
  return session;
}

/** Each side must give these verdicts on the properties of the text, and a run for each failure. Gives all verdicts. */
export function expectVerdicts(text, expected, everyInstance, sides = Object.keys(ODDS)) {
  const session = sessionOf(text);
  const { model } = session;
  const netlist = model.netlistOf(model.defaultMain().definition);
  const claims = propertiesOf(session).map(property => {
    const { bound, diagnostics } = bindProperty(session, property, undefined, everyInstance);
    expect(diagnostics.map(({ message }) => message)).toEqual([]);
    return bound.claim;
  });
  expect(claims).toHaveLength(expected.length);
  return sides.flatMap(side => {
    const verifier = new Verifier(netlist, model.globals, true, ODDS[side]);
    return claims.map((claim, at) => {
      // Searches are shared, so one that ran out of its budget must be able to go on.
      if (side === 'interrupted search')
        for (const work of [1, 2500, 5000]) attempt(() => verifier.holds(claim, new Budget().withWork(work)));
      const verdict = verifier.verify(claim, new Budget());
      expect(
        [verdict.holds, verdict.counterexample?.kind],
        `property ${at}, ${side}, ${verdict.engine}, ${verdict.method}, fairness ${everyInstance}`,
      ).toEqual([expected[at], expected[at] ? undefined : 'result']);
      return verdict;
    });
  });
}

/** Adds the seed and the model to whatever goes wrong, crashes included. */
export function naming(seed, text, check) {
  try {
    return check();
  } catch (error) {
    error.message += `\nseed ${seed}\n${text}`;
    throw error;
  }
}
