// What a model looks like, as plain data with no coordinates. All strings are text, never markup.
import type { Span } from './text.js';

export interface PictureRequest {
  /** One of the picture's `views`. Without it, or with one that the model lacks, the first. */
  readonly view?: string;
  /** Whether one copy stands for its orbit. Without it, only a model that is otherwise hard to read is folded. */
  readonly isFolded?: boolean;
  /** By `opens` key, what the user has opened (true) or closed (false). */
  readonly opened?: Readonly<Record<string, boolean>>;
  /** Whether to open everything that the user has not closed, as far as the limit on size allows. */
  readonly opensAll?: boolean;
  /** One of the picture's `walks`, and the keys of the choices made so far. */
  readonly walk?: { readonly id: string; readonly choices: readonly string[] };
}

export interface Option {
  readonly id: string;
  readonly label: string;
}

export interface Picture {
  readonly title: string;
  readonly views: readonly Option[];
  readonly view: string;
  /** The parts of the model that can be drawn: circuits, modules or gates. An id is a value for `main`. */
  readonly subjects: readonly Option[];
  readonly subject?: string;
  /** Missing where the view has nothing to fold. */
  readonly isFolded?: boolean;
  /** Missing if there is nothing to draw, which the notes then explain. */
  readonly figure?: Figure;
  readonly table?: Table;
  /** The runs that can be stepped through. */
  readonly walks: readonly Option[];
  readonly walk?: Walk;
  /** Sentences on what was folded, cut or not computed. They are drawn under the figure. */
  readonly notes: readonly string[];
}

export type Figure = Diagram | Bars | Plot;

/** A diagram with more shapes and links than this is too slow to lay out, and unreadable. */
export const MOST_MARKS = 600;

export interface Diagram {
  readonly kind: 'diagram';
  /** `tree` runs downwards, keeps the order of links, and needs each shape to have one parent at most. `ring` has no frames. */
  readonly flow: 'right' | 'down' | 'tree' | 'ring';
  readonly shapes: readonly Shape[];
  readonly links: readonly Link[];
  readonly frames: readonly Frame[];
  /** What each orbit holds, by its number. */
  readonly orbits: readonly string[];
}

/** Whatever can be clicked, lit or coloured. */
export interface Mark {
  /** Unique in the figure. It should survive an edit elsewhere. */
  readonly id: string;
  /** Short lines. Long ones are cut. */
  readonly label: readonly string[];
  /** For the tooltip and for screen readers: what this is, in full. */
  readonly description: string;
  /** A click reveals the first. The cursor, in any, highlights the mark. */
  readonly spans: readonly Span[];
  /** A place in `orbits`. It gives a colour and a letter. */
  readonly orbit?: number;
  /** How many it stands for, as it is to be shown after "×". */
  readonly copies?: string;
  /** A near miss, or another fault that must stand out. The legend has the first line of its description. */
  readonly isOdd?: boolean;
  /** A key of `PictureRequest.opened`. A frame with one is open, and a shape is closed unless `isOpen`. */
  readonly opens?: string;
  readonly isOpen?: boolean;
}

export type CircuitShape = 'node' | 'route-node' | 'open-end' | 'component' | 'sub-circuit';
/** `start` is the dot from which arrows lead to initial states. `cut` stands for what was left out. */
export type MachineShape = 'state' | 'dead-state' | 'start' | 'cut';
export type SpecificationShape = 'variable' | 'constraint';
export type TreeShape =
  | 'and'
  | 'or'
  | 'vote'
  | 'xor'
  | 'not'
  | 'nand'
  | 'nor'
  | 'pand'
  | 'por'
  | 'named-gate'
  | 'basic-event'
  | 'house-event'
  | 'transfer';

export interface Shape extends Mark {
  readonly kind: CircuitShape | MachineShape | SpecificationShape | TreeShape;
  /** Inside a gate's symbol: `2/3` for a vote, `WSP` for a named gate. */
  readonly sign?: string;
  /** An exported node, or a gate that is an independent module. It gets a double outline. */
  readonly isBoundary?: boolean;
  readonly frame?: string;
}

/** Reo's channels. A drain or a spout is the same from both ends. */
export type ChannelLink =
  | 'sync'
  | 'lossy-sync'
  | 'filter'
  | 'fifo'
  | 'full-fifo'
  | 'lossy-fifo'
  | 'sync-drain'
  | 'async-drain'
  | 'sync-spout'
  | 'async-spout';

export interface Link extends Mark {
  /** `wire` joins a port to a node, `step` is a transition, `branch` an input of a gate, and `tie` a plain line. */
  readonly kind: ChannelLink | 'wire' | 'step' | 'branch' | 'tie';
  /** The ids of shapes. */
  readonly from: string;
  readonly to: string;
  /** Inside the box of a full buffer. */
  readonly sign?: string;
}

/** A box around shapes: an open sub-circuit, or the one copy that stands for many. */
export interface Frame extends Mark {
  readonly parent?: string;
}

export interface Bars {
  readonly kind: 'bars';
  readonly axis: string;
  /** The first line of a label names the bar. Values are finite and not negative. */
  readonly bars: readonly (Mark & { readonly value: number })[];
  readonly orbits: readonly string[];
}

export interface Plot {
  readonly kind: 'plot';
  readonly xAxis: string;
  readonly yAxis: string;
  readonly curves: readonly { readonly label: string; readonly points: readonly (readonly [number, number])[] }[];
  /** A point to mark, such as the mission time. */
  readonly marker?: { readonly x: number; readonly y: number; readonly label: string };
}

export interface Table {
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
}

export interface Row {
  readonly id: string;
  /** A column whose cells have a `rank` sorts by it, and any other by its text. */
  readonly cells: readonly { readonly text: string; readonly rank?: number }[];
  /** The marks that picking the row lights. */
  readonly lit: readonly string[];
}

/** A counterexample, a simulation or a play. */
export interface Walk {
  readonly id: string;
  readonly title: string;
  /** The start comes first. With choices, the moment at place n follows the first n of `chosen`. */
  readonly moments: readonly Moment[];
  /** The place of the moment that follows the last, in a lasso. */
  readonly loopsTo?: number;
  /** Why it goes no further: a deadlock, or a player who is stuck. */
  readonly ending?: string;
  /** The keys that were followed. After an edit, these are the ones that still apply. */
  readonly chosen: readonly string[];
  /** What the user can do at the last moment. */
  readonly choices: readonly Option[];
  /** Above the choices: whose move it is, and whether some are left out. */
  readonly prompt?: string;
}

export interface Moment {
  /** What led here. */
  readonly label: string;
  readonly values: readonly { readonly name: string; readonly value: string; readonly isChanged: boolean }[];
  /** The marks of the figure that this step lights. */
  readonly lit: readonly string[];
}
