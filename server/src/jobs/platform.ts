// All that differs between Node and a browser. `node/` and `browser/` are the two sides.
import type { Files } from '../core/files.js';
import type { Ending, Reply, ToWorker } from './protocol.js';

/** The files whose URIs have the scheme `file`. */
export interface Disk extends Required<Omit<Files, 'libraryFolder'>> {
  /** Where the URI leads once symbolic links are followed. */
  resolveLinks(uri: string): string;
}

export interface Thread {
  post(message: ToWorker): void;
  terminate(): void;
}

export interface ThreadListener {
  onReply(reply: Reply): void;
  onDeath(ending: Ending): void;
}

export type StartThread = (listener: ThreadListener) => Thread;

export interface Platform {
  /** The URI of the package's folder. */
  readonly root: string;
  /** Without one, every file comes from the editor. */
  readonly disk?: Disk;
  readonly sharesMemory: boolean;
  readonly startThread: StartThread;
}

/** The platform as a worker sees it. */
export interface WorkerPlatform {
  readonly disk?: Disk;
  readonly isMemoryShort?: () => boolean;
  reply(message: Reply): void;
}
