// Text, and the room that it needs. No font is at hand to measure, so widths are estimates for Helvetica.
import { TEXT } from './pen.js';
import { element, type Attributes, type Markup, type Point, type Size } from './svg.js';

export const FONT = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12 };
export const LINE_HEIGHT = 15;

const LONGEST_LINE = 44;
const BASELINE_BELOW_MIDDLE = 4;
const WIDTHS: readonly (readonly [RegExp, number])[] = [
  [/[ijl|']/, 2.9],
  [/[ ftrI.,:;!/\\()[\]{}"-]/, 3.7],
  [/[mwMW%@]/, 10.4],
  [/[A-Z&]/, 8.4],
  [/[!-~\u00a0-\u052f]/, 6.9],
];
const WIDEST = 12;

export function textWidth(line: string): number {
  return [...line].reduce((sum, sign) => sum + (WIDTHS.find(([signs]) => signs.test(sign))?.[1] ?? WIDEST), 0);
}

export function shortened(line: string): string {
  const signs = [...line];
  return signs.length <= LONGEST_LINE
    ? line
    : `${signs.slice(0, LONGEST_LINE - 13).join('')}…${signs.slice(-12).join('')}`;
}

export function sizeOfLines(lines: readonly string[]): Size {
  return { width: Math.max(0, ...lines.map(shortened).map(textWidth)), height: lines.length * LINE_HEIGHT };
}

/** The point is at the height of the line's middle. */
export function text(
  line: string,
  [x, y]: Point,
  anchor: 'start' | 'middle' | 'end',
  style: Attributes = TEXT,
): Markup {
  return element('text', { x, y: y + BASELINE_BELOW_MIDDLE, 'text-anchor': anchor, ...style }, line);
}

export function centredLines(lines: readonly string[], [x, y]: Point, laterStyle: Attributes = TEXT): Markup[] {
  return lines.map((line, at) =>
    text(shortened(line), [x, y + (at - (lines.length - 1) / 2) * LINE_HEIGHT], 'middle', at === 0 ? TEXT : laterStyle),
  );
}

export function wrapped(sentence: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of sentence.split(/\s+/).map(shortened)) {
    if (lines.length > 0 && textWidth(`${lines.at(-1)} ${word}`) <= width) lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}
