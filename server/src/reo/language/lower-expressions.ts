import { spanOf } from '../../syntax/trees.js';
import type {
  Expression,
  Name,
  Operator,
  Path,
  PrototypeExpression,
  Reference,
  Selector,
  TypeExpression,
} from '../model.js';
import * as ast from './generated/ast.js';
import type { Names } from './names.js';
import type { ReoSymbol } from './symbols.js';

const LOOSEST_FIRST: readonly (readonly string[])[] = [
  ['<=>'],
  ['->'],
  ['|'],
  ['&'],
  ['U', 'W', 'R'],
  ['==', '!=', '<', '<=', '>', '>='],
  ['+', '-'],
  ['*', '/', '%'],
];

const COMPARISON_LEVEL = 5;

export function lowerName(name: ast.Name): Name {
  return { text: name.text, span: spanOf(name) };
}

export function idOf(symbol: ReoSymbol, names: Names): string {
  return names.scopes.global(symbol.name) === symbol
    ? symbol.name
    : `${symbol.name} at ${symbol.declaration?.uri}:${symbol.declaration?.start}`;
}

/** Lowers the expressions and types of one declaration, and notes which others it names. */
export class ExpressionLowering {
  readonly uses = new Set<string>();

  constructor(private readonly names: Names) {}

  expression(node: ast.Argument): Expression {
    const span = spanOf(node);
    switch (node.$type) {
      case 'Integer':
        return { kind: 'integer', value: Number(node.digits), span };
      case 'Parenthesised':
        return this.expression(node.inner);
      case 'Path':
        return this.path(node);
      case 'Prototype':
        return this.prototype(node);
      case 'Prefixed':
        return prefixed(node, this.expression(node.operand));
      case 'Quantified': {
        const [low, high, body] = this.all([node.choice.low, node.choice.high, node.body]);
        return {
          kind: 'quantified',
          quantifier: node.quantifier,
          variable: lowerName(node.choice.name),
          low,
          high,
          body,
          span,
        };
      }
      case 'List':
        return { kind: 'list', items: this.all(node.items), span };
      case 'TypeArgument':
        return { kind: 'type', type: this.type(node.type), span };
      case 'Selection': {
        const [condition, whenTrue, whenFalse] = this.all([node.condition, node.whenTrue, node.whenFalse]);
        return { kind: 'selection', condition, whenTrue, whenFalse, span };
      }
      case 'Chain':
        return this.chain(
          node.operands,
          node.operators.map(operator => (operator === '&&' ? '&' : operator === '||' ? '|' : operator)),
          0,
        );
      case 'Creation': {
        const list = node.connections;
        const connections = list && {
          source: this.all(list.sources),
          sink: this.all(list.sinks),
          isDivided: list.divided,
          span: spanOf(list),
        };
        return { kind: 'creation', prototype: this.prototype(node.prototype), connections, span };
      }
    }
  }

  optional(node: ast.Expression | undefined): Expression | undefined {
    return node && this.expression(node);
  }

  path(node: ast.Path): Path {
    const selectors = node.selectors.flatMap(({ index, all, member, call }, at): Selector[] => {
      const span = spanOf(node.selectors[at]);
      if (index || all) return [index ? { kind: 'index', index: this.expression(index), span } : { kind: 'all', span }];
      return [
        { kind: 'member', name: member!.text, span },
        ...(call ? [{ kind: 'call' as const, arguments: this.all(call.arguments), span }] : []),
      ];
    });
    return {
      kind: 'path',
      head: this.reference(node.name),
      isDatum: node.datum,
      call: node.call && this.all(node.call.arguments),
      selectors,
      span: spanOf(node),
    };
  }

  prototype(node: ast.Prototype): PrototypeExpression {
    return {
      kind: 'prototype',
      head: this.reference(node.name),
      arguments: this.all(node.arguments),
      span: spanOf(node),
    };
  }

  /** Lengths may follow the type or the name. As in C, the first written is the outermost. */
  type(node: ast.Type | ast.StructuredType, lengthsAfterName: readonly ast.Length[] = []): TypeExpression {
    const lengths = [...lengthsAfterName, ...((node as ast.Type).lengths ?? [])];
    return lengths.reduceRight<TypeExpression>(
      (element, length) => ({ kind: 'array', element, length: this.expression(length.value), span: spanOf(length) }),
      this.elementType(node),
    );
  }

  private elementType(node: ast.Type | ast.StructuredType): TypeExpression {
    const span = spanOf(node);
    if (ast.isRangeType(node))
      return { kind: 'range', low: this.expression(node.low), high: this.expression(node.high), span };
    if (ast.isEnumType(node)) return { kind: 'enum', literals: node.literals.map(literal => literal.text), span };
    if (!ast.isRecordType(node))
      return { kind: 'named', reference: this.reference((node as ast.NamedType).name), span };
    const fields = node.fields.map(field => ({
      name: field.name.text,
      nameSpan: spanOf(field.name),
      type: this.type(field.type, field.lengths),
    }));
    return { kind: node.tagged ? 'union' : 'struct', fields, span };
  }

  private all(nodes: readonly ast.Argument[]): Expression[] {
    return nodes.map(node => this.expression(node));
  }

  private chain(operands: readonly ast.Expression[], operators: readonly string[], level: number): Expression {
    const [first] = operands;
    if (operands.length === 1) return this.expression(first);
    // A temporal prefix reaches over a whole comparison: `G x <= 2`.
    if (level === COMPARISON_LEVEL && ast.isPrefixed(first) && startsTemporally(first))
      return prefixed(first, this.chain(operands.with(0, first.operand), operators, level));
    const cuts = operators.flatMap((operator, at) => (LOOSEST_FIRST[level].includes(operator) ? [at] : []));
    if (cuts.length === 0) return this.chain(operands, operators, level + 1);
    const parts = [...cuts, operators.length].map((cut, index) => {
      const start = index === 0 ? 0 : cuts[index - 1] + 1;
      return this.chain(operands.slice(start, cut + 1), operators.slice(start, cut), level + 1);
    });
    const span = { ...spanOf(operands[0]), end: spanOf(operands.at(-1)!).end };
    const own = cuts.map(cut => operators[cut]);
    if (level !== COMPARISON_LEVEL - 1) return { kind: 'chain', operators: own as Operator[], operands: parts, span };
    return parts.reduceRight((right, left, at) => ({
      kind: 'temporal',
      operator: own[at],
      operands: [left, right],
      span,
    }));
  }

  reference(name: ast.Name): Reference {
    const symbol = this.names.symbolOf(name);
    const reference = (binding: Reference['binding'], id: string = name.text): Reference => ({
      ...lowerName(name),
      binding,
      id,
    });
    if (!symbol?.node) return reference('predefined');
    if (symbol.kind === 'literal' || symbol.kind === 'field') return reference('literal');
    if (!ast.isFile(symbol.node.$container)) return reference('local');
    const id = idOf(symbol, this.names);
    this.uses.add(id);
    return reference('global', id);
  }
}

function startsTemporally({ operator, operand }: ast.Prefixed): boolean {
  return !['!', '-'].includes(operator) || (ast.isPrefixed(operand) && startsTemporally(operand));
}

function prefixed(node: ast.Prefixed, operand: Expression): Expression {
  const { operator } = node;
  const span = { ...spanOf(node), end: Math.max(spanOf(node).end, operand.span.end) };
  return operator === '!' || operator === '-'
    ? { kind: 'prefixed', operator, operand, span }
    : { kind: 'temporal', operator, operands: [operand], span };
}
