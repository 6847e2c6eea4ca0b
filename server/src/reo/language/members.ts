// What may follow a dot, as far as that can be told without running the script.
import { AstUtils, type AstNode } from 'langium';
import { getOrAdd, groupBy, unique } from '../../core/collections.js';
import * as ast from './generated/ast.js';
import { INSTANCE_MEMBERS, UNION_MEMBERS } from './predefined.js';
import { lookUp, type Scopes } from './scopes.js';
import { portsOf, type PrototypeDeclaration, type ReoSymbol } from './symbols.js';

export interface Members {
  readonly symbols: readonly ReoSymbol[];
  /** Whether a name that is not among them is surely wrong. */
  readonly isCertain: boolean;
}

/** The prototypes that a name may stand for. One that came through a parameter is only a possibility. */
interface Candidates {
  readonly prototypes: readonly PrototypeDeclaration[];
  readonly isCertain: boolean;
}

const UNKNOWN: Candidates = { prototypes: [], isCertain: false };

export class MemberFinder {
  private readonly assignments: Map<ReoSymbol | undefined, ast.SimpleStatement[]>;
  private readonly applications: Map<AstNode | undefined, ast.Prototype[]>;
  private readonly records: ast.RecordType[];
  private readonly candidates = new Map<ReoSymbol, Candidates>();

  constructor(
    private readonly scopes: Scopes,
    nodes: readonly AstNode[],
  ) {
    const assignments = nodes.filter(ast.isSimpleStatement).filter(statement => statement.operator === '=');
    this.assignments = groupBy(assignments, statement => this.symbolOf(statement.target?.name));
    this.applications = groupBy(nodes.filter(ast.isPrototype), prototype => this.symbolOf(prototype.name)?.node);
    this.records = nodes.filter(ast.isRecordType);
  }

  /** The members of `head.a.b`, given the names after the head. Indices make no difference. */
  after(head: ReoSymbol, names: readonly string[], place: AstNode): Members {
    const { prototypes, isCertain } = this.candidatesOf(head);
    if (prototypes.length > 0 && AstUtils.getContainerOfType(place, ast.isProperty)) {
      // A property looks inside an instance, where a script sees only its ends.
      const inside = prototypes
        .flatMap(own => [...this.scopes.localsOf(own).values()])
        .filter(({ kind }) => ['variable', 'instance', 'proposition', 'port'].includes(kind));
      const ends = [...INSTANCE_MEMBERS.values()].filter(({ kind }) => kind === 'port');
      if (names.length === 0) return { symbols: [...inside, ...ends], isCertain };
      return {
        symbols: unique(
          inside
            .filter(({ name }) => name === names[0])
            .flatMap(inner => this.after(inner, names.slice(1), place).symbols),
        ),
        isCertain: false,
      };
    }
    if (ast.isPath(head.node) && (head.kind === 'instance' || prototypes.length > 0)) {
      if (names.length > 0) return { symbols: [], isCertain: false };
      const ports = prototypes
        .filter(ast.isModule)
        .flatMap(module => portsOf(module).map(port => this.scopes.declared.get(port.name)));
      return { symbols: [...ports.filter(port => port !== undefined), ...INSTANCE_MEMBERS.values()], isCertain };
    }
    let record = this.recordOf(this.typeOf(head));
    for (const name of names) record = this.recordOf(record?.fields.find(field => field.name?.text === name)?.type);
    const records = record ? [record] : this.records;
    const fields = records.flatMap(({ fields }) => fields.map(field => this.scopes.declared.get(field.name)));
    const tag = records.some(({ tagged }) => tagged) ? UNION_MEMBERS.values() : [];
    return {
      symbols: unique([...fields.filter(field => field !== undefined), ...tag]),
      isCertain: record !== undefined,
    };
  }

  /** The module or circuit that a name surely stands for, through any aliases. */
  prototypeOf(symbol: ReoSymbol | undefined): PrototypeDeclaration | undefined {
    return symbol?.kind === 'prototype' ? this.candidatesOf(symbol).prototypes[0] : undefined;
  }

  private candidatesOf(symbol: ReoSymbol): Candidates {
    return getOrAdd(this.candidates, symbol, () => {
      // Ends the search when definitions refer to each other.
      this.candidates.set(symbol, UNKNOWN);
      const { node } = symbol;
      if (ast.isModule(node) || ast.isCircuit(node)) return { prototypes: [node], isCertain: true };
      if (ast.isAlias(node)) return this.candidatesAmong([node.target]);
      if (ast.isPath(node))
        return this.candidatesAmong((this.assignments.get(symbol) ?? []).map(statement => statement.value));
      if (!ast.isParameter(node)) return UNKNOWN;
      const passed = (this.applications.get(node.$container) ?? []).map(
        prototype => prototype.arguments[node.$containerIndex!],
      );
      return { ...this.candidatesAmong(passed), isCertain: false };
    });
  }

  private candidatesAmong(values: readonly (AstNode | undefined)[]): Candidates {
    const each = values.map(value => {
      const named = ast.isCreation(value) ? value.prototype : value;
      const isName =
        ast.isPrototype(named) || (ast.isPath(named) && !named.call && !named.selectors.some(selector => selector.dot));
      const symbol = isName ? this.symbolOf(named.name) : undefined;
      return symbol ? this.candidatesOf(symbol) : UNKNOWN;
    });
    return {
      prototypes: unique(each.flatMap(({ prototypes }) => prototypes)),
      isCertain: each.length > 0 && each.every(({ isCertain }) => isCertain),
    };
  }

  private typeOf({ node }: ReoSymbol): AstNode | undefined {
    if (ast.isVariable(node)) return node.$container.type;
    if (ast.isFunctionParameter(node)) return node.type;
    if (ast.isFunctionDefinition(node)) return node.result;
    return ast.isPort(node) ? this.scopes.global('Data')?.node : undefined;
  }

  private recordOf(type: AstNode | undefined): ast.RecordType | undefined {
    for (const seen = new Set<AstNode>(); type && !seen.has(type);) {
      seen.add(type);
      if (ast.isRecordType(type)) return type;
      type = ast.isTypeDefinition(type)
        ? type.type
        : ast.isNamedType(type)
          ? this.symbolOf(type.name)?.node
          : undefined;
    }
    return undefined;
  }

  private symbolOf(name: ast.Name | undefined): ReoSymbol | undefined {
    return name && lookUp(this.scopes.at(name), name.text);
  }
}
