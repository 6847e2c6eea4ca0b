import type { AstNode } from 'langium';
import { getOrAdd } from '../../core/collections.js';
import { diagnostic, type Diagnostic } from '../../core/diagnostic.js';
import type { SymbolKind } from '../../core/editing.js';
import { descendantsOf, spanOf } from '../../syntax/trees.js';
import * as ast from './generated/ast.js';
import type { Sources } from './includes.js';
import { fileOf } from './parse.js';
import { EVERYWHERE, FAIRNESS_FUNCTIONS, IN_CIRCUITS, IN_MODULES, IN_PROPERTIES } from './predefined.js';
import {
  declaredSymbol,
  KIND_OF_DECLARATION,
  namedDeclarations,
  portsOf,
  type NamedDeclaration,
  type ReoSymbol,
} from './symbols.js';

type Table = Map<string, ReoSymbol>;
export type ScopeChain = readonly ReadonlyMap<string, ReoSymbol>[];

/** The names that a model declares, and where each can be seen. All its files share one top level. */
export class Scopes {
  readonly duplicates: Diagnostic[] = [];
  readonly declared = new Map<ast.Name, ReoSymbol>();
  private readonly users: Table = new Map();
  private readonly libraries: Table = new Map();
  private readonly globalLiterals: Table = new Map();
  private readonly locals = new Map<AstNode, Table[]>();
  private readonly chains = new Map<AstNode, ScopeChain>();

  private readonly properties: Table = new Map();

  constructor(private readonly sources: Sources) {
    const declarations = sources.files.flatMap(file => namedDeclarations(file.root));
    for (const declaration of declarations) {
      this.declare(
        ast.isProperty(declaration) ? this.properties : this.isLibrary(declaration) ? this.libraries : this.users,
        declaration.name,
        KIND_OF_DECLARATION[declaration.$type],
      );
    }
    for (const declaration of declarations)
      if (!ast.isModule(declaration)) this.declareLiterals(declaration, this.globalLiterals, this.users);
    for (const declaration of declarations) {
      if (ast.isModule(declaration)) this.declareModule(declaration);
      if (ast.isCircuit(declaration)) this.declareCircuit(declaration);
      if (ast.isFunctionDefinition(declaration)) this.declareParameters(declaration, declaration.parameters);
    }
    for (const quantified of declarations.flatMap(descendantsOf).filter(ast.isQuantified))
      this.declareParameters(quantified, quantified.choice ? [quantified.choice] : []);
    for (const property of declarations.filter(ast.isProperty)) this.declareProperty(property, declarations);
  }

  /** Innermost first. */
  at(node: AstNode): ScopeChain {
    let owner = node;
    while (owner.$container && !this.locals.has(owner)) owner = owner.$container;
    return getOrAdd(this.chains, owner, () => {
      if (!owner.$container) {
        const topLevel = this.isLibrary(owner) ? [this.libraries, this.users] : [this.users, this.libraries];
        return [...topLevel, this.globalLiterals, EVERYWHERE];
      }
      const [own, outer] = [this.locals.get(owner)!, this.at(owner.$container)];
      if (ast.isProperty(owner)) return [own[0], ...outer, IN_PROPERTIES, ...own.slice(1), FAIRNESS_FUNCTIONS];
      if (ast.isCircuit(owner)) return [...own, ...outer, IN_CIRCUITS];
      return ast.isModule(owner) ? [...own, ...outer, IN_MODULES] : [...own, ...outer];
    });
  }

  global(name: string): ReoSymbol | undefined {
    return this.users.get(name) ?? this.libraries.get(name);
  }

  /** The enumeration literals that a module declares for itself. Its arguments may name them. */
  literalsOf(module: ast.Module): ReadonlyMap<string, ReoSymbol> {
    return this.locals.get(module)?.[1] ?? new Map<string, ReoSymbol>();
  }

  isLibrary(node: AstNode): boolean {
    return this.sources.isLibrary(fileOf(node).uri);
  }

  /** The variables of a circuit, or the members of a module. */
  localsOf(prototype: AstNode): ReadonlyMap<string, ReoSymbol> {
    return this.locals.get(prototype)?.[0] ?? new Map<string, ReoSymbol>();
  }

