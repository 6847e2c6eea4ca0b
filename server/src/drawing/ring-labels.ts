// In a ring, links are straight and run close together, and Graphviz leaves it unclear which a label belongs to.
import type { Link } from '../core/picture.js';
import type { Layout } from './layout.js';
import type { Point, Size } from './svg.js';

type Area = Size & { readonly centre: Point };

const SHARES_OF_THE_WAY = [0.5, 0.65, 0.35, 0.75, 0.25, 0.18];
const BESIDE_A_SIGN = 9;

/** A port's name stands on its wire and a channel's beside it, each where it covers nothing else. */
export function withLabelsAlong(
  links: readonly Link[],
  routes: Layout['links'],
  tags: readonly Size[],
  shapes: readonly Area[],
): Layout['links'] {
  const taken = [...shapes];
  return routes.map(({ route, labelAt }, at) => {
    const { kind, from, to } = links[at];
    if (from === to) return { route, labelAt };
    const { width, height } = tags[at];
    const [[x, y], [lastX, lastY]] = [route[0], route.at(-1)!];
    const angle = Math.atan2(lastY - y, lastX - x);
    const [across, down] = [Math.sin(angle), -Math.cos(angle)];
    const offset = kind === 'wire' ? 0 : BESIDE_A_SIGN + (Math.abs(across) * width + Math.abs(down) * height) / 2;
    const places = SHARES_OF_THE_WAY.map((share): Point => [
      x + share * (lastX - x) + offset * across,
      y + share * (lastY - y) + offset * down,
    ]);
    const isFree = ([ownX, ownY]: Point): boolean =>
      taken.every(
        other =>
          2 * Math.abs(other.centre[0] - ownX) > other.width + width + 8 ||
          2 * Math.abs(other.centre[1] - ownY) > other.height + height,
      );
    const centre = places.find(isFree) ?? places[0];
    taken.push({ width, height, centre });
    return { route, labelAt: centre };
  });
}
