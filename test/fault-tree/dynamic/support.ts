import { expect } from 'vitest';
import { Budget } from '../../../server/src/core/budget.js';
import { DynamicSession } from '../../../server/src/fault-tree/dynamic-session.js';
import { treeOf } from '../random-trees.js';

export const UNLIMITED = new Budget();

export function sessionOf(text, { time = 1, useSymmetry = true, target = undefined } = {}) {
  const tree = treeOf(text);
  const top = target ? tree.elements.findIndex(({ name }) => name === target) : tree.tops[0];
  return new DynamicSession(tree, top, time, useSymmetry);
}

/** `slack` is the relative error of the expected value itself. */
export function expectInside({ low, high }, value, slack, context) {
  const message = `${value} in [${low}, ${high}]\n${context}`;
  expect(low, message).toBeLessThanOrEqual(value * (1 + slack));
  expect(high, message).toBeGreaterThanOrEqual(value * (1 - slack));
}
