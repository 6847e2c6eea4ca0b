import { describe, test } from 'vitest';
import { chanceAt } from '../../../server/src/fault-tree/laws.js';
import { writeOpenPsa } from '../../../server/src/fault-tree/writing/open-psa.js';
import { bruteForce, event, expectNear, gate, group, hasScram, model, named } from './support.js';
import { scramProbabilities, tag, TIME, treeOf, use } from './support.js';

/** SCRAM prints six digits. */
const TOLERANCE = 1e-5;
const small = expression => tag('div', tag('abs', expression), 16);
const flag = state => `<bool value="${state}"/>`;

const EXPRESSIONS = [
  ...'neg acos asin atan cos cosh exp log log10 sin sinh tan tanh sqrt ceil floor'
    .split(' ')
    .map(name => small(tag(name, 0.3))),
  ...'add sub mul div min max mean'.split(' ').map(name => small(tag(name, 3, 0.5, 2))),
  ...'eq df lt gt leq geq and or'
    .split(' ')
    .flatMap(name => [0, 1, 2].map(left => tag('ite', tag(name, left, 1), 0.25, 0.5))),
  small('<pi/>'),
  small(tag('mod', 17.9, 5)),
  tag('pow', 0.5, 3),
  tag('ite', tag('not', flag(false)), 0.1, 0.2),
  tag('switch', tag('case', tag('lt', TIME, 100), 0.1), tag('case', tag('lt', TIME, 1000), 0.2), 0.3),
  tag('exponential', 1e-4, TIME),
  tag('GLM', 0.1, 1e-3, 2e-3, TIME),
  tag('Weibull', 5000, 1.5, 100, TIME),
  tag('periodic-test', 1e-3, 120, 100, TIME),
  tag('periodic-test', 1e-3, 0.02, 120, 100, TIME),
  tag('periodic-test', 1e-3, 1e-3, 120, 100, TIME),
  ...[true, false].map(state =>
    tag('periodic-test', 1e-3, 3e-3, 0.02, 120, 100, 0.01, 10, flag(state), 0.9, 0.05, TIME),
  ),
  tag('uniform-deviate', 0.1, 0.4),
  tag('normal-deviate', 0.3, 0.01),
  tag('lognormal-deviate', 0.001, 3, 0.95),
  tag('lognormal-deviate', -6, 0.5),
  tag('gamma-deviate', 2, 0.001),
  tag('beta-deviate', 2, 50),
];

describe.runIf(hasScram)('SCRAM agrees', () => {
  // Before the first test, at one, during one, at its end and between two.
  test.each([50, 100, 340, 345, 350, 400, 8760])('on every expression at time %i, as read and as written', time => {
    const text = model(
      ...EXPRESSIONS.map((expression, at) => gate(`G${at}`, use(`E${at}`)) + event(`E${at}`, expression)),
    );
    const tree = treeOf(text);
    for (const version of [text, writeOpenPsa(tree, time).text]) {
      const expected = scramProbabilities(version, time);
      EXPRESSIONS.forEach((expression, at) =>
        expectNear(chanceAt(named(tree, `E${at}`).law, time).failed, expected.get(`G${at}`), TOLERANCE, expression),
      );
    }
  });

  test.each([
    ['beta-factor', [0.2]],
    ['MGL', [0.2, 0.3]],
    ['MGL', [0.2, 0.3, 0.4]],
    ['alpha-factor', [0.8, 0.15, 0.05]],
    ['phi-factor', [0.6, 0.2, 0.15, 0.05]],
  ])('on %s with %j', (kind, factors) => {
    const members = group(kind, 'a b c d', tag('exponential', 1e-3, TIME), factors);
    const text = model(gate('Top', tag('atleast min="3"', use('a b c d'))), members);
    expectNear(bruteForce(treeOf(text), 200).probability, scramProbabilities(text, 200).get('Top'), TOLERANCE);
  });
});
