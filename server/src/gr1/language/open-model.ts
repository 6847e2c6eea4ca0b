import type { Occurrence, OpenModel } from '../../core/editing.js';
import type { Source } from '../../core/formalism.js';
import { completionsAt } from './editing/completion.js';
import { Cursor } from './editing/cursor.js';
import { foldsOf } from './editing/folds.js';
import { format } from './editing/format.js';
import { outlineOf } from './editing/outline.js';
import { placesOf, type Place } from './editing/places.js';
import { signatureAt } from './editing/signature.js';
import { Symbols } from './editing/symbols.js';
import { loadSources } from './imports.js';
import { readSpectra } from './read.js';

export function openModel(source: Source): OpenModel {
  const { snapshot, diagnostics } = readSpectra(source);
  // The parser remembers the files, so they are not parsed again.
  const sources = loadSources(source);
  const { main, links } = sources;
  const symbols = new Symbols(sources);
  let occurrences: Occurrence[] | undefined;
  let known: Place[] | undefined;
  const places = (): Place[] => (known ??= placesOf(main.tokens));
  const cursorAt = (offset: number): Cursor => new Cursor(main, places(), symbols.scopes, offset);
  return {
    snapshot,
    diagnostics,
    get occurrences(): Occurrence[] {
      return (occurrences ??= symbols.occurrences());
    },
    links,
    outline: () => outlineOf(main),
    properties: () => [],
    folds: () => foldsOf(main, places()),
    completions: offset => completionsAt(cursorAt(offset), source.files),
    signatureAt: offset => signatureAt(cursorAt(offset)),
    offersAt: () => [],
    format: indentation => format(main, places(), indentation),
  };
}
