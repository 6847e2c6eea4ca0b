import { expect, test } from 'vitest';
import { isSettled } from '../../../server/src/fault-tree/analysis/dynamic/estimate.js';
import { times } from '../../support/random.js';
import { erlangEnded, stagesEnded } from './closed-forms.js';
import { expectInside, sessionOf, UNLIMITED } from './support.js';

/** Of the last few operations of a closed form, which are in doubles. */
const ROUNDING = 1e-15;

function expectValue(estimate, [least, greatest = least], context) {
  expectInside(estimate.least, least, ROUNDING, context);
  expectInside(estimate.greatest, greatest, ROUNDING, context);
  expect(isSettled(estimate), `${JSON.stringify(estimate)}\n${context}`).toBe(true);
}

const expectAt = (text, time, ...values) =>
  expectValue(sessionOf(text, { time }).unreliability(UNLIMITED), values, `${text} at ${time}`);
const expectMean = (text, ...values) => expectValue(sessionOf(text).mttf(UNLIMITED), values, text);

const RATES = [
  [1, 3],
  [1e-9, 1e6],
  [1e6, 1e-9],
  [3e-5, 7e-5],
  [1e-9, 3e-9],
  [1e-60, 3e-70],
];
const TIMES = [0, 1e-12, 1, 8760, 1e9, 1e30];
const inTurn = (a, b, time) => (a / (a + b)) * stagesEnded([[a, b], [b]], time);

test.each([
  ['pand', 'T pand a b;', inTurn],
  ['por', 'T por a b;', (a, b, time) => (a / (a + b)) * stagesEnded([[a, b]], time)],
  ['seq', 'T and a b; S seq a b;', (a, b, time) => stagesEnded([[a], [b]], time)],
  ['mutex', 'T or a; M mutex a b;', (a, b, time) => (a / (a + b)) * stagesEnded([[a, b]], time)],
  [
    'wsp',
    'T wsp a b;',
    (a, b, time) =>
      (a * stagesEnded([[a, b / 2], [b]], time) + (b / 2) * stagesEnded([[a, b / 2], [a]], time)) / (a + b / 2),
  ],
])('the interval of a %s holds its closed form, on stiff rates and at any time', (_, gates, exact) => {
  for (const [a, b] of RATES)
    for (const time of TIMES)
      expectAt(`toplevel T; ${gates} a lambda=${a}; b lambda=${b} dorm=0.5;`, time, exact(a, b, time));
});

test('the mean time of a warm spare holds its closed form, on stiff rates', () => {
  for (const [a, b] of RATES)
    expectMean(`toplevel T; T wsp a b; a lambda=${a}; b lambda=${b} dorm=0.5;`, 1 / a + a / (a + b / 2) / b);
});

test('cold spares whose rates span fifteen powers of ten', () => {
  const rates = [1e6, 1e-9, 1e3, 1e-3, 1, 2e6, 1e-6];
  const events = rates.map((rate, at) => `e${at} lambda=${rate} dorm=0;`);
  const text = `toplevel T; T csp ${rates.map((_, at) => `e${at}`).join(' ')}; ${events.join(' ')}`;
  const stages = rates.map(rate => [rate]);
  for (const time of TIMES) expectAt(text, time, stagesEnded(stages, time));
  expectMean(
    text,
    rates.reduce((sum, rate) => sum + 1 / rate, 0),
  );
});

test.each([5, 40, 200])('a chain of %i stages, as phases and as cold spares', count => {
  const names = times(count, at => `e${at}`);
  for (const text of [
    `toplevel T; T csp a b; a lambda=2 phases=${count - 2}; b lambda=2 phases=2 dorm=0;`,
    `toplevel T; T csp ${names.join(' ')}; ${names.map(name => `${name} lambda=2 dorm=0;`).join(' ')}`,
  ]) {
    for (const time of [count / 4, count / 2, count, 1e12]) expectAt(text, time, erlangEnded(count, 2, time));
    // So early, a long chain may get only bounds.
    const early = sessionOf(text, { time: count / 64 }).unreliability(UNLIMITED);
    expectInside(early.least, erlangEnded(count, 2, count / 64), ROUNDING, text);
    expectMean(text, count / 2);
  }
});

test('a race has a least and a greatest value, however rare its trigger', () => {
  for (const rate of [1, 1e-9, 1e-100]) {
    const text = `toplevel T; T pand a b; D fdep x a b; a lambda=0; b lambda=0; x lambda=${rate};`;
    expectAt(text, 1, 0, -Math.expm1(-rate));
    expectMean(text, 1 / rate, Infinity);
  }
});

test('the best order may depend on the time that is left', () => {
  // Once x has failed, the order decides whether the top waits for f, which is fast but may never fail, or for s.
  const text = `toplevel T; T or F S; F and A f; S and B s; A pand a b; B pand b a; D fdep x a b; Q seq x f; R seq x s;
    a lambda=0; b lambda=0; x lambda=1; f lambda=2 prob=0.75; s lambda=1;`;
  const [time, crossing] = [3, Math.log(3)];
  const fast = left => 0.75 * Math.exp(-time) * (Math.exp(left) + Math.exp(-left));
  const slow = left => Math.exp(-time) * (Math.exp(left) - left);
  const { least, greatest } = sessionOf(text, { time }).unreliability(UNLIMITED);
  expectInside(least, slow(crossing) - slow(0) + fast(time) - fast(crossing), 1e-14, text);
  expectInside(greatest, fast(crossing) - fast(0) + slow(time) - slow(crossing), 1e-14, text);
  expect(isSettled({ least, greatest })).toBe(true);
});

test('a least value keeps its digits beside a far greater one', () => {
  const text = `toplevel T; T or P rare; P pand a b; D fdep x a b; Q seq x rare; a lambda=0; b lambda=0; x lambda=1;
    rare lambda=1e-9;`;
  expectAt(text, 1, stagesEnded([[1], [1e-9]], 1), -Math.expm1(-1));
});

test('waiting in a sequence does not change the share of the parts that fail', () => {
  expectAt('toplevel T; T or b; Q seq a b; a lambda=1; b lambda=3 prob=0.75;', 1e6, 0.75);
});

test('what has failed at time 0 counts at time 0', () => {
  expectAt('toplevel T; T pand a b; a prob=0.25; b prob=1e-9;', 0, 0, 0.25e-9);
  expectAt('toplevel T; T wsp a b; a prob=0.25; b prob=0.5;', 0, 0.125);
});

test('the static remainder keeps the digits of its modules', () => {
  const unit = at => `P${at} pand a${at} b${at}; a${at} lambda=1e-9; b${at} lambda=1e6;`;
  const one = inTurn(1e-9, 1e6, 1);
  expectAt(`toplevel T; T 2of3 P0 P1 P2; ${times(3, unit).join(' ')}`, 1, one * one * (3 - 2 * one));
  expectAt(`toplevel T; T or P0 P1; ${times(2, unit).join(' ')}`, 1, one * (2 - one));
});

test('the quadrature is not misled where its two estimates agree by accident', () => {
  const gates = 'toplevel T; T and A B; A csp a C; C wsp c d; B csp b O; O or e f; D pdep=0.6 x b;';
  const laws = `c lambda=0.5 dorm=0; d lambda=1 dorm=0; ${[...'abefx'].map(name => `${name} lambda=1;`).join(' ')}`;
  expectInside(sessionOf(`${gates} ${laws}`).mttf(UNLIMITED).least, 4.04925396825, 1e-11, gates);
});
