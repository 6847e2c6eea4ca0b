// Where each name occurs, in a file and all that it imports.
import type { AstNode } from 'langium';
import { getOrAdd, groupBy, unique } from '../../../core/collections.js';
import type { NamedThing, Occurrence } from '../../../core/editing.js';
import type { Span } from '../../../core/text.js';
import { endOf, lastTokenBefore } from '../../../syntax/tokens.js';
import { descendantsOf, fileOf, spanOf } from '../../../syntax/trees.js';
import * as ast from '../generated/ast.js';
import type { Sources } from '../imports.js';
import type { ParsedFile } from '../parse.js';
import { isUse, Scopes } from '../scopes.js';
import { Cursor } from './cursor.js';
import { isName, placesOf } from './places.js';
import { followsArray } from './spacing.js';
import { comparedType, lookUp } from './subjects.js';
import { Declared, isWritten } from './things.js';

export class Symbols {
  readonly scopes: Scopes;
  private readonly things = new Map<ast.Name, NamedThing>();

  constructor(private readonly sources: Sources) {
    this.scopes = new Scopes(sources);
  }

  occurrences(): Occurrence[] {
    const names = this.sources.files.flatMap(({ root }) => descendantsOf(root)).filter(isWrittenName);
    const members = groupBy(names.filter(isMember), spellingKey);
    const occurrence = (span: Span, declared: ast.Name | undefined, use?: ast.Name): Occurrence[] => {
      if (!isWritten(declared)) return [];
      // Members are matched by spelling, so those of one spelling must be renamed together.
      const namesakes = isMember(declared) ? members.get(spellingKey(declared))! : [];
      const meant = (namesakes.length > 1 && use && isUse(use) && this.memberOfComparedType(use)) || declared;
      const things = unique([meant, ...namesakes]).map(own => getOrAdd(this.things, own, () => new Declared(own)));
      return [{ span, things }];
    };
    return [
      ...names.flatMap(name => occurrence(spanOf(name), this.scopes.declarationOf(name), name)),
      ...this.sources.files.flatMap(file => this.skippedNamesOf(file)).flatMap(([span, own]) => occurrence(span, own)),
    ];
  }

  /** The parser passes over some names to recover from an error, and a rename must not miss them. */
  private skippedNamesOf(file: ParsedFile): [Span, ast.Name | undefined][] {
    const { uri, tokens, root, diagnostics } = file;
    if (diagnostics.length === 0) return [];
    const parsed = new Set(
      descendantsOf(root)
        .filter(isWrittenName)
        .map(name => spanOf(name).start),
    );
    const places = placesOf(tokens);
    return tokens.flatMap((token, at): [Span, ast.Name | undefined][] => {
      const { image, startOffset: start } = token;
      const isFold = tokens[at - 1]?.image === '.' && followsArray(tokens, at - 1);
      if (!isName(token) || parsed.has(start) || isFold || tokens[at + 1]?.image === ':') return [];
      const { visible } = new Cursor(file, places, this.scopes, endOf(token));
      return [[{ uri, start, end: endOf(token) }, lookUp([...visible, this.scopes.typesAt(root)], image)]];
    });
  }

  private memberOfComparedType(use: ast.Name): ast.Name | undefined {
    const { tokens } = fileOf(use);
    const type = comparedType(
      tokens,
      lastTokenBefore(tokens, spanOf(use).start),
      this.scopes.valuesAt(use),
      this.scopes,
    );
    return ast.isEnumType(type) ? type.members.find(({ text }) => text === use.text) : undefined;
  }
}

function isWrittenName(node: AstNode): node is ast.Name {
  return node.$type === 'Name' && isWritten(node as ast.Name);
}

function isMember(name: ast.Name): boolean {
  return name.$container.$type === 'EnumType';
}

/** The members of a pattern's variables meet no others, unless one of its variables has a named type. */
function spellingKey(member: ast.Name): string {
  const owner: AstNode | undefined = member.$container.$container.$container;
  if (!ast.isPattern(owner) || owner.variables.some(({ type }) => ast.isNamedType(type))) return member.text;
  const { uri, start } = spanOf(owner);
  return `${member.text} ${start} ${uri}`;
}
