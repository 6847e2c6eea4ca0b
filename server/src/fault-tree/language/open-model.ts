import type { Fold, Occurrence, OpenModel } from '../../core/editing.js';
import type { Source } from '../../core/formalism.js';
import { touches } from '../../core/text.js';
import { commentFolds } from '../../syntax/comments.js';
import { completionsAt } from './completion.js';
import { format } from './format.js';
import { offersFor } from './offers.js';
import { statementSpan, type ParsedFile } from './parse.js';
import { readWithSyntax } from './read.js';
import { signatureAt } from './signature.js';
import { Symbols } from './symbols.js';

export function openModel(source: Source): OpenModel {
  const { reading, file, names } = readWithSyntax(source, new Map());
  const symbols = new Symbols(file, names);
  let occurrences: Occurrence[] | undefined;
  return {
    snapshot: reading.snapshot,
    diagnostics: reading.diagnostics,
    get occurrences(): Occurrence[] {
      return (occurrences ??= symbols.occurrences());
    },
    links: [],
    outline: () => symbols.outline(),
    properties: () => [],
    folds: () => [...statementFolds(file), ...commentFolds(file)],
    completions: offset => completionsAt(symbols, offset),
    signatureAt: offset => signatureAt(file, offset),
    offersAt: offset => offersFor(symbols.outline().find(({ span }) => touches(span, file.uri, offset))),
    format: indentation => format(file, indentation),
  };
}

function statementFolds({ uri, text, statements }: ParsedFile): Fold[] {
  return statements
    .map(statement => ({ span: statementSpan(uri, statement), isComment: false }))
    .filter(({ span }) => /[\r\n]/.test(text.slice(span.start, span.end)));
}
