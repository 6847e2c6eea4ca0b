// Compiling a bundle takes longer than a small model does, so V8's bytecode is kept in a file beside it.
// V8 refuses the bytecode of another version, and then compiles as usual.
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { Script } from 'node:vm';
import { writeWhole } from './whole-file.js';

const LABEL_BYTES = 64;
/** By then a first model has been analysed, and the functions that it needs are compiled. */
const SAVING_DELAY_MS = 3000;

export interface Started {
  readonly exports: unknown;
  readonly wasCompiled: boolean;
  /** Keeps the bytecode of every function that has run so far. */
  save(): void;
}

/** The bundle is one function expression. V8 tells neither machines apart, nor sources of the same length: `edition` does. */
export function runBundle(file: string, edition: string = ''): Started {
  const cache = file.replace(/\.cjs$/, '.cache');
  const label = Buffer.from(`${process.platform} ${process.arch} ${edition}`.padEnd(LABEL_BYTES));
  const saved = bytesIfReadable(cache);
  const cachedData = saved?.subarray(0, label.length).equals(label) ? saved.subarray(label.length) : undefined;
  const script = new Script(readFileSync(file, 'utf8'), { filename: file, cachedData });
  const module = { exports: {} };
  (script.runInThisContext() as (...context: unknown[]) => void)(createRequire(file), path.dirname(file), file, module);
  return {
    exports: module.exports,
    wasCompiled: script.cachedDataRejected !== false,
    save: () => writeWhole(cache, Buffer.concat([label, script.createCachedData()])),
  };
}

function bytesIfReadable(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch {
    return undefined;
  }
}

/** For what runs on the editor's own V8, which the build cannot know. The first start leaves bytecode for the next.
 * Gives the bundle's exports. */
export function runAndKeepBytecode(file: string): unknown {
  const started = runBundle(file, String(statSync(file).mtimeMs));
  if (started.wasCompiled) setTimeout(() => saveIfWritable(started), SAVING_DELAY_MS).unref();
  return started.exports;
}

function saveIfWritable(started: Started): void {
  try {
    started.save();
  } catch {
    // In a folder that cannot be written, every start compiles.
  }
}
