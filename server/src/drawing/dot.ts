// A diagram for Graphviz, as near to the drawn notation as its shapes allow.
import { groupBy, range } from '../core/collections.js';
import { dotLabel } from '../core/dot.js';
import type { Diagram, Link, Mark, Picture, Shape } from '../core/picture.js';
import { NOTATIONS } from './links.js';
import { orbitLetter, penOf } from './pen.js';

const SHAPES: Partial<Record<Shape['kind'], string>> = {
  node: 'circle',
  'route-node': 'Mcircle',
  'open-end': 'circle',
  start: 'point',
  'sub-circuit': 'box3d',
  state: 'ellipse',
  'dead-state': 'octagon',
  variable: 'ellipse',
  cut: 'plaintext',
  'basic-event': 'ellipse',
  'house-event': 'house',
  transfer: 'triangle',
};
const DOTS: readonly Shape['kind'][] = ['node', 'route-node', 'open-end', 'start'];
const PLAIN_LINKS: readonly Link['kind'][] = ['sync', 'wire', 'step', 'branch', 'tie'];
const ARROWS = { out: 'normal', in: 'inv', none: 'none' };

export function dotOf({ title, notes }: Picture, diagram: Diagram): string {
  const places = new Map(diagram.shapes.map(({ id }, at) => [id, at]));
  const caption = [...diagram.orbits.map((holds, at) => `[${orbitLetter(at)}] ${holds}`), ...notes];
  const statements = [
    `graph [${diagram.flow === 'right' ? 'rankdir=LR' : 'ordering=out'}, fontname=Helvetica, label=${dotLabel(...caption)}]`,
    'node [fontname=Helvetica, style=filled]',
    'edge [fontname=Helvetica, dir=both]',
    ...nestedStatements(
      diagram,
      at => shapeAttributes(diagram.shapes[at], diagram.flow === 'tree'),
      at => `label=${labelOf(diagram.frames[at])}, style=rounded, ${strokeOf(diagram.frames[at])}`,
    ),
    ...diagram.links.map(link => `s${places.get(link.from)!} -> s${places.get(link.to)!} [${linkAttributes(link)}]`),
  ];
  return `digraph ${dotLabel(title)} {\n${statements.map(line => `  ${line}\n`).join('')}}\n`;
}

/** Shapes are named `s0`, `s1`, …, inside frames named `cluster0`, `cluster1`, …. */
export function nestedStatements(
  { shapes, frames }: Diagram,
  ofShape: (at: number) => string,
  ofFrame: (at: number) => string,
): string[] {
  const shapesIn = groupBy(range(shapes.length), at => shapes[at].frame);
  const framesIn = groupBy(range(frames.length), at => frames[at].parent);
  const inside = (id?: string): string[] => [
    ...(shapesIn.get(id) ?? []).map(at => `s${at} [${ofShape(at)}]`),
    ...(framesIn.get(id) ?? []).flatMap(at => [
      `subgraph cluster${at} {`,
      ...[`graph [${ofFrame(at)}]`, ...inside(frames[at].id)].map(line => `  ${line}`),
      '}',
    ]),
  ];
  return inside();
}

function shapeAttributes(shape: Shape, isInTree: boolean): string {
  const { kind, sign, isBoundary } = shape;
  const pen = penOf(shape.orbit);
  const isGate = isInTree && SHAPES[kind] === undefined;
  const label = labelOf(shape, sign ?? (isGate ? kind.toUpperCase() : ''));
  return [
    `shape=${SHAPES[kind] ?? 'box'}`,
    DOTS.includes(kind) ? `label="", width=${kind === 'route-node' ? 0.25 : 0.12}, xlabel=${label}` : `label=${label}`,
    `fillcolor="${kind === 'node' || kind === 'start' ? pen.colour : pen.wash}"`,
    strokeOf(shape),
    ...(isBoundary ? ['peripheries=2'] : []),
  ].join(', ');
}

function linkAttributes(link: Link): string {
  const { heads, isDashed } = NOTATIONS[link.kind];
  return [
    `label=${labelOf(link, PLAIN_LINKS.includes(link.kind) ? '' : [link.kind, link.sign].filter(Boolean).join(' '))}`,
    `arrowtail=${ARROWS[heads[0] ?? 'none']}`,
    `arrowhead=${link.kind === 'wire' ? 'vee' : ARROWS[heads[1] ?? 'none']}`,
    strokeOf(link),
    ...(isDashed ? ['style=dashed'] : []),
  ].join(', ');
}

function labelOf({ label, orbit, copies, isOdd }: Mark, kind: string = ''): string {
  const signs = [
    isOdd && '(!)',
    orbit !== undefined && `[${orbitLetter(orbit)}]`,
    copies !== undefined && `×${copies}`,
  ];
  return dotLabel(...label, kind, signs.filter(Boolean).join(' '));
}

function strokeOf({ orbit, isOdd }: Mark): string {
  return `color="${penOf(orbit).colour}", penwidth=${isOdd ? 3 : 1}`;
}
