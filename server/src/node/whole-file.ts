import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';

/** Afterwards the file has all of the content, or is as it was. A link stays a link, and a file keeps its permissions. */
export function writeWhole(file: string, content: string | Uint8Array): void {
  const existing = statSync(file, { throwIfNoEntry: false });
  // Renaming would put a file in the place of a pipe or a device.
  if (existing && !existing.isFile()) return writeFileSync(file, content);
  const target = existing ? realpathSync(file) : file;
  const draft = path.join(path.dirname(target), `.symlens-${process.pid}-${Date.now()}.tmp`);
  const descriptor = openSync(draft, 'wx');
  try {
    try {
      if (existing) fchmodSync(descriptor, existing.mode);
      // Unlike `writeSync`, this does not take a short write on a full disk for success.
      writeFileSync(descriptor, content);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
