// The messages between the server and its workers. All are plain data.
import type { Advice } from '../core/advice.js';
import type { Unreadable } from '../core/files.js';
import type { AdviceOptions, Command, CommandOptions, Report } from '../core/formalism.js';
import type { Snapshot } from '../core/text.js';

export interface Subject {
  readonly formalism: string;
  readonly uri: string;
  readonly snapshot: Snapshot;
  readonly libraryFolder: string;
  /** For files that no editor follows, whose includes are not known beforehand. */
  readonly mayReadDisk?: boolean;
}

export interface CommandTask extends Partial<Omit<CommandOptions, 'other' | 'companions' | 'onProgress'>> {
  readonly command: Command;
  /** The model to compare with, which the snapshot has too. */
  readonly otherUri?: string;
  readonly companionUris?: readonly string[];
}

export type Task =
  { readonly kind: 'advise'; readonly options: AdviceOptions } | ({ readonly kind: 'command' } & CommandTask);

export interface Job {
  readonly subject: Subject;
  readonly task: Task;
  readonly seconds: number;
}

export type Part =
  | { readonly kind: 'progress'; readonly message: string }
  | { readonly kind: 'advice'; readonly advice: Partial<Advice> }
  | { readonly kind: 'report'; readonly report: Report };

export type Ending =
  | { readonly kind: 'done' | 'cancelled' }
  | { readonly kind: 'out-of-budget' | 'refused' | 'failed'; readonly reason: string };

/** A file or a listing that only the editor can give. */
export interface Wanted {
  readonly uri: string;
  readonly kind: 'file' | 'folder';
}

export type Fetched = { readonly bytes: Uint8Array } | { readonly names: readonly string[] } | Unreadable;

export type Reply =
  | { readonly isReady: true }
  | { readonly part: Part }
  | { readonly ending: Ending }
  | { readonly wanted: Wanted; readonly serial: number };

export type ToWorker = Request | { readonly fetched: Fetched; readonly serial: number };

export interface Request {
  readonly job: Job;
  /** The server sets it to 1 to cancel, since a busy worker reads no messages. It is shared memory where there is any. */
  readonly cancelFlag: Int32Array;
  /** In Restricted Mode, the workspace's folders. */
  readonly confinement?: readonly string[];
}
