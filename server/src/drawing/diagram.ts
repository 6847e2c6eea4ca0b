import type { Diagram, Frame, Link } from '../core/picture.js';
import { layOut, type Layout } from './layout.js';
import { drawLink, NOTATIONS } from './links.js';
import { backed, markGroup, tagOf, type Piece } from './marks.js';
import { GUIDE, HALO, penOf } from './pen.js';
import { withLabelsAlong } from './ring-labels.js';
import { glyphOf } from './shapes.js';
import { element, moved, type Content, type Point, type Size } from './svg.js';
import { drawTree } from './tree.js';

const SHORTEST_CHANNEL = 26;
/** Ties cross each other, and need room to be told apart. */
const SHORTEST_TIE = 70;

/** Drawn from its top left corner. */
export async function drawDiagram(diagram: Diagram, lit: ReadonlySet<string>): Promise<Piece> {
  const { shapes, links, frames } = diagram;
  if (shapes.length === 0) return { width: 0, height: 0, content: [] };
  if (diagram.flow === 'tree') return drawTree(diagram, lit);
  const glyphs = shapes.map(shape => glyphOf(shape, penOf()));
  const linkTags = links.map(link => tagOf(link, link.label));
  const frameTags = frames.map(frame => tagOf(frame, frame.label, true));
  const layout = await layOut(diagram, {
    shapes: glyphs,
    linkLabels: links.map((link, at) => roomBeside(link, linkTags[at])),
    frameLabels: frameTags,
  });
  const places = new Map(shapes.map(({ id }, at) => [id, at]));
  const sideOf = (id: string, side: 1 | -1): Point => {
    const [x, y] = layout.centres[places.get(id)!];
    return [x + (side * glyphs[places.get(id)!].body.width) / 2, y];
  };
  // Ties join neighbouring columns. For other links Graphviz now and then finds no route, and none may go missing.
  const laid = layout.links.map((own, at) =>
    links[at].kind === 'tie' || own.route.length === 0
      ? { ...own, route: bend(sideOf(links[at].from, 1), sideOf(links[at].to, -1)) }
      : own,
  );
  const areas = glyphs.map((glyph, at) => ({ ...glyph, centre: layout.centres[at] }));
  const routes = diagram.flow === 'ring' ? withLabelsAlong(links, laid, linkTags, areas) : laid;
  const sides = freerSides(links, routes);
  const content = [
    frames.map((frame, at) => drawFrame(frame, layout.frames[at], frameTags[at])),
    links.map((link, at) => {
      const { route, labelAt } = routes[at];
      const line = drawLink(link, route, penOf(link.orbit, lit.has(link.id)), labelAt);
      return markGroup(link, 'link', [line, labelAt && moved(labelAt, backed(linkTags[at]))]);
    }),
    shapes.map((shape, at) => {
      const glyph = glyphOf(shape, penOf(shape.orbit, lit.has(shape.id)), sides.get(shape.id));
      return markGroup(shape, 'shape', moved(layout.centres[at], glyph.content));
    }),
  ];
  return { width: layout.width, height: layout.height, content };
}

/** A channel needs length for its signs, even without a label. */
function roomBeside({ kind }: Link, { width, height }: Size): Size {
  const { middle, heads } = NOTATIONS[kind];
  if (kind === 'tie') return { width: Math.max(width, SHORTEST_TIE), height };
  if (middle || heads[0]) return { width: Math.max(width + 6, SHORTEST_CHANNEL), height: height + 14 };
  return { width: width && width + 8, height: height + 4 };
}

function drawFrame(frame: Frame, bounds: Layout['frames'][number], tag: Piece): Content {
  if (!bounds) return undefined;
  const { corner, width, height } = bounds;
  const isPool = frame.copies !== undefined;
  const style = frame.isOdd ? HALO : frame.orbit === undefined ? GUIDE : penOf(frame.orbit).line;
  const content = [
    isPool && element('path', { d: `M10,${height + 4} H${width - 6} q10,0 10,-10 V10`, ...style }),
    element('rect', { width, height, rx: 8, ...style }),
    moved([8 + tag.width / 2, 5 + tag.height / 2], tag.content),
  ];
  return markGroup(frame, 'frame', moved(corner, content));
}

function bend(from: Point, to: Point): Point[] {
  const middle = (from[0] + to[0]) / 2;
  return [from, [middle, from[1]], [middle, to[1]], to];
}

/** By shape, 1 if its links leave more room below it than above, and else -1. */
function freerSides(links: readonly Link[], routes: Layout['links']): Map<string, number> {
  const rises = new Map<string, number>();
  links.forEach(({ from, to }, at) => {
    const { route } = routes[at];
    for (const [id, [end, , next]] of [
      [from, route],
      [to, route.toReversed()],
    ] as const)
      rises.set(id, (rises.get(id) ?? 0) + Math.sin(Math.atan2(end[1] - next[1], end[0] - next[0])) ** 3);
  });
  return new Map([...rises].map(([id, rise]) => [id, rise > 0.05 ? 1 : -1]));
}
