import { unique } from '../../core/collections.js';
import type { Diagnostic } from '../../core/diagnostic.js';
import { enclosesAny } from '../../core/text.js';
import { descendantsOf, spanOf } from '../../syntax/trees.js';
import type { Circuit, Declaration, Expression, Module, Statement, Transition } from '../model.js';
import * as ast from './generated/ast.js';
import type { Sources } from './includes.js';
import { ExpressionLowering, idOf, lowerName } from './lower-expressions.js';
import type { Names } from './names.js';
import { fileOf } from './parse.js';
import { isNodeInPortList } from './scopes.js';
import { namedDeclarations, portsOf, type NamedDeclaration } from './symbols.js';

type Own<T> = T extends unknown ? Omit<T, 'id' | 'name' | 'span' | 'isLibrary' | 'isBroken' | 'uses'> : never;

/** The sources must have no syntax errors. Other errors mark the declarations that they are in. */
export function lowerDeclarations(
  sources: Sources,
  names: Names,
  errors: readonly Diagnostic[],
): Map<string, Declaration> {
  const errorSpans = errors.flatMap(error => [error.span, ...(error.related ?? []).map(related => related.span)]);
  const holdsError = enclosesAny(errorSpans);
  return new Map(
    sources.files
      .flatMap(file => namedDeclarations(file.root))
      .map(node => {
        const lower = new ExpressionLowering(names);
        const own = lowerDeclaration(node, lower);
        const id = idOf(names.symbolOf(node.name)!, names);
        const span = spanOf(node);
        return [
          id,
          {
            ...own,
            id,
            name: lowerName(node.name),
            span,
            isLibrary: sources.isLibrary(span.uri),
            isBroken: holdsError(span),
            uses: [...lower.uses],
          },
        ];
      }),
  );
}

function lowerDeclaration(node: NamedDeclaration, lower: ExpressionLowering): Own<Declaration> {
  switch (node.$type) {
    case 'Constant':
      return { kind: 'constant', value: lower.expression(node.value) };
    case 'TypeDefinition':
      return { kind: 'type', type: lower.type(node.type) };
    case 'Alias':
      return { kind: 'alias', target: lower.prototype(node.target) };
    case 'Property': {
      const own = { circuit: node.circuit && lower.reference(node.circuit), formula: lower.expression(node.formula) };
      return node.logic === 'FAIRNESS' ? { kind: 'fairness', ...own } : { kind: 'property', logic: node.logic, ...own };
    }
    case 'Module':
      return lowerModule(node, lower);
    case 'Circuit':
      return lowerCircuit(node, lower);
    case 'FunctionDefinition': {
      const parameters = node.parameters.map(({ name, type }) => ({
        name: lowerName(name),
        type: type && lower.type(type),
      }));
      return {
        kind: 'function',
        parameters,
        result: node.result && lower.type(node.result),
        body: lower.expression(node.body),
      };
    }
  }
}

function lowerModule(node: ast.Module, lower: ExpressionLowering): Own<Module> {
  return {
    kind: 'module',
    parameters: node.parameters.map(({ name }) => lowerName(name)),
    ports: portsOf(node).map(port => ({
      name: lowerName(port.name),
      direction: port.$container.direction === 'in' ? 'source' : 'sink',
      length: lower.optional(port.length?.value),
    })),
    variables: node.members.filter(ast.isVariables).flatMap(({ type, variables }) =>
      variables.map(variable => ({
        name: lowerName(variable.name),
        type: lower.type(type, variable.lengths),
        initial: lower.optional(variable.initial),
        span: spanOf(variable),
      })),
    ),
    propositions: node.members.filter(ast.isProposition).map(({ name, parameters, condition }) => ({
      name: lowerName(name),
      parameters: parameters.map(parameter => lowerName(parameter.name)),
      condition: lower.expression(condition),
    })),
    initialConditions: node.members.filter(ast.isInitialCondition).map(({ condition }) => lower.expression(condition)),
    transitions: node.members.filter(ast.isTransition).map(transition => lowerTransition(transition, lower)),
  };
}

function lowerTransition(node: ast.Transition, lower: ExpressionLowering): Transition {
  return {
    choices: node.choices.map(({ name, low, high }) => ({
      name: lowerName(name),
      low: lower.expression(low),
      high: lower.expression(high),
    })),
    stateGuard: lower.optional(node.stateGuard),
    flowGuard: lower.optional(node.flowGuard),
    updates: node.assignments.map(update => ({
      target: lower.path(update.target),
      value: lower.expression(update.value),
      span: spanOf(update),
    })),
    span: spanOf(node),
  };
}

function lowerCircuit(node: ast.Circuit, lower: ExpressionLowering): Own<Circuit> {
  const { end } = spanOf(node);
  return {
    kind: 'circuit',
    parameters: node.parameters.map(({ name }) => lowerName(name)),
    body: node.statements.map(statement => lowerStatement(statement, lower)),
    nodeVariables: unique(
      descendantsOf(node)
        .filter(ast.isPath)
        .filter(isNodeInPortList)
        .map(path => path.name.text),
    ),
    bodyEnd: fileOf(node).tokens.findLast(token => token.startOffset < end && token.image === '}')!.startOffset,
  };
}

function lowerStatement(node: ast.Statement, lower: ExpressionLowering): Statement {
  let span = spanOf(node);
  const optional = (inner: ast.Statement | undefined): Statement | undefined => inner && lowerStatement(inner, lower);
  switch (node.$type) {
    case 'Block':
      return { kind: 'block', body: node.statements.map(inner => lowerStatement(inner, lower)), span };
    case 'Conditional': {
      const branches = node.branches.map(({ condition, body }) => ({
        condition: lower.expression(condition),
        body: lowerStatement(body, lower),
      }));
      return { kind: 'conditional', branches, otherwise: optional(node.otherwise), span };
    }
    case 'Loop': {
      const body = lowerStatement(node.body, lower);
      const header = {
        ...span,
        end: span.start + fileOf(node).text.slice(span.start, body.span.start).trimEnd().length,
      };
      return {
        kind: 'loop',
        start: optional(node.start),
        condition: lower.optional(node.condition),
        step: optional(node.step),
        body,
        header,
        span,
      };
    }
    case 'SimpleStatement': {
      const { text } = fileOf(node);
      if (text[span.end] === ';' && !(ast.isLoop(node.$container) && node.$container.start === node))
        span = { ...span, end: span.end + 1 };
      if (!node.operator) return { kind: 'evaluation', value: lower.expression(node.target ?? node.value), span };
      const target = lower.path(node.target!);
      const value: Expression = lower.optional(node.value) ?? { kind: 'integer', value: 1, span };
      if (node.operator === '=') return { kind: 'assignment', target, value, span };
      const operator = node.operator.startsWith('+') ? '+' : '-';
      return {
        kind: 'assignment',
        target,
        value: { kind: 'chain', operators: [operator], operands: [target, value], span },
        span,
      };
    }
  }
}