  /** A property sees the instances and nodes of its circuit, and the literals of every module. */
  private declareProperty(property: ast.Property, declarations: readonly NamedDeclaration[]): void {
    const own = declarations.filter(declaration => !this.isLibrary(declaration));
    const main =
      this.global('main')?.node ??
      own.findLast(other => ast.isCircuit(other) && other.parameters.length === 0) ??
      own.findLast(ast.isAlias) ??
      own.findLast(ast.isModule);
    let subject = property.circuit ? this.global(property.circuit.text)?.node : main;
    for (let hops = 0; ast.isAlias(subject) && hops < declarations.length; hops++)
      subject = lookUp(this.at(subject), subject.target?.name?.text)?.node;
    const visible = [...(subject ? this.localsOf(subject) : [])].filter(([, { kind }]) => kind !== 'parameter');
    this.locals.set(property, [
      new Map(visible),
      new Map(declarations.filter(ast.isModule).flatMap(module => [...this.literalsOf(module)])),
    ]);
  }

  private declareModule(module: ast.Module): void {
    const table = this.declareParameters(module, module.parameters);
    for (const port of portsOf(module)) this.declare(table, port.name, 'port');
    for (const member of module.members) {
      if (ast.isVariables(member))
        for (const variable of member.variables) this.declare(table, variable.name, 'variable');
      if (ast.isTransition(member)) this.declareParameters(member, member.choices);
      if (ast.isProposition(member)) {
        this.declare(table, member.name, 'proposition');
        this.declareParameters(member, member.parameters);
      }
    }
    const literals: Table = new Map();
    this.declareLiterals(module, literals, table);
    this.locals.get(module)!.push(literals);
  }

  /** A script declares a variable by assigning it, or by naming it in a port list. */
  private declareCircuit(circuit: ast.Circuit): void {
    const table = this.declareParameters(circuit, circuit.parameters);
    const paths = descendantsOf(circuit)
      .filter(ast.isPath)
      .filter(path => path.name?.text !== undefined && !IN_CIRCUITS.has(path.name.text));
    for (const path of paths) {
      const statement = path.$container;
      if (
        !ast.isSimpleStatement(statement) ||
        statement.target !== path ||
        statement.operator !== '=' ||
        table.has(path.name.text)
      )
        continue;
      this.declare(table, path.name, ast.isCreation(statement.value) ? 'instance' : 'variable');
    }
    for (const path of paths)
      if (isNodeInPortList(path) && !table.has(path.name.text)) this.declare(table, path.name, 'variable');
  }

  private declareParameters(owner: AstNode, parameters: readonly { name: ast.Name }[]): Table {
    const table: Table = new Map();
    for (const { name } of parameters) this.declare(table, name, 'parameter');
    this.locals.set(owner, [table]);
    return table;
  }

  /** Literals of one name are one value, whichever enumerations list them. A union's members are its tags. */
  private declareLiterals(declaration: AstNode, literals: Table, neighbours: Table): void {
    for (const node of descendantsOf(declaration)) {
      const own: Table = new Map();
      if (ast.isRecordType(node)) {
        for (const field of node.fields) this.declare(own, field.name, 'field');
        if (!node.tagged) continue;
      } else if (ast.isEnumType(node)) {
        for (const name of node.literals) {
          const neighbour = neighbours.get(name.text);
          if (neighbour) this.reportDuplicate(name, neighbour);
          this.declare(own, name, 'literal');
        }
      }
      for (const name of ast.isEnumType(node)
        ? node.literals
        : ast.isRecordType(node)
          ? node.fields.map(field => field.name)
          : []) {
        const fresh = this.declared.get(name);
        if (!fresh) continue;
        const global = this.isLibrary(declaration) ? undefined : this.globalLiterals.get(name.text);
        this.declared.set(
          name,
          getOrAdd(literals, name.text, () => global ?? fresh),
        );
      }
    }
  }

  private declare(table: Table, name: ast.Name | undefined, kind: SymbolKind): void {
    if (name?.text === undefined) return;
    const symbol = declaredSymbol(name, kind, this.isLibrary(name));
    this.declared.set(name, symbol);
    const earlier = table.get(name.text);
    if (earlier) this.reportDuplicate(name, earlier);
    else table.set(name.text, symbol);
  }

  private reportDuplicate(name: ast.Name, other: ReoSymbol): void {
    const related = [{ span: other.declaration!, message: 'The other declaration.' }];
    this.duplicates.push(
      diagnostic('name/duplicate', spanOf(name), `'${name.text}' is declared twice. Rename one of the two.`, {
        related,
      }),
    );
  }
}

export function lookUp(chain: ScopeChain, name: string): ReoSymbol | undefined {
  for (const table of chain) if (table.has(name)) return table.get(name);
  return undefined;
}

export function visibleIn(chain: ScopeChain): ReoSymbol[] {
  return chain.flatMap(table => [...table.values()]).filter(symbol => lookUp(chain, symbol.name) === symbol);
}

export function isNodeInPortList(path: ast.Path): boolean {
  return ast.isConnections(path.$container) && !path.call && !path.selectors.some(selector => selector.dot);
}
