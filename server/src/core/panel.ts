// The request `symlens/picture`, between an editor's panel and the server.
import type { Picture, PictureRequest } from './picture.js';

export interface PanelRequest extends PictureRequest {
  readonly uri: string;
  /** For a file that the server does not follow, which is Open-PSA. */
  readonly text?: string;
  readonly subject?: string;
}

export interface Place {
  readonly uri: string;
  readonly range: Readonly<Record<'start' | 'end', { readonly line: number; readonly character: number }>>;
}

export interface Sheet extends Omit<Picture, 'figure'> {
  /** A whole document in the light palette, with no style or script. Its notes are the last groups in `.caption`. */
  readonly svg?: string;
  /** By the id of a mark, its source. */
  readonly places: Readonly<Record<string, readonly Place[]>>;
}

/** Null for a file that is no model, and for a request that was cancelled. */
export type PanelAnswer = { readonly sheet: Sheet } | { readonly problem: string } | null;
