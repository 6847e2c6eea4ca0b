// What passes between the extension and the page inside the panel.
import type { PanelAnswer, PanelRequest } from '../../server/src/core/panel.js';

/** What the user has asked to see of one file. */
export type Settings = Omit<PanelRequest, 'uri' | 'text'>;

export interface Shown {
  readonly uri: string;
  readonly settings: Settings;
}

/** The editor suite's way to use the page. The action goes to the first element that matches. */
export interface Probe {
  readonly selector: string;
  /** A regular expression for the element's text. */
  readonly text?: string;
  readonly action?: 'click' | 'dblclick' | { readonly key: string } | { readonly select: string };
}

/** The attributes of each element that matched, and its text. */
export type Probed = readonly Readonly<Record<string, string>>[];

export type ToPage =
  | { readonly type: 'empty' }
  | { readonly type: 'busy'; readonly uri: string }
  | ({ readonly type: 'answer'; readonly answer: NonNullable<PanelAnswer> } & Shown)
  | { readonly type: 'cursor'; readonly ids: readonly string[] }
  | { readonly type: 'probe'; readonly serial: number; readonly probe: Probe };

export type FromPage =
  | { readonly type: 'ready' }
  | ({ readonly type: 'ask' } & Shown)
  | { readonly type: 'reveal'; readonly id: string }
  | { readonly type: 'export' }
  | { readonly type: 'probed'; readonly serial: number; readonly found: Probed };
