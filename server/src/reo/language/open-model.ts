import type { OpenModel } from '../../core/editing.js';
import type { Source } from '../../core/formalism.js';
import { spanOf } from '../../syntax/trees.js';
import { completionsAt } from './completion.js';
import { format } from './format.js';
import { offersAt } from './offers.js';
import { foldsOf, outlineOf, propertyHeadings } from './outline.js';
import { readModel } from './read.js';
import { signatureAt } from './signature.js';

export function openModel({ uri, text, files }: Source): OpenModel {
  const reading = readModel(uri, text, files);
  const { snapshot, diagnostics, sources, names } = reading;
  return {
    snapshot,
    diagnostics,
    occurrences: [...names.symbols].map(([name, things]) => ({ span: spanOf(name), things })),
    links: sources.links,
    outline: () => outlineOf(reading),
    properties: () => propertyHeadings(reading),
    folds: () => foldsOf(sources.main),
    completions: offset => completionsAt(reading, offset, files),
    signatureAt: offset => signatureAt(reading, offset),
    offersAt: offset => offersAt(reading, offset),
    format: indentation => format(sources.main, indentation),
  };
}
