// All that the fronts know of a language.
import type { Advice, Check } from './advice.js';
import type { Budget } from './budget.js';
import type { Diagnostic, Fix } from './diagnostic.js';
import type { OpenModel } from './editing.js';
import type { Picture } from './picture.js';
import type { Command, CommandOptions, Source } from './request.js';
import type { Snapshot } from './text.js';

export type { Command, CommandOptions, Source };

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

export interface AdviceOptions {
  /** `quick` is what must follow the typing. `deep` adds what takes longer. */
  readonly depth: 'quick' | 'deep';
  readonly useSymmetry: boolean;
  readonly findNearMisses: boolean;
  readonly findBrokenSymmetry: boolean;
  /** For each deep analysis. With 0 there is none. */
  readonly deepSeconds: number;
  readonly missionTime?: number;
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
