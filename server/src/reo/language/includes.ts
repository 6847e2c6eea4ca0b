import { URI, UriUtils } from 'langium';
import type { Files } from '../../core/files.js';
import { insertion, lineEnd, lineEnding, type Edit } from '../../core/text.js';
import { spanOf } from '../../syntax/trees.js';
import { EXTENSIONS } from '../formats.js';
import { loadIncluded, resolvePath, siblingNames, type Included } from '../../syntax/includes.js';
import { endOf } from '../../syntax/tokens.js';
import * as ast from './generated/ast.js';
import { parseFile, type ParsedFile } from './parse.js';

export const LIBRARIES: readonly string[] = ['builtin', 'symmetry'];
export const ARGUMENTS_URI = 'arguments:formula';

export interface Sources extends Included<ParsedFile> {
  isLibrary(uri: string): boolean;
}

export function loadSources(uri: string, text: string, system: Files, appendix?: string): Sources {
  const included = loadIncluded(parseFile(uri, text), system, {
    verb: 'include',
    parse: parseFile,
    directivesOf: file => file.root.declarations.filter(ast.isInclude),
    resolve: (name, from) => includedUri(name, from, system),
    candidates: from => includableNames(from, system),
  });
  const files = appendix === undefined ? included.files : [...included.files, parseFile(ARGUMENTS_URI, appendix)];
  const libraries = LIBRARIES.map(name => includedUri(name, uri, system));
  return { ...included, files, isLibrary: other => libraries.includes(other) };
}

export function includedUri(name: string, from: string, system: Files): string {
  if (LIBRARIES.includes(name)) return UriUtils.joinPath(URI.parse(system.libraryFolder), `${name}.rsl`).toString();
  return resolvePath(name, from);
}

/** The libraries, and the models beside the file. */
export function includableNames(from: string, system: Files): string[] {
  return [...LIBRARIES, ...siblingNames(from, system, EXTENSIONS)];
}

/** Adds the include below the file's others, or else above its first declaration and that one's comment. */
export function includeEdit(file: ParsedFile, name: string): Edit {
  const newline = lineEnding(file.text);
  const last = file.root.declarations.findLast(ast.isInclude);
  const line = `#include "${name}"`;
  const lastEnd = last && spanOf(last).end;
  if (lastEnd !== undefined) {
    const rest = file.text.slice(lastEnd, lineEnd(file.text, lastEnd));
    return insertion(file.uri, /^\s*(\/\/|$)/.test(rest) ? lastEnd + rest.length : lastEnd, newline + line);
  }
  let start = file.tokens[0]?.startOffset ?? 0;
  for (const comment of file.comments.toReversed()) {
    if (endOf(comment) <= start && /^[ \t]*(\r\n|\r|\n)?[ \t]*$/.test(file.text.slice(endOf(comment), start)))
      start = comment.startOffset;
  }
  return insertion(file.uri, start, line + newline + newline);
}
