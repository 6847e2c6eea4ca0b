// Reo's channels and other links, along a route that the layout chose.
import { range } from '../core/collections.js';
import type { Link } from '../core/picture.js';
import { text } from './lettering.js';
import { BACKING, HALO, HIT, TEXT, type Pen } from './pen.js';
import { element, moved, pairs, type Content, type Point } from './svg.js';

interface Notation {
  /** Whether the arrowheads at the two ends point away from the link or into it. */
  readonly heads: readonly [from?: 'out' | 'in', to?: 'out' | 'in'];
  readonly isDashed?: boolean;
  readonly middle?: 'buffer' | 'bars' | 'zigzag';
}

const FORWARDS = [undefined, 'out'] as const;
export const NOTATIONS: Readonly<Record<Link['kind'], Notation>> = {
  sync: { heads: FORWARDS },
  'lossy-sync': { heads: FORWARDS, isDashed: true },
  filter: { heads: FORWARDS, middle: 'zigzag' },
  fifo: { heads: FORWARDS, middle: 'buffer' },
  'full-fifo': { heads: FORWARDS, middle: 'buffer' },
  'lossy-fifo': { heads: FORWARDS, isDashed: true, middle: 'buffer' },
  'sync-drain': { heads: ['in', 'in'] },
  'async-drain': { heads: ['in', 'in'], middle: 'bars' },
  'sync-spout': { heads: ['out', 'out'] },
  'async-spout': { heads: ['out', 'out'], middle: 'bars' },
  wire: { heads: FORWARDS },
  step: { heads: FORWARDS },
  branch: { heads: [] },
  tie: { heads: [] },
};

const SAMPLES_PER_CURVE = 24;
const HEAD_LENGTH = 9;
const ROOM_FOR_HEAD = 24;

/** A route is a chain of cubic Bézier curves. The sign of a channel goes near its label. */
export function drawLink(link: Link, route: readonly Point[], pen: Pen, labelAt?: Point): Content {
  const { heads, isDashed, middle } = NOTATIONS[link.kind];
  const d = `M${pairs(route.slice(0, 1))} C${pairs(route.slice(1))}`;
  const points = sampled(route);
  const isThin = link.kind === 'wire';
  return [
    element('path', { d, ...HIT }),
    link.isOdd &&
      element('path', { d, ...HALO, 'stroke-width': 8, 'stroke-opacity': '0.3', 'stroke-dasharray': undefined }),
    element('path', { d, ...pen.line, 'stroke-dasharray': isDashed ? '5 4' : undefined }),
    heads[0] && head(points, heads[0], pen, isThin),
    heads[1] && head(points.toReversed(), heads[1], pen, isThin),
    middle && atMiddle(points, labelAt, sign(middle, link, pen)),
  ];
}

function sampled(route: readonly Point[]): Point[] {
  const points = [route[0]];
  for (let first = 0; first + 3 < route.length; first += 3) {
    for (const step of range(SAMPLES_PER_CURVE)) {
      const t = (step + 1) / SAMPLES_PER_CURVE;
      const weights = [(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t ** 2, t ** 3];
      const along = (axis: number): number => weights.reduce((sum, own, at) => sum + own * route[first + at][axis], 0);
      points.push([along(0), along(1)]);
    }
  }
  return points;
}

const halfway = (a: Point, b: Point): Point => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const distance = (a: Point, b: Point): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
const degrees = (from: Point, to: Point): number => (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;

/** At the start of the points. A wire's is open, so that it is not taken for a channel. */
function head(points: readonly Point[], way: 'out' | 'in', pen: Pen, isThin: boolean): Content {
  const beyond = (length: number): Point =>
    points.find(point => distance(point, points[0]) >= length) ?? points.at(-1)!;
  const [tip, tail] = way === 'out' ? [points[0], beyond(HEAD_LENGTH)] : [beyond(2 * HEAD_LENGTH), beyond(HEAD_LENGTH)];
  const arrow = isThin ? { d: 'M-6,-3 L0,0 L-6,3', ...pen.line } : { d: 'M1,0 L-9,-3.8 V3.8 Z', ...pen.solid };
  return moved(tip, element('path', arrow), degrees(tail, tip));
}

function atMiddle(points: readonly Point[], labelAt: Point | undefined, content: Content): Content {
  const [first, last] = [points[0], points.at(-1)!];
  const wanted = labelAt ?? halfway(first, last);
  const inner = range(points.length - 1).filter(at =>
    [first, last].every(end => distance(points[at], end) > ROOM_FOR_HEAD),
  );
  const at =
    inner.toSorted((a, b) => distance(points[a], wanted) - distance(points[b], wanted))[0] ?? points.length >> 1;
  // Turned by at most a quarter, so that a datum in a buffer is never upside down.
  return moved(points[at], content, ((degrees(points[at], points[at + 1]) + 450) % 180) - 90);
}

function sign(middle: NonNullable<Notation['middle']>, link: Link, pen: Pen): Content {
  const box = (width: number): Record<string, number> => ({ x: -width / 2, y: -6, width, height: 12 });
  if (middle === 'bars') return element('path', { d: 'M-2.5,-7 V7 M2.5,-7 V7', ...pen.line });
  if (middle === 'zigzag')
    return [
      element('rect', { ...box(24), ...BACKING }),
      element('path', { d: 'M-12,0 l2,-5 l4,10 l4,-10 l4,10 l4,-10 l4,10 l2,-5', ...pen.line }),
    ];
  const fits = link.sign !== undefined && link.sign.length <= 3;
  return [
    element('rect', { ...box(26), ...pen.outline }),
    link.kind === 'full-fifo' &&
      (fits
        ? text(link.sign, [0, -0.7], 'middle', { ...TEXT, 'font-size': 9 })
        : element('circle', { r: 3, ...pen.solid })),
  ];
}
