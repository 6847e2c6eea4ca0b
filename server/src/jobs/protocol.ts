// The messages between the server and its workers. All are plain data.
import type { Advice } from '../core/advice.js';
import type { AdviceOptions, Command, Report } from '../core/formalism.js';
import type { Snapshot } from '../core/text.js';

export interface Subject {
  readonly formalism: string;
  readonly uri: string;
  readonly snapshot: Snapshot;
  readonly libraryFolder: string;
}

export type Task =
  | { readonly kind: 'advise'; readonly options: AdviceOptions }
  | { readonly kind: 'command'; readonly command: Command; readonly main?: string };

export interface Job {
  readonly subject: Subject;
  readonly task: Task;
  readonly seconds: number;
}

export type Part =
  { readonly kind: 'advice'; readonly advice: Partial<Advice> } | { readonly kind: 'report'; readonly report: Report };

export type Ending =
  | { readonly kind: 'done' | 'cancelled' }
  | { readonly kind: 'out-of-budget' | 'refused' | 'failed'; readonly reason: string };

export type Reply = { readonly part: Part } | { readonly ending: Ending };

export interface Request {
  readonly job: Job;
  /** Shared memory, which the server sets to 1 to cancel. A busy worker reads no messages. */
  readonly cancelFlag: Int32Array;
}
