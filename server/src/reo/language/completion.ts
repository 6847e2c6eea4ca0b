import { AstUtils, type AstNode } from 'langium';
import type { Completion } from '../../core/editing.js';
import type { Files } from '../../core/files.js';
import { lineStart } from '../../core/text.js';
import { isInComment } from '../../syntax/comments.js';
import { lastTokenBefore, endOf } from '../../syntax/tokens.js';
import { scopeNodeAt } from './cursor.js';
import * as ast from './generated/ast.js';
import { includableNames, includedUri, includeEdit, LIBRARIES } from './includes.js';
import { DECLARATION_KEYWORDS, isWord, pathStart } from './lexer.js';
import { parseFile } from './parse.js';
import type { Reading } from './read.js';
import { lookUp, visibleIn } from './scopes.js';
import { declaredSymbol, namedDeclarations, type ReoSymbol } from './symbols.js';

const MEMBER_KEYWORDS = ['in:', 'out:', 'var:', 'ap:', 'init:', 'choose'];
const PROPERTY_KEYWORDS = ['forall', 'exists', 'G', 'F', 'X', 'U', 'AG', 'AF', 'AX', 'EG', 'EF', 'EX'];
const FAIRNESS_KEYWORDS = ['forall', 'exists', 'GF'];
const TYPE_KEYWORDS = ['enum', 'struct', 'tagged union'];

export function completionsAt(reading: Reading, offset: number, system: Files): Completion[] {
  const { main } = reading.sources;
  if (isInComment(main, offset)) return [];
  const line = main.text.slice(lineStart(main.text, offset), offset);
  if (/#\s*include\s*"[^"]*$/.test(line))
    return includableNames(main.uri, system).map(label => ({ label, kind: 'file' }));
  let last = lastTokenBefore(main.tokens, offset);
  if (last >= 0 && endOf(main.tokens[last]) === offset && isWord(main.tokens[last].image)) last--;
  const image = (back: number): string => main.tokens[last - back]?.image ?? '';
  const scope = scopeNodeAt(main, offset);
  const visible = visibleIn(reading.names.scopes.at(scope));
  const ofKind = (...kinds: string[]): Completion[] =>
    visible.filter(symbol => kinds.includes(symbol.kind)).map(completionOf);

  if (image(0) === '.') return membersBefore(reading, last, scope);
  if (image(0) === 'new' || (image(0) === '=' && image(2) === 'ALIAS'))
    return [...ofKind('prototype', 'parameter'), ...fromLibrariesNotIncluded(reading, system)];
  if (DECLARATION_KEYWORDS.includes(image(0)) || (image(0) === ':' && ['in', 'out', 'ap'].includes(image(1))))
    return [];
  if (image(0) === '#' && ast.isProperty(scope)) return ofKind('port', 'variable', 'instance');
  if (image(0) === '#') return ast.isFile(scope) ? keywords(['include']) : ofKind('port');
  if (ast.isFile(scope)) return keywords([...DECLARATION_KEYWORDS, '#include']);
  if ((image(0) === ':' && image(1) === 'var') || (image(0) === '=' && image(2) === 'TYPE'))
    return [...ofKind('type', 'parameter'), ...keywords(TYPE_KEYWORDS)];
  const values = ofKind('constant', 'function', 'parameter', 'variable', 'instance', 'port', 'literal', 'proposition');
  if (ast.isProperty(scope))
    return [...values, ...keywords(scope.logic === 'FAIRNESS' ? FAIRNESS_KEYWORDS : PROPERTY_KEYWORDS)];
  const startsItem = [';', '{', '}'].includes(image(0));
  if (AstUtils.getContainerOfType(scope, ast.isModule))
    return [...values, ...keywords(startsItem ? MEMBER_KEYWORDS : [])];
  const prototypes = ['<', ','].includes(image(0)) ? ofKind('prototype', 'type') : [];
  return [
    ...values,
    ...prototypes,
    ...keywords(ast.isCircuit(scope) ? ['new', ...(startsItem ? ['for', 'if', 'else'] : [])] : []),
  ];
}

function completionOf({ name, kind, signature, documentation }: ReoSymbol): Completion {
  return { label: name, kind, detail: signature, documentation };
}

function keywords(labels: readonly string[]): Completion[] {
  return labels.map(label => ({ label, kind: 'keyword' }));
}

function membersBefore({ sources, names }: Reading, dot: number, scope: AstNode): Completion[] {
  const { tokens } = sources.main;
  const [head, ...rest] = tokens.slice(pathStart(tokens, dot - 1), dot);
  const symbol = head && lookUp(names.scopes.at(scope), head.image);
  let depth = 0;
  const members = rest.filter(
    ({ image }) => (depth += image === '[' ? 1 : image === ']' ? -1 : 0) === 0 && isWord(image),
  );
  return symbol
    ? names.members
        .after(
          symbol,
          members.map(({ image }) => image),
          scope,
        )
        .symbols.map(completionOf)
    : [];
}

function fromLibrariesNotIncluded({ sources, names }: Reading, system: Files): Completion[] {
  return LIBRARIES.flatMap(library => {
    const uri = includedUri(library, sources.main.uri, system);
    const text = system.read(uri);
    if (typeof text !== 'string') return [];
    const missing = namedDeclarations(parseFile(uri, text).root).filter(({ name }) => !names.scopes.global(name.text));
    return missing.map(({ name }) => ({
      ...completionOf(declaredSymbol(name, 'prototype', true)),
      alsoEdit: includeEdit(sources.main, library),
    }));
  });
}
