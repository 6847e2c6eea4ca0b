// All that the fronts know of a language.
import type { Advice, Check } from './advice.js';
import type { Budget } from './budget.js';
import type { Diagnostic, Fix } from './diagnostic.js';
import type { OpenModel } from './editing.js';
import type { Files } from './files.js';
import type { Picture, PictureRequest } from './picture.js';
import type { Snapshot } from './text.js';

export interface Formalism {
  /** The language id that editors use. */
  readonly id: string;
  readonly extensions: readonly string[];
  /** Of the files that only `convert` reads. */
  readonly importedExtensions: readonly string[];
  /** Of the files that commands read and editors do not. Several of them make one model. */
  readonly jointExtensions: readonly string[];
  /** Of the tables that `infer` reads. They are streamed, so their source has no text. */
  readonly dataExtensions?: readonly string[];
  readonly commands: readonly Command[];
  /** Of the options that only some languages have. */
  readonly options: readonly (keyof CommandOptions)[];
  /** Cheap enough for the server's own thread. */
  open(source: Source): OpenModel;
  /** Gives advice as it becomes known. Each part replaces the fields that it has. */
  advise(source: Source, options: AdviceOptions, budget: Budget): Iterable<Partial<Advice>>;
  run(command: Command, source: Source, options: CommandOptions, budget: Budget): Report;
}

export interface Source {
  readonly uri: string;
  readonly text: string;
  readonly files: Files;
  /** Further text, from the command line. */
  readonly appendix?: string;
}

export interface AdviceOptions {
  /** `quick` is what must follow the typing. `deep` adds what takes longer. */
  readonly depth: 'quick' | 'deep';
  readonly useSymmetry: boolean;
  readonly findNearMisses: boolean;
  /** For each deep analysis. With 0 there is none. */
  readonly deepSeconds: number;
  readonly missionTime?: number;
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

export type Json = string | number | boolean | null | readonly Json[] | { readonly [field: string]: Json };

export interface Report {
  /** `unanswered` is out of budget or unsupported, and never a verdict. */
  readonly status: 'fine' | 'faulty' | 'unanswered';
  readonly diagnostics: readonly Diagnostic[];
  readonly snapshot: Snapshot;
  /** The definitions that named no constant of this model. */
  readonly unusedDefinitions: readonly string[];
  readonly fields: { readonly [field: string]: Json };
  /** The same for people, as labels and values. */
  readonly summary: readonly (readonly [string, string])[];
  readonly checks: readonly Check[];
  /** Runs, as plain text. */
  readonly details?: string;
  /** The text of a file to write. */
  readonly output?: string;
  /** To write in its place, for a binary format. */
  readonly outputBytes?: Uint8Array;
  /** Of a file for that text, if it is not a model in the formalism's own language. */
  readonly outputExtension?: string;
  /** Proved changes to the model. An editor makes the one, or lets the user choose. */
  readonly fixes?: readonly Fix[];
  /** Of `render`. The front lays it out. */
  readonly picture?: Picture;
}

/** The request is wrong, not the model. */
export class UsageError extends Error {}
