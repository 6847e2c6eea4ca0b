import { expect, test } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { faultTree } from '../../../server/src/fault-tree/index.js';
import { sourceOf } from '../random-trees.js';

/** The events a to d that the text uses and does not define get a rate. */
function analyze(text) {
  const missing = [...'abcd'].filter(name => new RegExp(` ${name}[ ;]`).test(text) && !text.includes(`; ${name} `));
  const source = sourceOf(`toplevel T; ${text} ${missing.map(name => `${name} lambda=1;`).join(' ')}`);
  return faultTree.run('analyze', source, { useSymmetry: true, definitions: new Map(), wantsMttf: true }, new Budget());
}

test.each([
  ['overlapping spare modules', 'T wsp A B; A and a c; B and b c;', /overlap|share/],
  ['a shared primary', 'T and A B; A wsp a b; B wsp a c;', /'a'.*primary|primary.*'a'/],
  ['a primary that has failed at the start', 'T wsp a b; a prob=1;', /'a'/],
  ['an exclusive pand', 'T pand-excl a b;', /pand-excl/],
  ['an exclusive por', 'T por-excl a b;', /por-excl/],
  ['a negation under a pand', 'T pand N b; N not a;', /'N'/],
  ['an xor under a pand', 'T pand X c; X xor a b;', /'X'/],
  ['a Weibull law under a spare gate', 'T wsp a b; b rate=2 shape=3;', /Weibull/],
  ['a log-normal law under a por', 'T por a b; a mean=1 stddev=2;', /log-normal/],
  ['repair', 'T pand a b; a lambda=1 repair=2;', /repair/],
  ['repair of a trigger', 'T pand a b; D fdep c a; c lambda=1 repair=2;', /repair/],
  ['an inspection', 'T pand a b; I 2insp3 a;', /insp/],
  ['a repair dependency', 'T pand a b; R rdep a b;', /rdep/],
  ['replication', 'T pand a b; a lambda=1 repl=2;', /repl/],
  ['a chance without a value', 'param p; T pand a b; D pdep=p c a;', /'p'|parameter/],
])('%s gets no number, and is named', (_, text, cause) => {
  const { status, fields, diagnostics } = analyze(text);
  expect(status).toBe('unanswered');
  for (const field of ['probability', 'mttf', 'probabilityRange', 'mttfRange'])
    expect(fields[field] ?? null).toBeNull();
  expect(diagnostics.map(({ message }) => message).join('\n')).toMatch(cause);
});

test('negation and a Weibull law are fine in the static remainder', () => {
  const { fields } = analyze('T and P N d; P por a b; N not c; d rate=2 shape=3;');
  expect(fields.probability).toBeCloseTo((-Math.expm1(-2) / 2) * Math.exp(-1) * -Math.expm1(-1 / 8), 8);
});

test('a spare that also hangs under the top is active from the start, with a warning', () => {
  const { fields, diagnostics } = analyze('T or S G; S csp a b; G and b c; b lambda=1 dorm=0;');
  const failed = -Math.expm1(-1);
  expect(fields.probability).toBeCloseTo(failed * -Math.expm1(-2), 8);
  expect(diagnostics).toContainEqual(
    expect.objectContaining({ severity: 'warning', message: expect.stringMatching(/'b'.*active/) }),
  );
});
