import { getOrAdd, unique } from '../../core/collections.js';
import type { Region } from './circuit-regions.js';
import type { Line, Scene, Spot } from './circuit-scene.js';

/** So that a hub with thousands of lines does not crowd out what lies behind them. */
const MOST_LINES_FOLLOWED = 3;
const LINES_OF_A_HUB = 12;

/** The part of a scene that is nearest to the given spots. Ties to a `cut` add at most as many marks again. */
export function cutScene(scene: Scene, starts: readonly Spot[], mostMarks: number): Scene {
  const linesAt = new Map<Spot, Line[]>();
  for (const line of scene.lines) for (const spot of [line.from, line.to]) getOrAdd(linesAt, spot, () => []).push(line);
  const [spots, lines, frames] = [new Set<Spot>(), new Set<Line>(), new Set<Region>()];
  const isFull = (): boolean => spots.size + lines.size + frames.size >= mostMarks;
  const queue: Spot[] = [];
  const keep = (spot: Spot): void => {
    if (!spots.has(spot)) queue.push(spot);
    spots.add(spot);
    for (const region of spot.nest) frames.add(region);
  };
  let visited = 0;
  for (const start of [...starts, ...scene.spots]) {
    if (isFull()) break;
    if (linesAt.get(start)?.some(({ from, to }) => spots.has(from) || spots.has(to))) continue;
    for (keep(start); visited < queue.length && !isFull(); visited++) {
      const spot = queue[visited];
      const own = linesAt.get(spot) ?? [];
      for (const line of own.length > LINES_OF_A_HUB ? own.slice(0, MOST_LINES_FOLLOWED) : own) {
        lines.add(line);
        [line.from, line.to].forEach(keep);
      }
    }
  }
  const cut: Spot = { kind: 'cut', nest: [] };
  const ties = [...spots]
    .filter(spot => linesAt.get(spot)?.some(line => !lines.has(line)))
    .map((from): Line => ({ kind: 'tie', from, to: cut }));
  const isKept = (item: Spot | Line): boolean => ('from' in item ? lines.has(item) : spots.has(item));
  return {
    spots: [...scene.spots.filter(isKept), cut],
    lines: [...scene.lines.filter(isKept), ...ties],
    showing: vertex => (isKept(scene.showing(vertex)) ? scene.showing(vertex) : cut),
    leadOf: (instance, port) => unique(scene.leadOf(instance, port).map(item => (isKept(item) ? item : cut))),
  };
}
