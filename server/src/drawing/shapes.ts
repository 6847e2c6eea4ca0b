// The shapes of circuits, machines and specifications.
import type { Shape } from '../core/picture.js';
import { backed, tagOf, type Piece } from './marks.js';
import { HALO, type Pen } from './pen.js';
import { around, element, moved, type Content, type Size } from './svg.js';

export interface Glyph extends Piece {
  /** Where links end. The rest of the room is for a label. */
  readonly body: Size & { readonly outline: 'box' | 'ellipse' };
}

const NODE_RADII: Partial<Record<Shape['kind'], number>> = { node: 5, 'route-node': 8, 'open-end': 3.5, start: 3.5 };
const CORNER_RADII: Partial<Record<Shape['kind'], number>> = { state: 13, 'dead-state': 0, variable: 13, cut: 13 };

/** `side` is -1 for a dot's label to stand above it, and 1 for below. The room is the same. */
export function glyphOf(shape: Shape, pen: Pen, side: number = -1): Glyph {
  const radius = NODE_RADII[shape.kind];
  return radius === undefined ? box(shape, pen) : dot(shape, pen, radius, side);
}

export const grown = ({ width, height }: Size, margin: number): Size => ({
  width: width + 2 * margin,
  height: height + 2 * margin,
});

export const halo = (size: Size): Content => element('rect', { ...around([0, 0], grown(size, 5)), rx: 8, ...HALO });

function dot(shape: Shape, pen: Pen, inner: number, side: number): Glyph {
  const { kind, isBoundary } = shape;
  const radius = inner + (isBoundary ? 3 : 0);
  const body = { width: 2 * radius, height: 2 * radius, outline: 'ellipse' } as const;
  const tag = tagOf(shape, shape.label);
  const arm = inner * Math.SQRT1_2;
  const isHollow = kind === 'route-node' || kind === 'open-end';
  const content = [
    moved([0, side * (radius + 3 + tag.height / 2)], backed(tag)),
    shape.isOdd && halo(body),
    isBoundary && element('circle', { r: radius, ...pen.outline }),
    element('circle', { r: inner, ...(isHollow ? pen.outline : pen.solid) }),
    kind === 'route-node' &&
      element('path', { d: `M${-arm},${-arm} L${arm},${arm} M${-arm},${arm} L${arm},${-arm}`, ...pen.line }),
  ];
  return { width: Math.max(body.width, tag.width), height: body.height + 2 * tag.height, body, content };
}

function box(shape: Shape, pen: Pen): Glyph {
  const { kind } = shape;
  const tag = tagOf(shape, shape.label);
  const isPart = kind === 'component' || kind === 'sub-circuit';
  const size = { width: Math.max(28, tag.width + 18), height: Math.max(26, tag.height + (isPart ? 20 : 10)) };
  const style = { rx: CORNER_RADII[kind] ?? 3, ...pen.outline, 'stroke-dasharray': kind === 'cut' ? '3 3' : undefined };
  const content = [
    shape.isOdd && halo(size),
    // A second sheet behind the first shows that there are more.
    shape.copies !== undefined && element('rect', { ...around([3, 3], size), ...style }),
    element('rect', { ...around([0, 0], size), ...style }),
    (shape.isBoundary || kind === 'sub-circuit' || kind === 'dead-state') &&
      element('rect', { ...around([0, 0], grown(size, -3)), rx: style.rx, ...pen.line, 'stroke-width': 0.8 }),
    tag.content,
  ];
  return { ...size, body: { ...size, outline: 'box' }, content };
}
