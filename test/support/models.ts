import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { NO_ADVICE } from '../../server/src/core/advice.js';
import { Budget } from '../../server/src/core/budget.js';
import { editText, lineNumber, textAt } from '../../server/src/core/text.js';
import { diskFiles } from '../../server/src/node/disk.js';
import { reo } from '../../server/src/reo/index.js';

export const root = path.join(import.meta.dirname, '..', '..');
const FOLDER = 'file:///models/';
export const MAIN = `${FOLDER}main.rsl`;
const disk = diskFiles(root);

/** A model in memory. `others` are the files beside it, by name. */
export function sourceOf(text, others = {}) {
  const texts = new Map([[MAIN, text], ...Object.entries(others).map(([name, own]) => [FOLDER + name, own])]);
  return {
    uri: MAIN,
    text,
    files: { ...disk, read: uri => texts.get(uri) ?? disk.read(uri), list: () => Object.keys(others) },
  };
}

export function run(command, text, { others, define = {}, budget = new Budget(), ...options } = {}) {
  const definitions = new Map(Object.entries(define).map(([name, value]) => [name, `${value}`]));
  return reo.run(command, sourceOf(text, others), { useSymmetry: true, definitions, ...options }, budget);
}

/** The diagnostics of `check`, each with its line and the text that it marks. */
export function check(text, options) {
  const { diagnostics, snapshot } = run('check', text, options);
  return diagnostics.map(item => ({
    ...item,
    marked: textAt(snapshot, item.span),
    line: lineNumber(snapshot.get(item.span.uri), item.span.start),
  }));
}

export function analyze(text, options) {
  const { fields, diagnostics } = run('analyze', text, options);
  expect(
    diagnostics.filter(({ severity }) => severity === 'error'),
    text,
  ).toEqual([]);
  return { ...fields.symmetry, orbitNames: fields.symmetry.orbits, ...fields.states };
}

export function advise(text, depths = ['quick']) {
  const parts = depths.flatMap(depth => [
    ...reo.advise(
      sourceOf(text),
      { depth, useSymmetry: true, findNearMisses: true, findBrokenSymmetry: true, deepSeconds: 60 },
      new Budget(),
    ),
  ]);
  return Object.assign({}, NO_ADVICE, ...parts);
}

export const applyFix = (text, fix) => editText(text, fix.edits);
export const withBuiltin = body => `#include "builtin"\n${body}`;
export const circuit = body => withBuiltin(`CIRCUIT main {\n${body}\n}\n`);
export const pool = size =>
  circuit(`source[0] = ROUTE_NODE;\nfor (i = 0; i < ${size}; i++) slot[i] = new FIFO1(source[0]; sink[0]);`);
export const example = name => readFileSync(`${root}/examples/${name}`, 'utf8');

/** Its states lie on one path of ten billion steps, so no machine explores them in time. */
export const endlessClock = `MODULE Clock {
  var: int(0,99) low := 0; var: int(0,99) mid := 0; var: int(0,999999) high := 0;
  low < 99 -[epsilon]-> low := low + 1;
  low == 99 & mid < 99 -[epsilon]-> low := 0 & mid := mid + 1;
  low == 99 & mid == 99 & high < 999999 -[epsilon]-> low := 0 & mid := 0 & high := high + 1;
}
CIRCUIT main { clock = new Clock; }
`;
