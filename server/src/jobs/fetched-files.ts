// Files that only the editor can read. A language reads synchronously, so it is run again once they have arrived.
import { decodeText } from '../core/decode.js';
import { MAX_FILE_CHARACTERS, type Files, type Unreadable } from '../core/files.js';
import { formatCount } from '../core/wording.js';
import type { Disk } from './platform.js';
import type { Fetched, Wanted } from './protocol.js';

export type Fetch = (wanted: Wanted) => Promise<Fetched>;

const ON_ITS_WAY: Unreadable = { reason: 'is still being read' };

export class FetchedFiles {
  /** Grows whenever something is asked for that has not arrived. What was computed meanwhile must not be shown. */
  misses = 0;
  readonly files: Files;
  private readonly known = new Map<string, Fetched>();
  private readonly pending = new Map<string, Promise<void>>();

  constructor(
    libraryFolder: string,
    private readonly fetch: Fetch,
    disk: Disk | undefined,
  ) {
    const diskOf = (uri: string): Disk | undefined => (uri.startsWith('file:') ? disk : undefined);
    this.files = {
      libraryFolder,
      read: uri => diskOf(uri)?.read(uri) ?? this.withBytes(uri, textOf),
      stream: uri =>
        diskOf(uri)?.stream(uri) ??
        this.withBytes(uri, bytes => ({ size: bytes.length, chunks: () => chunksOf(bytes) })),
      list: uri => diskOf(uri)?.list(uri) ?? this.names(uri),
    };
  }

  /** Repeats a computation without side effects until it has missed nothing. */
  settled<T>(compute: () => T): T | Promise<T> {
    const { misses } = this;
    try {
      const result = compute();
      if (this.misses === misses) return result;
    } catch (error) {
      if (this.misses === misses) throw error;
    }
    return this.arrived().then(() => this.settled(compute));
  }

  async arrived(): Promise<void> {
    await Promise.all(this.pending.values());
  }

  forget(): void {
    this.known.clear();
    this.pending.clear();
  }

  private withBytes<T>(uri: string, use: (bytes: Uint8Array) => T): T | Unreadable {
    const fetched = this.get({ uri, kind: 'file' });
    if ('reason' in fetched) return fetched;
    return 'bytes' in fetched ? use(fetched.bytes) : { reason: 'is a folder' };
  }

  private names(uri: string): readonly string[] {
    const fetched = this.get({ uri, kind: 'folder' });
    return 'names' in fetched ? fetched.names : [];
  }

  private get(wanted: Wanted): Fetched {
    if (wanted.uri.startsWith('untitled:'))
      return { reason: 'cannot be found until the file that includes it is saved' };
    const key = `${wanted.kind} ${wanted.uri}`;
    const known = this.known.get(key);
    if (known) return known;
    this.misses++;
    if (this.pending.has(key)) return ON_ITS_WAY;
    const arrival: Promise<void> = this.fetch(wanted).then(fetched => {
      // What was asked for before `forget` may be out of date.
      if (this.pending.get(key) !== arrival) return;
      this.pending.delete(key);
      this.known.set(key, fetched);
    });
    this.pending.set(key, arrival);
    return ON_ITS_WAY;
  }
}

function textOf(bytes: Uint8Array): string | Unreadable {
  return bytes.length > 4 * MAX_FILE_CHARACTERS
    ? { reason: `is longer than the limit of ${formatCount(MAX_FILE_CHARACTERS)} characters` }
    : decodeText(bytes);
}

const CHUNK_BYTES = 1 << 16;

function* chunksOf(bytes: Uint8Array): Iterable<Uint8Array> {
  for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
}
