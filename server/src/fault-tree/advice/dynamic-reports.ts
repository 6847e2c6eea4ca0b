// The figures of a dynamic tree, as JSON fields and as words. A bound is never shown as a value.
import { orbitRows, type Section } from '../../core/sections.js';
import { counted, formatCount, formatNumber } from '../../core/wording.js';
import {
  errorOf,
  isSettled,
  leavesAChoice,
  middleOf,
  type Estimate,
  type ModelSize,
} from '../analysis/dynamic/estimate.js';
import type { StructuralSymmetry } from '../analysis/symmetry/structure.js';
import type { FaultTree } from '../model.js';
import { namesOf } from './cut-set-words.js';
import { DIGITS, jsonNumber } from './reports.js';

export function estimateInWords(estimate: Estimate, digits: number = 4): string {
  const { least, greatest } = estimate;
  if (!isSettled(estimate)) {
    // Widened by a unit of the last digit, so that rounding keeps them bounds.
    const unit = 10 ** (1 - digits);
    const [low, high] = [least.low * (1 - unit), greatest.high === 1 ? 1 : greatest.high * (1 + unit)].map(own =>
      formatNumber(own, digits),
    );
    return greatest.high === Infinity ? `at least ${low}` : `between ${low} and ${high}`;
  }
  const [from, to] = [least, greatest].map(own => formatNumber(middleOf(own), digits));
  return leavesAChoice(estimate) && from !== to ? `${from} to ${to}, by the order of simultaneous failures` : from;
}

export function sizeInWords({ states, statesWithoutSymmetry, modules }: ModelSize): string {
  if (modules === 0) return 'no Markov model needed';
  const saved = statesWithoutSymmetry > states ? ` instead of ${formatCount(statesWithoutSymmetry)}` : '';
  return `${counted(states, 'state')}${saved}`;
}

export function estimateSection(field: string, label: string, estimate: Estimate): Section {
  const { least, greatest } = estimate;
  const settled = (value: number): number | undefined => (isSettled(estimate) ? value : undefined);
  const error = settled(Math.max(errorOf(least), errorOf(greatest)));
  const range = {
    least: settled(middleOf(least)),
    greatest: settled(middleOf(greatest)),
    low: least.low,
    high: greatest.high,
    error,
  };
  return {
    fields: {
      [field]: jsonNumber(range.least),
      [`${field}Range`]: Object.fromEntries(Object.entries(range).map(([name, value]) => [name, jsonNumber(value)])),
    },
    summary: [
      [label, estimateInWords(estimate, DIGITS) + (error ? ` (solved to within ${formatNumber(error * 1.1, 2)})` : '')],
    ],
  };
}

export function sizeSection(size: ModelSize): Section {
  const { states, statesWithoutSymmetry, modules, solvedModules, isWhole } = size;
  const solved = solvedModules < modules ? `, of which ${formatCount(solvedModules)} had to be solved` : '';
  const inModules = modules > 1 ? `, in ${counted(modules, 'module')}${solved}` : '';
  return {
    fields: {
      markov: {
        states: `${states}`,
        statesWithoutSymmetry: `${statesWithoutSymmetry}`,
        modules,
        solvedModules,
        whole: isWhole,
      },
    },
    summary: [
      ['Markov model', `${sizeInWords(size)}${inModules}${isWhole ? '' : '; the less likely states were left out'}`],
    ],
  };
}

export function structureSection(tree: FaultTree, { order, complete, orbits: all }: StructuralSymmetry): Section {
  const orbits = all.filter(([first]) => tree.elements[first].kind === 'event').map(orbit => namesOf(tree, orbit));
  return {
    fields: { symmetry: { order: `${order}`, orbits, orbitSizes: orbits.map(orbit => orbit.length), complete } },
    summary: [['group order', `${complete ? '' : 'at least '}${formatCount(order)}`], ...orbitRows(orbits)],
  };
}
