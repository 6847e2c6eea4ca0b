// Colours are attributes, which every SVG reader knows. Each comes with a class, by which an editor's theme replaces it.
import type { Attributes } from './svg.js';

const INK = '#24292f';
const PAPER = '#ffffff';
const FAINT = '#8c959f';
const ODD = '#cf222e';
/** Each is dark enough for white letters, and none is the red of a near miss. */
const HUES = [
  ['#0b63b6', '#dcebfa'],
  ['#b25a00', '#fdebd3'],
  ['#1a7f5a', '#d8f3e6'],
  ['#8250df', '#ece3fc'],
  ['#b0367d', '#fbe0ef'],
  ['#0e7c8c', '#d7f1f4'],
  ['#7d6a00', '#f5f0c8'],
  ['#57606a', '#e6e9ed'],
] as const;

export const TEXT: Attributes = { class: 'ink-fill', fill: INK };
export const SIDE_TEXT: Attributes = { class: 'faint-fill', fill: '#57606a' };
export const BACKING: Attributes = { class: 'paper', fill: PAPER };
export const SHEET: Attributes = { class: 'sheet', fill: PAPER };
export const GUIDE: Attributes = { class: 'faint', stroke: FAINT, fill: 'none' };
export const HALO: Attributes = {
  class: 'odd',
  stroke: ODD,
  fill: 'none',
  'stroke-width': 2,
  'stroke-dasharray': '5 3',
};
export const WARNING: Attributes = { class: 'odd-fill', fill: ODD };
export const REVERSED_TEXT: Attributes = { class: 'badge-text', fill: PAPER };
export const HIT: Attributes = { class: 'hit', stroke: INK, 'stroke-opacity': '0', 'stroke-width': 14, fill: 'none' };

export interface Pen {
  readonly hueClass?: string;
  readonly colour: string;
  readonly wash: string;
  readonly line: Attributes;
  readonly outline: Attributes;
  readonly solid: Attributes;
}

export function penOf(orbit?: number, isLit: boolean = false): Pen {
  const hue = orbit === undefined ? undefined : orbit % HUES.length;
  const [colour, wash] = hue === undefined ? [INK, PAPER] : HUES[hue];
  const stroke = { stroke: colour, 'stroke-width': isLit ? 3 : 1.3 };
  return {
    hueClass: hue === undefined ? undefined : `hue-${hue}`,
    colour,
    wash,
    line: { class: 'ink', ...stroke, fill: 'none' },
    outline: { class: `ink ${hue === undefined ? 'paper' : 'tint'}`, ...stroke, fill: wash },
    solid: { class: hue === undefined ? 'ink-fill' : 'badge', fill: colour },
  };
}

/** A, B, … Z, AA: what tells orbits apart without colour. */
export function orbitLetter(orbit: number): string {
  return (orbit >= 26 ? orbitLetter(Math.floor(orbit / 26) - 1) : '') + String.fromCharCode(65 + (orbit % 26));
}
