import { URI, UriUtils, type AstNode } from 'langium';
import { diagnostic, type Diagnostic } from '../core/diagnostic.js';
import type { Link } from '../core/editing.js';
import type { Files } from '../core/files.js';
import { closestName, didYouMean } from '../core/wording.js';
import { renamingFixes } from './messages.js';
import { endOf, lastTokenBefore } from './tokens.js';
import { spanOf, type Parsed } from './trees.js';

const MAX_INCLUDE_DEPTH = 100;

/** A file and all that it includes, each once. */
export interface Included<File> {
  readonly main: File;
  /** An included file comes before the file that includes it. */
  readonly files: readonly File[];
  readonly links: readonly Link[];
  readonly diagnostics: readonly Diagnostic[];
}

/** How one file of a language brings in another. */
export interface Inclusion<File> {
  readonly verb: 'include' | 'import';
  parse(uri: string, text: string): File;
  /** Each ends in a quoted name. */
  directivesOf(file: File): readonly AstNode[];
  resolve(name: string, from: string): string;
  candidates(from: string): readonly string[];
}

export function loadIncluded<File extends Parsed<AstNode>>(
  main: File,
  system: Files,
  inclusion: Inclusion<File>,
): Included<File> {
  const files: File[] = [];
  const links: Link[] = [];
  const diagnostics: Diagnostic[] = [];
  const chain: string[] = [];
  const { verb } = inclusion;

  const load = (file: File): void => {
    chain.push(file.uri);
    for (const directive of inclusion.directivesOf(file)) follow(directive, file);
    chain.pop();
    files.push(file);
  };

  const follow = (directive: AstNode, from: File): void => {
    const span = spanOf(directive);
    // Langium would read the backslashes of a Windows path as escapes.
    const quoted = from.tokens
      .slice(lastTokenBefore(from.tokens, span.start) + 1, lastTokenBefore(from.tokens, span.end) + 1)
      .find(token => token.tokenType.name === 'STRING');
    if (!quoted) return;
    const nameSpan = { ...span, start: quoted.startOffset + 1, end: endOf(quoted) - 1 };
    const name = quoted.image.slice(1, -1);
    const target = inclusion.resolve(name, from.uri);
    const content = system.read(target);
    if (typeof content !== 'string') {
      const suggestion = closestName(name, inclusion.candidates(from.uri));
      const fixes = renamingFixes(nameSpan, suggestion);
      diagnostics.push(
        diagnostic('include/not-found', span, `"${name}" ${content.reason}.${didYouMean(suggestion)}`, { fixes }),
      );
      return;
    }
    links.push({ span: nameSpan, target });
    if (chain.includes(target)) {
      const cycle = [...chain.slice(chain.indexOf(target)), target].map(member => UriUtils.basename(URI.parse(member)));
      const message = `These files ${verb} each other: ${cycle.join(' → ')}. Remove one of the ${verb}s.`;
      diagnostics.push(diagnostic('include/cycle', span, message));
    } else if (chain.length > MAX_INCLUDE_DEPTH) {
      const message = `I${verb.slice(1)}s nest more than ${MAX_INCLUDE_DEPTH} deep.`;
      diagnostics.push(diagnostic('limit/exceeded', span, message));
    } else if (!files.some(file => file.uri === target)) load(inclusion.parse(target, content));
  };

  load(main);
  return { main, files, links, diagnostics };
}

export function resolvePath(name: string, from: string): string {
  if (from.startsWith('untitled:')) return URI.parse(from).with({ path: name }).toString();
  const path = name.replaceAll('\\', '/');
  return UriUtils.resolvePath(
    UriUtils.dirname(URI.parse(from)),
    /^[a-z]:\//i.test(path) ? `/${path}` : path,
  ).toString();
}

/** The other files of these kinds in the file's folder. */
export function siblingNames(from: string, system: Files, extensions: readonly string[]): string[] {
  const uri = URI.parse(from);
  return system
    .list(UriUtils.dirname(uri).toString())
    .filter(name => name !== UriUtils.basename(uri) && extensions.some(extension => name.endsWith(extension)));
}

/** The path that leads from beside one file to another. */
export function relativePath(uri: string, from: string): string {
  return UriUtils.relative(UriUtils.dirname(URI.parse(from)), URI.parse(uri));
}
