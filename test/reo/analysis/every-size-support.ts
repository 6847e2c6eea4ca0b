import { expect } from 'vitest';
import { run } from '../../support/models.js';

export const formulas = (text, logic = 'LTL') => [{ logic, name: 'p', text }];

export function decide(model, text, options = {}) {
  const { fields, status, diagnostics } = run('verify', model, { formulas: formulas(text), forEvery: 'n', ...options });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return { status, ...fields.properties[0] };
}

export const holdsAt = (model, text, n) =>
  run('verify', model, { formulas: formulas(text), define: { n } }).fields.holds;
