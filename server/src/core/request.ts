// What a front asks of a language: a command, the model's text, and options.
import type { Files } from './files.js';
import type { PictureRequest } from './picture.js';

export interface Source {
  readonly uri: string;
  readonly text: string;
  readonly files: Files;
  /** Further text, from the command line. */
  readonly appendix?: string;
}

export type Command =
  | 'check'
  | 'symmetry'
  | 'analyze'
  | 'reduce'
  | 'verify'
  | 'equiv'
  | 'convert'
  | 'export'
  | 'synthesize'
  | 'infer'
  | 'render'
  | 'invariants'
  | 'match'
  | 'audit'
  | 'expand'
  | 'classify'
  | 'order';

export interface CommandOptions {
  readonly main?: string;
  /** Values for constants, by name, as the user wrote them. */
  readonly definitions: ReadonlyMap<string, string>;
  readonly useSymmetry: boolean;
  readonly formulas?: readonly { readonly logic: 'LTL' | 'CTL'; readonly name: string; readonly text: string }[];
  /** The one property of the model to check. */
  readonly property?: string;
  /** Which runs count: those that are fair in this way to every instance. */
  readonly fairness?: 'weak' | 'strong';
  /** Whether two circuits are compared by weak bisimilarity. */
  readonly ignoresHiddenSteps?: boolean;
  /** The model to compare with. */
  readonly other?: Source;
  readonly countsClasses?: boolean;
  /** Whether to write a model without Symlens's extensions. */
  readonly isPlain?: boolean;
  /** The other files of the model. */
  readonly companions?: readonly Source[];
  readonly missionTime?: number;
  readonly skipsCutSets?: boolean;
  readonly wantsMttf?: boolean;
  readonly wantsImportance?: boolean;
  readonly wantsPairs?: boolean;
  /** How many of the most likely cut sets to list. */
  readonly likeliest?: number;
  /** How many orbits of cut sets to list. */
  readonly cutSetOrbits?: number;
  readonly table?: 'cut-sets' | 'importance';
  readonly skipsReasons?: boolean;
  readonly wantsCounterStrategy?: boolean;
  /** The table to check a tree against. */
  readonly dataUri?: string;
  readonly systemColumn?: string;
  readonly countColumn?: string;
  readonly sheet?: string;
  readonly resolvesByWeight?: boolean;
  readonly backEnd?: 'exact' | 'evolution';
  readonly seed?: number;
  readonly searchSeconds?: number;
  /** The share of its patterns that the evolutionary search may get wrong in each part, to make it smaller. */
  readonly maxError?: number;
  /** The constant for whose every value a property is to be decided. */
  readonly forEvery?: string;
  /** Whether the events of two trees may correspond under other names. */
  readonly upToRenaming?: boolean;
  /** How many failing states to list. */
  readonly failingStates?: number;
  readonly expansion?: 'shallow' | 'small';
  /** By what share the search for a variable order may relax. */
  readonly epsilon?: number;
  readonly breaksSymmetry?: boolean;
  readonly picture?: PictureRequest;
  readonly outputUri?: string;
  readonly onProgress?: (message: string) => void;
}
