import type { Snapshot } from './text.js';

/** Why a file has no text, worded to follow its name: "… does not exist". */
export interface Unreadable {
  readonly reason: string;
  /** It may well exist, so nothing may stand in for it. */
  readonly isForbidden?: boolean;
}

export const MISSING = 'does not exist';

export interface Bytes {
  readonly size: number;
  /** From the start each time. A chunk is valid until the next is asked for. */
  chunks(): Iterable<Uint8Array>;
}

/** All that a language may know of the file system. */
export interface Files {
  /** The URI of the folder with the libraries that ship with Symlens. */
  readonly libraryFolder: string;
  read(uri: string): string | Unreadable;
  /** For files of any size. Only commands may use it. */
  stream?(uri: string): Bytes | Unreadable;
  /** The names in a folder. Those of folders end with a slash. */
  list(folder: string): readonly string[];
}

export const MAX_FILE_CHARACTERS = 8_000_000;

export function filesOfSnapshot(snapshot: Snapshot, libraryFolder: string): Files {
  return { libraryFolder, read: uri => snapshot.get(uri) ?? { reason: MISSING }, list: () => [] };
}
