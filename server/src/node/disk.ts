import { closeSync, openSync, readdirSync, readFileSync, readSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { decodeText } from '../core/decode.js';
import { MAX_FILE_CHARACTERS, MISSING, type Bytes, type Files, type Unreadable } from '../core/files.js';
import { UsageError } from '../core/formalism.js';
import { formatCount } from '../core/wording.js';
import type { Disk } from '../jobs/platform.js';

const CHUNK_BYTES = 1 << 16;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: MISSING,
  ENOTDIR: MISSING,
  EACCES: 'may not be accessed',
  EPERM: 'may not be accessed',
  EISDIR: 'is a folder',
  ENOSPC: 'does not fit on the disk',
};

export function uriOfPath(file: string): string {
  return URI.file(path.resolve(file)).toString();
}

export function reasonOf(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? `cannot be accessed (${message})`;
}

export const DISK: Disk = { read: readFile, stream: streamFile, list, resolveLinks };

/** `root` is the folder of the package. */
export function diskFiles(root: string): Files {
  return { libraryFolder: uriOfPath(path.join(root, 'libraries')), read: readFile, stream: streamFile, list };
}

export function readFile(uri: string): string | Unreadable {
  return withRegularFile(uri, (file, size) =>
    size > 4 * MAX_FILE_CHARACTERS
      ? { reason: `is longer than the limit of ${formatCount(MAX_FILE_CHARACTERS)} characters` }
      : decodeText(readFileSync(file)),
  );
}

export function streamFile(uri: string): Bytes | Unreadable {
  return withRegularFile(uri, (file, size) => {
    closeSync(openSync(file, 'r'));
    return { size, chunks: () => chunksOf(file) };
  });
}

function withRegularFile<T>(uri: string, use: (file: string, size: number) => T): T | Unreadable {
  const { scheme, fsPath } = URI.parse(uri);
  if (scheme !== 'file') return { reason: 'cannot be found until the file that includes it is saved' };
  try {
    const stats = statSync(fsPath);
    // A device or a pipe might never end.
    if (!stats.isFile()) return { reason: stats.isDirectory() ? REASONS.EISDIR : 'is not a regular file' };
    return use(fsPath, stats.size);
  } catch (error) {
    return { reason: reasonOf(error) };
  }
}

function* chunksOf(file: string): Iterable<Uint8Array> {
  const buffer = new Uint8Array(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    for (let length; (length = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  } catch (error) {
    throw new UsageError(`${file} ${reasonOf(error)}.`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function resolveLinks(uri: string): string {
  const { scheme, fsPath } = URI.parse(uri);
  if (scheme !== 'file') return uri;
  try {
    return uriOfPath(realpathSync(fsPath));
  } catch {
    // What does not exist is where its folder is.
    const folder = path.dirname(fsPath);
    if (folder === fsPath) return uri;
    return uriOfPath(path.join(URI.parse(resolveLinks(uriOfPath(folder))).fsPath, path.basename(fsPath)));
  }
}

function list(folder: string): string[] {
  const { scheme, fsPath } = URI.parse(folder);
  try {
    return scheme === 'file'
      ? readdirSync(fsPath, { withFileTypes: true }).map(entry => entry.name + (entry.isDirectory() ? '/' : ''))
      : [];
  } catch {
    // Listings only feed suggestions and searches.
    return [];
  }
}
