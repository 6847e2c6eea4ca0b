// The shapes and links of a circuit, before they are given words.
import { unique } from '../../core/collections.js';
import type { ChannelLink } from '../../core/picture.js';
import type { Nest, Region } from './circuit-regions.js';

/** A `relay` repeats a node inside a frame, so that the frame's channels are drawn within it. */
export type Spot = { readonly nest: Nest } & (
  | { readonly kind: 'component' | 'node'; readonly vertex: number }
  | { readonly kind: 'closed'; readonly region: Region }
  | { readonly kind: 'relay'; readonly node: number; readonly isRoute: boolean }
  | { readonly kind: 'glue' | 'cut' }
);

export type Line = { readonly from: Spot; readonly to: Spot } & (
  | { readonly kind: 'channel'; readonly channel: ChannelLink; readonly vertex: number; readonly nest: Nest }
  | Wire
  | { readonly kind: 'tie' }
);

export interface Wire {
  readonly kind: 'wire';
  readonly from: Spot;
  readonly to: Spot;
  /** The end that has the ports. */
  readonly box: Spot;
  readonly ports: string[];
  readonly isLabelled: boolean;
}

export interface Scene {
  readonly spots: readonly Spot[];
  readonly lines: readonly Line[];
  /** What shows a vertex, or stands for it. */
  showing(vertex: number): Spot | Line;
  /** What lies between a port and its node. */
  leadOf(instance: number, port: number): (Spot | Line)[];
}

export function framesOf({ spots }: Pick<Scene, 'spots'>): Region[] {
  return unique(spots.flatMap(spot => spot.nest));
}

export function markCount(scene: Scene): number {
  return scene.spots.length + scene.lines.length + framesOf(scene).length;
}
