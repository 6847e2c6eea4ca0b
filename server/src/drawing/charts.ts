// Bars and plots, each drawn from its top left corner.
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import type { Bars, Plot } from '../core/picture.js';
import { formatNumber } from '../core/wording.js';
import { LINE_HEIGHT, text, textWidth } from './lettering.js';
import { markGroup, tagOf, type Piece } from './marks.js';
import { GUIDE, penOf, SIDE_TEXT } from './pen.js';
import { element, moved, pairs, type Content, type Point } from './svg.js';

type Scale = ScaleLinear<number, number>;

const WIDTH = 400;
const PLOT_HEIGHT = 260;
const ROW_HEIGHT = 22;
const AXIS_HEIGHT = 44;
const TICKS = 5;
const GRID = { ...GUIDE, 'stroke-opacity': '0.35' };
const DASHES = [undefined, '6 4', '2 3'];

const scaleTo = (most: number, from: number, to: number): Scale => scaleLinear([0, most || 1], [from, to]).nice(TICKS);

export function drawBars({ bars, axis }: Bars): Piece {
  const tags = bars.map(bar => tagOf(bar, bar.label.slice(0, 1)));
  const left = Math.max(0, ...tags.map(({ width }) => width)) + 8;
  const x = scaleTo(Math.max(0, ...bars.map(({ value }) => value)), left, left + WIDTH);
  const bottom = bars.length * ROW_HEIGHT + 4;
  const rows = bars.map((bar, at) => {
    const y = (at + 0.5) * ROW_HEIGHT;
    return markGroup(bar, 'shape', [
      moved([left - 8 - tags[at].width / 2, y], tags[at].content),
      element('rect', {
        x: left,
        y: y - 7,
        width: Math.max(0.5, x(bar.value) - left),
        height: 14,
        ...penOf(bar.orbit).outline,
      }),
      text(formatNumber(bar.value, 3), [x(bar.value) + 5, y], 'start', SIDE_TEXT),
    ]);
  });
  return { width: left + WIDTH + 56, height: bottom + AXIS_HEIGHT, content: [bottomAxis(x, bottom, axis), rows] };
}

export function drawPlot({ curves, xAxis, yAxis, marker }: Plot): Piece {
  const points = curves.flatMap(curve => curve.points);
  const y = scaleTo(Math.max(0, ...points.map(point => point[1])), PLOT_HEIGHT, 0);
  const left = Math.max(...y.ticks(TICKS).map(tick => textWidth(formatNumber(tick)))) + 30;
  const x = scaleLinear([0, Math.max(0, ...points.map(point => point[0])) || 1], [left, left + WIDTH]);
  const place = ([time, value]: Point): Point => [x(time), y(value)];
  const content = [
    bottomAxis(x, PLOT_HEIGHT, xAxis),
    y
      .ticks(TICKS)
      .map(tick => [
        element('path', { d: `M${pairs([[left, y(tick)]])} h${WIDTH}`, ...GRID }),
        text(formatNumber(tick), [left - 6, y(tick)], 'end', SIDE_TEXT),
      ]),
    moved([6, PLOT_HEIGHT / 2], text(yAxis, [0, 0], 'middle'), -90),
    curves.map((curve, at) => {
      const { hueClass, line } = penOf(at);
      const style = { ...line, 'stroke-width': 2, 'stroke-dasharray': DASHES[at % DASHES.length] };
      const keyY = 14 + at * LINE_HEIGHT;
      const key = [
        element('path', { d: `M${left + 10},${keyY} h24`, ...style }),
        text(curve.label, [left + 40, keyY], 'start'),
      ];
      return element(
        'g',
        { class: hueClass },
        element('polyline', { points: pairs(curve.points.map(place)), ...style }),
        curves.length > 1 && key,
      );
    }),
    marker &&
      moved(place([marker.x, marker.y]), [
        element('circle', { r: 4, ...penOf().solid }),
        text(marker.label, [8, marker.y < y.domain()[1] / 8 ? -12 : 12], 'start'),
      ]),
  ];
  return { width: left + WIDTH + 20, height: PLOT_HEIGHT + AXIS_HEIGHT, content };
}

function bottomAxis(x: Scale, y: number, title: string): Content {
  const [left, right] = x.range();
  return [
    x
      .ticks(TICKS)
      .map(tick => [
        element('path', { d: `M${pairs([[x(tick), 0]])} V${y + 4}`, ...GRID }),
        text(formatNumber(tick), [x(tick), y + 14], 'middle', SIDE_TEXT),
      ]),
    element('polyline', {
      points: pairs([
        [left, 0],
        [left, y],
        [right, y],
      ]),
      ...penOf().line,
    }),
    text(title, [(left + right) / 2, y + 34], 'middle'),
  ];
}
