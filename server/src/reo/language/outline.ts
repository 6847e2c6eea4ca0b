import type { AstNode } from 'langium';
import type { Fold, OutlineItem } from '../../core/editing.js';
import { lineStart, type Span } from '../../core/text.js';
import { commentFolds } from '../../syntax/comments.js';
import type { Token } from '../../syntax/tokens.js';
import { descendantsOf, spanOf } from '../../syntax/trees.js';
import * as ast from './generated/ast.js';
import type { ParsedFile } from './parse.js';
import type { Reading } from './read.js';
import { isCheckedProperty, namedDeclarations } from './symbols.js';

export function outlineOf({ sources, names }: Reading): OutlineItem[] {
  const item = (name: ast.Name, node: AstNode, children: OutlineItem[]): OutlineItem => {
    const { kind, signature } = names.scopes.declared.get(name)!;
    const detail = ast.isFile(node.$container)
      ? signature.split(' ')[0]
      : /(?<== ).*/.exec(kind === 'instance' ? signature : '')?.[0];
    return { name: name.text, kind, detail, span: spanOf(node), nameSpan: spanOf(name), children };
  };
  const isListed = (name: ast.Name): boolean => {
    const kind = names.scopes.declared.get(name)?.kind;
    const isLoopCounter = ast.isLoop(name.$container.$container?.$container);
    return (
      kind !== undefined &&
      ['port', 'variable', 'instance', 'proposition'].includes(kind) &&
      !(kind === 'variable' && isLoopCounter)
    );
  };
  return namedDeclarations(sources.main.root).map(declaration =>
    item(
      declaration.name,
      declaration,
      descendantsOf(declaration)
        .filter(ast.isName)
        .filter(isListed)
        .map(name => item(name, name.$container, [])),
    ),
  );
}

/** The names above which a lens belongs. */
export function circuitHeadings({ sources, names }: Reading): { span: Span; isAlias: boolean }[] {
  return namedDeclarations(sources.main.root)
    .filter(({ name }) => ast.isCircuit(names.members.prototypeOf(names.symbolOf(name))))
    .map(declaration => ({ span: spanOf(declaration.name), isAlias: ast.isAlias(declaration) }));
}

/** From tokens, so that folds stay in place while the text does not parse. */
export function foldsOf(file: ParsedFile): Fold[] {
  const { uri, text, tokens } = file;
  const folds: Fold[] = [];
  const open: Token[] = [];
  for (const token of tokens) {
    if (token.image === '{') open.push(token);
    const opening = token.image === '}' ? open.pop() : undefined;
    // The line with the closing brace stays in view.
    if (opening)
      folds.push({
        span: {
          uri,
          start: opening.startOffset,
          end: Math.max(opening.startOffset, lineStart(text, token.startOffset) - 1),
        },
        isComment: false,
      });
  }
  return [...folds, ...commentFolds(file)];
}

export function propertyHeadings({ sources }: Reading): { name: string; span: Span }[] {
  return namedDeclarations(sources.main.root)
    .filter(isCheckedProperty)
    .map(({ name }) => ({ name: name.text, span: spanOf(name) }));
}
