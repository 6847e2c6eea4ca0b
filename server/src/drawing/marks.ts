// What every mark has: its group, and the small signs for an orbit, a count, a fault and a switch.
import type { Figure, Mark } from '../core/picture.js';
import { centredLines, LINE_HEIGHT, sizeOfLines, text, textWidth } from './lettering.js';
import { BACKING, orbitLetter, penOf, REVERSED_TEXT, TEXT, WARNING } from './pen.js';
import { around, element, moved, type Content, type Markup, type Size } from './svg.js';

/** Drawn around the origin. */
export interface Piece extends Size {
  readonly content: Content;
}

const SIGN_SIZE = 14;
const GAP = 4;
const SMALL_BOLD = { 'font-size': 10, 'font-weight': 'bold' };

export function marksOf(figure: Figure | undefined): readonly Mark[] {
  if (figure?.kind === 'diagram') return [...figure.frames, ...figure.links, ...figure.shapes];
  return figure?.kind === 'bars' ? figure.bars : [];
}

export function markGroup(mark: Mark, role: 'shape' | 'link' | 'frame', content: Content): Markup {
  const facts = [
    mark.description,
    mark.orbit !== undefined && `Orbit ${orbitLetter(mark.orbit)}.`,
    mark.copies !== undefined && `Stands for ${mark.copies}.`,
  ];
  const description = facts.filter(Boolean).join('\n');
  const attributes = {
    class: ['mark', role, penOf(mark.orbit).hueClass].filter(Boolean).join(' '),
    'data-id': mark.id,
    'data-opens': mark.opens,
    'data-is-open': mark.opens === undefined ? undefined : `${mark.isOpen ?? role === 'frame'}`,
    'aria-label': description,
  };
  return element('g', attributes, element('title', {}, description), content);
}

export function badge(orbit: number): Piece {
  const letter = orbitLetter(orbit);
  const size = { width: SIGN_SIZE + 7 * (letter.length - 1), height: SIGN_SIZE };
  const content = [
    element('rect', { ...around([0, 0], size), rx: SIGN_SIZE / 2, ...penOf(orbit).solid }),
    text(letter, [0, -0.5], 'middle', { ...REVERSED_TEXT, ...SMALL_BOLD }),
  ];
  return { ...size, content };
}

export const WARNING_SIGN: Piece = {
  width: 16,
  height: SIGN_SIZE,
  content: [
    element('path', { d: 'M0,-8 L8,7 H-8 Z', ...WARNING }),
    text('!', [0, 1.5], 'middle', { ...REVERSED_TEXT, ...SMALL_BOLD }),
  ],
};

function toggle(isOpen: boolean): Piece {
  const size = { width: 12, height: 12 };
  const { outline, line } = penOf();
  const content = element(
    'g',
    { class: 'toggle' },
    element('rect', { ...around([0, 0], size), rx: 2, ...outline, 'stroke-width': 0.8 }),
    element('path', { d: isOpen ? 'M-3,0 H3' : 'M-3,0 H3 M0,-3 V3', ...line }),
  );
  return { ...size, content };
}

function copies(count: string): Piece {
  const content = text(`×${count}`, [0, 0], 'middle', { ...TEXT, 'font-weight': 'bold' });
  return { width: textWidth(`×${count}`) + 2, height: LINE_HEIGHT, content };
}

/** The mark's label between its signs. Without `lines`, the signs alone. */
export function tagOf(mark: Mark, lines: readonly string[] = [], isOpen: boolean = mark.isOpen ?? false): Piece {
  const pieces = [
    mark.opens !== undefined && toggle(isOpen),
    mark.isOdd === true && WARNING_SIGN,
    mark.orbit !== undefined && badge(mark.orbit),
    lines.length > 0 && { ...sizeOfLines(lines), content: centredLines(lines, [0, 0]) },
    mark.copies !== undefined && copies(mark.copies),
  ].filter(piece => piece !== false);
  const width = Math.max(
    0,
    pieces.reduce((sum, piece) => sum + piece.width + GAP, -GAP),
  );
  let left = -width / 2;
  const content = pieces.map(piece => {
    left += piece.width + GAP;
    return moved([left - GAP - piece.width / 2, 0], piece.content);
  });
  return { width, height: Math.max(0, ...pieces.map(piece => piece.height)), content };
}

/** Readable where a line runs behind it. */
export function backed(tag: Piece): Content {
  return (
    tag.width > 0 && [
      element('rect', { ...around([0, 0], tag), rx: 3, ...BACKING, 'fill-opacity': '0.85' }),
      tag.content,
    ]
  );
}
