import type { Diagram, Frame, Link } from '../core/picture.js';
import { layOut, type Layout } from './layout.js';
import { drawLink, halfway, NOTATIONS } from './links.js';
import { backed, markGroup, tagOf, type Piece } from './marks.js';
import { GUIDE, HALO, penOf } from './pen.js';
import { glyphOf } from './shapes.js';
import { element, moved, type Content, type Point, type Size } from './svg.js';
import { drawTree } from './tree.js';

const SHORTEST_CHANNEL = 26;

/** Drawn from its top left corner. */
export async function drawDiagram(diagram: Diagram, lit: ReadonlySet<string>): Promise<Piece> {
  const { shapes, links, frames } = diagram;
  if (shapes.length === 0) return { width: 0, height: 0, content: [] };
  if (diagram.flow === 'tree') return drawTree(diagram, lit);
  const glyphs = shapes.map(shape => glyphOf(shape, penOf(shape.orbit, lit.has(shape.id))));
  const linkTags = links.map(link => tagOf(link, link.label));
  const frameTags = frames.map(frame => tagOf(frame, frame.label, true));
  const layout = await layOut(diagram, {
    shapes: glyphs,
    linkLabels: links.map((link, at) => roomBeside(link, linkTags[at])),
    frameLabels: frameTags,
  });
  const places = new Map(shapes.map(({ id }, at) => [id, at]));
  const edgeOf = (id: string, side: 1 | -1): Point => {
    const at = places.get(id)!;
    return [layout.centres[at][0], layout.centres[at][1] + (side * glyphs[at].height) / 2];
  };
  const content = [
    frames.map((frame, at) => drawFrame(frame, layout.frames[at], frameTags[at])),
    links.map((link, at) => {
      const { route } = layout.links[at];
      const isInRing = diagram.flow === 'ring' && route.length > 0;
      const labelAt = isInRing ? besideMiddle(link, route, linkTags[at]) : layout.links[at].labelAt;
      const pen = penOf(link.orbit, lit.has(link.id));
      // Graphviz now and then finds no route, and a link must never go missing.
      const [from, to] = [edgeOf(link.from, 1), edgeOf(link.to, -1)];
      const line = drawLink(link, route.length > 0 ? route : [from, from, to, to], pen, labelAt);
      return markGroup(link, 'link', [line, labelAt && moved(labelAt, backed(linkTags[at]))]);
    }),
    shapes.map((shape, at) => markGroup(shape, 'shape', moved(layout.centres[at], glyphs[at].content))),
  ];
  return { width: layout.width, height: layout.height, content };
}

/** A channel needs length for its signs, even without a label. */
function roomBeside({ kind }: Link, { width, height }: Size): Size {
  const { middle, heads } = NOTATIONS[kind];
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

/** For a straight link. In a ring they run close together, so a port's name is clearest on its own wire. */
function besideMiddle({ kind }: Link, route: readonly Point[], { width, height }: Size): Point {
  const [from, to] = [route[0], route.at(-1)!];
  const [x, y] = halfway(from, to);
  const angle = Math.atan2(to[1] - from[1], to[0] - from[0]);
  const [across, down] = [Math.sin(angle), -Math.cos(angle)];
  const offset = kind === 'wire' ? 0 : 9 + (Math.abs(across) * width + Math.abs(down) * height) / 2;
  return [x + offset * across, y + offset * down];
}
