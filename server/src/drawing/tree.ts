// A tree that hangs from its top, each gate centred above its inputs.
import { hierarchy, tree } from 'd3-hierarchy';
import { groupBy, range } from '../core/collections.js';
import type { Diagram } from '../core/picture.js';
import { gateGlyphOf } from './gates.js';
import { markGroup, type Piece } from './marks.js';
import { penOf } from './pen.js';
import { element, moved, pairs, type Point } from './svg.js';

const GAP_BETWEEN_LEVELS = 24;
const GAP_BETWEEN_SIBLINGS = 10;
const GAP_BETWEEN_COUSINS = 20;
/** The parent of all tops, which is not drawn. */
const FOREST = -1;

/** Drawn from its top left corner. */
export function drawTree({ shapes, links }: Diagram, lit: ReadonlySet<string>): Piece {
  const lineCount = Math.max(...shapes.map(({ label }) => label.length));
  const glyphs = shapes.map(shape => gateGlyphOf(shape, penOf(shape.orbit, lit.has(shape.id)), lineCount));
  const places = new Map(shapes.map(({ id }, at) => [id, at]));
  const parents = new Map(links.map(({ from, to }) => [to, places.get(from)!]));
  const children = groupBy(range(shapes.length), at => parents.get(shapes[at].id) ?? FOREST);
  const { height } = glyphs[0];
  const level = height + GAP_BETWEEN_LEVELS;
  const layOut = tree<number>()
    .nodeSize([1, level])
    .separation(
      (a, b) =>
        (glyphs[a.data].width + glyphs[b.data].width) / 2 +
        (a.parent === b.parent ? GAP_BETWEEN_SIBLINGS : GAP_BETWEEN_COUSINS),
    );
  const nodes = layOut(hierarchy(FOREST, at => children.get(at)))
    .descendants()
    .slice(1);
  const left = Math.min(...nodes.map(({ x, data }) => x - glyphs[data].width / 2));
  const right = Math.max(...nodes.map(({ x, data }) => x + glyphs[data].width / 2));
  const below = ({ x, y }: { x: number; y: number }, depth: number): Point => [x - left, y - level + depth];
  const branches = nodes.flatMap(node => {
    if (!node.children) return [];
    const bus = -GAP_BETWEEN_LEVELS / 2;
    const [first, last] = [node.children[0], node.children.at(-1)!];
    const drops = node.children.map(child => [below(child, bus), below(child, 0)]);
    return [[below(node, height), below(node, level + bus)], [below(first, bus), below(last, bus)], ...drops];
  });
  const content = [
    element('path', {
      d: branches.map(ends => `M${pairs(ends)}`).join(' '),
      ...penOf().line,
      'stroke-linecap': 'square',
    }),
    nodes.map(node => markGroup(shapes[node.data], 'shape', moved(below(node, height / 2), glyphs[node.data].content))),
  ];
  return { width: right - left, height: Math.max(...nodes.map(({ y }) => y)) - GAP_BETWEEN_LEVELS, content };
}
