// What each declared name is, and how it is shown.
import type { AstNode } from 'langium';
import type { NamedThing, SymbolKind } from '../../core/editing.js';
import { commentAbove } from '../../syntax/comments.js';
import { spanOf, textOf } from '../../syntax/trees.js';
import type { Direction } from '../model.js';
import { portList } from '../port-lists.js';
import * as ast from './generated/ast.js';
import { fileOf } from './parse.js';

export interface ReoSymbol extends NamedThing {
  /** The node whose name declares it. */
  readonly node?: AstNode;
}

export type NamedDeclaration = Exclude<ast.Declaration, ast.Include>;
export type PrototypeDeclaration = ast.Module | ast.Circuit;

export function declaredSymbol(name: ast.Name, kind: SymbolKind, isBuiltIn: boolean): ReoSymbol {
  const node = name.$container;
  return {
    name: name.text,
    kind,
    node,
    isBuiltIn,
    declaration: spanOf(name),
    get signature(): string {
      return signatureOf(node, name.text);
    },
    get documentation(): string | undefined {
      return documentationOf(node);
    },
  };
}

export const KIND_OF_DECLARATION: Readonly<Record<NamedDeclaration['$type'], SymbolKind>> = {
  Constant: 'constant',
  TypeDefinition: 'type',
  FunctionDefinition: 'function',
  Property: 'proposition',
  Alias: 'prototype',
  Module: 'prototype',
  Circuit: 'prototype',
};

export function namedDeclarations(root: ast.File): NamedDeclaration[] {
  return root.declarations.filter(
    (declaration): declaration is NamedDeclaration =>
      !ast.isInclude(declaration) && declaration.name?.text !== undefined,
  );
}

/** An LTL or CTL property. A fairness declaration has the same node, and gets no verdict. */
export function isCheckedProperty(node: AstNode): node is ast.Property & { logic: 'LTL' | 'CTL' } {
  return ast.isProperty(node) && node.logic !== 'FAIRNESS';
}

export function portsOf(module: ast.Module, direction?: Direction): ast.Port[] {
  return module.members
    .filter(ast.isPorts)
    .filter(ports => direction === undefined || (ports.direction === 'in') === (direction === 'source'))
    .flatMap(({ ports }) => ports);
}

export function portNames(module: ast.Module): Record<Direction, string[]> {
  return { source: portsOf(module, 'source').map(textOf), sink: portsOf(module, 'sink').map(textOf) };
}

const MAX_SIGNATURE_LENGTH = 200;

function signatureOf(node: AstNode, name: string): string {
  if (ast.isModule(node) || ast.isCircuit(node)) {
    const parameters = node.parameters.length > 0 ? `<${node.parameters.map(textOf).join(', ')}>` : '';
    return ast.isModule(node)
      ? `MODULE ${name}${parameters}${portList(portNames(node))}`
      : `CIRCUIT ${name}${parameters}`;
  }
  if (ast.isPort(node)) return `${node.$container.direction}: ${textOf(node)}`;
  if (ast.isVariable(node)) return `var: ${textOf(node.$container.type)} ${textOf(node)}`;
  const shown = ast.isPath(node) ? (ast.isSimpleStatement(node.$container) ? node.$container : node) : node;
  const text = textOf(shown).replace(/;$/, '');
  return text.length > MAX_SIGNATURE_LENGTH ? `${text.slice(0, MAX_SIGNATURE_LENGTH)}…` : text;
}

function documentationOf(node: AstNode): string | undefined {
  const isOwnLine = ast.isPort(node) || ast.isVariable(node);
  return commentAbove(fileOf(node), spanOf(isOwnLine ? node.$container : node).start);
}
