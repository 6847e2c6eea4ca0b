// Asks Graphviz where things go. It is told numbers and sizes only, never a name from the model.
import type { Viz } from '@viz-js/viz';
import type { Diagram } from '../core/picture.js';
import { nestedStatements } from './dot.js';
import type { Glyph } from './shapes.js';
import type { Point, Size } from './svg.js';

/** By place in the diagram's lists. */
export interface Room {
  readonly shapes: readonly Glyph[];
  readonly linkLabels: readonly Size[];
  readonly frameLabels: readonly Size[];
}

export interface Layout extends Size {
  readonly centres: readonly Point[];
  readonly links: readonly { readonly route: readonly Point[]; readonly labelAt?: Point }[];
  /** Missing for a frame with nothing in it. */
  readonly frames: readonly ((Size & { readonly corner: Point }) | undefined)[];
}

interface Placed {
  readonly id?: string;
  readonly name?: string;
  readonly pos?: string;
  readonly bb?: string;
  readonly lp?: string;
}

const POINTS_PER_INCH = 72;

let graphviz: Promise<Viz> | undefined;

export async function layOut(diagram: Diagram, room: Room): Promise<Layout> {
  // Loaded on first use: it is larger than all of Symlens.
  graphviz ??= import('@viz-js/viz').then(({ instance }) => instance());
  const viz = await graphviz;
  let answer: Placed & { objects?: Placed[]; edges?: Placed[] };
  try {
    answer = JSON.parse(viz.renderString(problemOf(diagram, room), { format: 'json0', yInvert: true })) as Placed;
  } catch (error) {
    // Its memory cannot be trusted after a failure.
    graphviz = undefined;
    throw error;
  }
  const placed = new Map([...(answer.objects ?? []), ...(answer.edges ?? [])].map(own => [own.id ?? own.name, own]));
  return {
    ...rectangle(answer.bb!),
    centres: diagram.shapes.map((_, at) => point(placed.get(`s${at}`)!.pos!)),
    links: diagram.links.map((_, at) => {
      const { pos, lp } = placed.get(`l${at}`)!;
      return { route: pos?.split(' ').map(point) ?? [], labelAt: lp ? point(lp) : undefined };
    }),
    frames: diagram.frames.map((_, at) => {
      const bounds = placed.get(`cluster${at}`)?.bb;
      return bounds ? rectangle(bounds) : undefined;
    }),
  };
}

function problemOf(diagram: Diagram, room: Room): string {
  const shapes = nestedStatements(
    diagram,
    at => {
      const { body, ...whole } = room.shapes[at];
      const [width, height] = [body.width, body.height].map(points => (points / POINTS_PER_INCH).toFixed(3));
      // Only a dot has a label outside its outline. With `shape`, Graphviz clips links to a box that is turned by a quarter.
      const label = body.outline === 'ellipse' ? `fixedsize=shape, label=${space(whole)}` : 'fixedsize=true, label=""';
      return `shape=${body.outline}, width=${width}, height=${height}, ${label}`;
    },
    at => `label=${space(room.frameLabels[at])}, labeljust=l, margin=12`,
  );
  const places = new Map(diagram.shapes.map(({ id }, at) => [id, at]));
  const links = diagram.links.map(
    ({ from, to }, at) =>
      `s${places.get(from)!} -> s${places.get(to)!} [id=l${at}${room.linkLabels[at].width > 0 ? `, label=${space(room.linkLabels[at])}` : ''}]`,
  );
  const defaults = `graph [${spacingOf(diagram)}, newrank=true, nslimit=20] node [margin=0] edge [dir=none]`;
  return ['digraph {', defaults, ...shapes, ...links, '}'].join('\n');
}

function spacingOf({ flow, shapes, links }: Diagram): string {
  if (flow === 'ring') return 'layout=neato, model=subset, scale=0.42, overlap=scale, sep="+8", maxiter=500';
  // The more links there are to a shape, the more must cross between two columns.
  const gap = 0.6 + Math.min(2, Math.max(0, links.length - shapes.length) / 12);
  return flow === 'right' ? `rankdir=LR, ranksep=${gap.toFixed(2)}, nodesep=0.28` : 'ranksep=0.5, nodesep=0.35';
}

/** A label that only takes room. */
function space({ width, height }: Size): string {
  const size = `WIDTH="${Math.ceil(width) || 1}" HEIGHT="${Math.ceil(height) || 1}"`;
  return `<<TABLE BORDER="0" CELLPADDING="0" CELLSPACING="0"><TR><TD ${size}></TD></TR></TABLE>>`;
}

function point(text: string): Point {
  const [x, y] = text.split(',').map(Number);
  return [x, y];
}

function rectangle(bounds: string): Size & { corner: Point } {
  const [x1, y1, x2, y2] = bounds.split(',').map(Number);
  return { corner: [x1, Math.min(y1, y2)], width: x2 - x1, height: Math.abs(y2 - y1) };
}
