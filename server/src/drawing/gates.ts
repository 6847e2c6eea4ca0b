// The standard symbols of fault trees: a box with the name, and under it the gate or the event.
import type { Shape } from '../core/picture.js';
import { centredLines, LINE_HEIGHT, sizeOfLines, text, textWidth } from './lettering.js';
import { tagOf, type Piece } from './marks.js';
import { SIDE_TEXT, TEXT, type Pen } from './pen.js';
import { grown, halo } from './shapes.js';
import { around, element, moved, type Content } from './svg.js';

const STEM = 7;
const SYMBOL_HEIGHT = 32;
const SYMBOL_WIDTH = 32;

// Each hangs from the origin.
const AND = 'M-16,32 V16 A16,16 0 0 1 16,16 V32 Z';
const OR = 'M-16,32 V22 Q-15,7 0,0 Q15,7 16,22 V32 Q0,22 -16,32 Z';
const NEGATION = 'M0,-6 a3,3 0 1 0 0.01,0 Z';
const SYMBOLS: Partial<Record<Shape['kind'], readonly string[]>> = {
  and: [AND],
  or: [OR],
  vote: [OR],
  xor: [OR, 'M-16,32 L0,0 L16,32'],
  not: ['M0,0 L14,32 H-14 Z', NEGATION],
  nand: [AND, NEGATION],
  nor: [OR, NEGATION],
  pand: [AND, 'M-16,26 H16'],
  por: [OR, 'M-16,21 Q0,13 16,21'],
  'basic-event': ['M0,0 a15,15 0 1 0 0.01,0 Z'],
  'house-event': ['M0,0 L14,12 V30 H-14 V12 Z'],
  transfer: ['M0,0 L17,30 H-17 Z'],
};
const LEAVES: readonly Shape['kind'][] = ['basic-event', 'house-event', 'transfer'];

/** All glyphs of a tree have room for `lineCount` lines, so that their tops line up. */
export function gateGlyphOf(shape: Shape, pen: Pen, lineCount: number): Piece {
  const box = { width: Math.max(44, sizeOfLines(shape.label).width + 14), height: lineCount * LINE_HEIGHT + 8 };
  const height = box.height + STEM + SYMBOL_HEIGHT;
  const boxMiddle = (box.height - height) / 2;
  const tag = tagOf(shape);
  const symbolWidth = shape.kind === 'named-gate' ? textWidth(shape.sign ?? '') + 10 : SYMBOL_WIDTH;
  const size = { width: Math.max(box.width, symbolWidth + 2 * (tag.width + 3)), height };
  const content = [
    shape.isOdd && halo(size),
    element('path', { d: `M0,${boxMiddle} V${height / 2 - (LEAVES.includes(shape.kind) ? 10 : 0)}`, ...pen.line }),
    shape.copies !== undefined && element('rect', { ...around([3, boxMiddle + 3], box), ...pen.outline }),
    element('rect', { ...around([0, boxMiddle], box), ...pen.outline }),
    shape.isBoundary &&
      element('rect', { ...around([0, boxMiddle], grown(box, -2.5)), ...pen.line, 'stroke-width': 0.8 }),
    centredLines(shape.label, [0, boxMiddle], SIDE_TEXT),
    moved([0, height / 2 - SYMBOL_HEIGHT], symbol(shape, pen, symbolWidth)),
    moved([symbolWidth / 2 + 3 + tag.width / 2, height / 2 - SYMBOL_HEIGHT / 2], tag.content),
  ];
  return { ...size, content };
}

function symbol({ kind, sign }: Shape, pen: Pen, width: number): Content {
  const [outline, ...details] = SYMBOLS[kind] ?? [`M${-width / 2},0 h${width} V${SYMBOL_HEIGHT} h${-width} Z`];
  const fontSize = kind === 'named-gate' ? 10 : Math.min(10, (26 * 12) / textWidth(sign ?? ' '));
  return [
    element('path', { d: outline, ...pen.outline }),
    details.map(d => element('path', { d, ...(d === NEGATION ? pen.outline : pen.line) })),
    sign !== undefined && text(sign, [0, kind === 'transfer' ? 21 : 17], 'middle', { ...TEXT, 'font-size': fontSize }),
  ];
}
