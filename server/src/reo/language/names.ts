import type { AstNode } from 'langium';
import { descendantsOf } from '../../syntax/trees.js';
import * as ast from './generated/ast.js';
import type { Sources } from './includes.js';
import { MemberFinder, type Members } from './members.js';
import { FAIRNESS_FUNCTIONS } from './predefined.js';
import { lookUp, Scopes, visibleIn, type ScopeChain } from './scopes.js';
import type { ReoSymbol } from './symbols.js';

/** What every name in a model stands for. */
export class Names {
  readonly scopes: Scopes;
  readonly members: MemberFinder;
  readonly nodes: readonly AstNode[];
  readonly symbols = new Map<ast.Name, readonly ReoSymbol[]>();
  readonly unknown: ast.Name[] = [];

  constructor(sources: Sources) {
    this.nodes = sources.files.flatMap(file => descendantsOf(file.root));
    this.scopes = new Scopes(sources);
    this.members = new MemberFinder(this.scopes, this.nodes);
    for (const name of this.nodes.filter(ast.isName)) if (name.text !== undefined) this.resolve(name);
  }

  symbolOf(name: ast.Name | undefined): ReoSymbol | undefined {
    return name && this.symbols.get(name)?.[0];
  }

  /** What could be written in the name's place. */
  alternativesTo(name: ast.Name): readonly ReoSymbol[] {
    const holder = name.$container;
    if (ast.isSelector(holder)) return this.membersAt(holder).symbols;
    const visible = visibleIn(this.chainAt(name));
    const kind = ast.isPrototype(holder) ? 'prototype' : ast.isNamedType(holder) ? 'type' : undefined;
    return kind ? visible.filter(symbol => symbol.kind === kind || symbol.kind === 'parameter') : visible;
  }

  private resolve(name: ast.Name): void {
    const holder = name.$container;
    const declared = this.scopes.declared.get(name);
    if (declared) this.symbols.set(name, [declared]);
    else if (ast.isSelector(holder)) {
      const { symbols, isCertain } = this.membersAt(holder);
      const matching = symbols.filter(symbol => symbol.name === name.text);
      if (matching.length > 0) this.symbols.set(name, matching);
      else if (isCertain) this.unknown.push(name);
    } else {
      const symbol = this.lookUp(name);
      if (symbol) this.symbols.set(name, [symbol]);
      else this.unknown.push(name);
    }
  }

  /** In `Worker = new Worker`, the variable does not hide the prototype. */
  private lookUp(name: ast.Name): ReoSymbol | undefined {
    const chain = this.chainAt(name);
    const symbol = lookUp(chain, name.text);
    // A literal or a node that is named `enabled` cannot be called, so it leaves `enabled(x)` usable.
    const isCalled = ast.isPath(name.$container) && name.$container.call !== undefined;
    if (isCalled && chain.includes(FAIRNESS_FUNCTIONS) && symbol?.kind !== 'function' && symbol?.kind !== 'constant')
      return FAIRNESS_FUNCTIONS.get(name.text) ?? symbol;
    const global = this.scopes.global(name.text);
    const wanted =
      ast.isPrototype(name.$container) || ast.isProperty(name.$container)
        ? 'prototype'
        : ast.isNamedType(name.$container)
          ? 'type'
          : undefined;
    return wanted && global?.kind === wanted && symbol?.kind !== wanted && symbol?.kind !== 'parameter'
      ? global
      : symbol;
  }

  private chainAt(name: ast.Name): ScopeChain {
    const chain = this.scopes.at(name);
    const application = name.$container.$container;
    if (!ast.isPrototype(application)) return chain;
    const prototype = this.members.prototypeOf(lookUp(chain, application.name?.text));
    return ast.isModule(prototype) ? [...chain, this.scopes.literalsOf(prototype)] : chain;
  }

  private membersAt(selector: ast.Selector): Members {
    const path = selector.$container;
    const head = path.name && lookUp(this.scopes.at(path), path.name.text);
    const before = path.selectors.slice(0, selector.$containerIndex).flatMap(({ member }) => member?.text ?? []);
    return head ? this.members.after(head, before, path) : { symbols: [], isCertain: false };
  }
}
