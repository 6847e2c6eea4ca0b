// CARML and RSL as plain data: names resolved, precedence applied, source spans kept.
import type { Span } from '../core/text.js';

export interface Program {
  /** The file that includes all the others. */
  readonly uri: string;
  /** By id, in reading order. */
  readonly declarations: ReadonlyMap<string, Declaration>;
  /** Values that replace those of constants, by name. */
  readonly overrides: ReadonlyMap<string, Expression>;
}

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface Reference extends Name {
  readonly binding: 'local' | 'global' | 'literal' | 'predefined';
  /** Of a global declaration. It differs from the name where the user's declaration hides a library's. */
  readonly id: string;
}

export type Declaration =
  Constant | TypeDefinition | FunctionDefinition | Alias | Module | Circuit | Property | Fairness;

interface Declared {
  readonly id: string;
  readonly name: Name;
  readonly span: Span;
  readonly isLibrary: boolean;
  /** It has an error that was already reported, and must not be evaluated. */
  readonly isBroken: boolean;
  /** The ids of the declarations that it names. */
  readonly uses: readonly string[];
}

export interface Constant extends Declared {
  readonly kind: 'constant';
  readonly value: Expression;
}

export interface TypeDefinition extends Declared {
  readonly kind: 'type';
  readonly type: TypeExpression;
}

export interface FunctionDefinition extends Declared {
  readonly kind: 'function';
  readonly parameters: readonly { readonly name: Name; readonly type?: TypeExpression }[];
  readonly result?: TypeExpression;
  readonly body: Expression;
}

export interface Alias extends Declared {
  readonly kind: 'alias';
  readonly target: PrototypeExpression;
}

export interface Property extends Declared {
  readonly kind: 'property';
  readonly logic: 'LTL' | 'CTL';
  /** None for the main circuit. */
  readonly circuit?: Reference;
  readonly formula: Expression;
}

/** Says which runs count, for all properties of its circuit. */
export interface Fairness extends Declared {
  readonly kind: 'fairness';
  /** None for the main circuit. */
  readonly circuit?: Reference;
  readonly formula: Expression;
}

export interface Module extends Declared {
  readonly kind: 'module';
  readonly parameters: readonly Name[];
  readonly ports: readonly Port[];
  readonly variables: readonly Variable[];
  readonly propositions: readonly Proposition[];
  readonly initialConditions: readonly Expression[];
  readonly transitions: readonly Transition[];
}

export type Direction = 'source' | 'sink';

export interface Port {
  readonly name: Name;
  /** Data enters a component at a source end, and leaves it at a sink end. */
  readonly direction: Direction;
  readonly length?: Expression;
}

export interface Variable {
  readonly name: Name;
  readonly type: TypeExpression;
  readonly initial?: Expression;
  readonly span: Span;
}

export interface Proposition {
  readonly name: Name;
  readonly parameters: readonly Name[];
  readonly condition: Expression;
}

export interface Transition {
  readonly choices: readonly { readonly name: Name; readonly low: Expression; readonly high: Expression }[];
  readonly stateGuard?: Expression;
  readonly flowGuard?: Expression;
  readonly updates: readonly { readonly target: Path; readonly value: Expression; readonly span: Span }[];
  readonly span: Span;
}

export interface Circuit extends Declared {
  readonly kind: 'circuit';
  readonly parameters: readonly Name[];
  readonly body: readonly Statement[];
  /** The variables that port lists name. An unset element of one is a new node. */
  readonly nodeVariables: readonly string[];
  /** The offset of its closing brace. */
  readonly bodyEnd: number;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: 'block'; readonly body: readonly Statement[] }
  | {
      readonly kind: 'loop';
      readonly start?: Statement;
      readonly condition?: Expression;
      readonly step?: Statement;
      readonly body: Statement;
      readonly header: Span;
    }
  | {
      readonly kind: 'conditional';
      readonly branches: readonly { readonly condition: Expression; readonly body: Statement }[];
      readonly otherwise?: Statement;
    }
  | { readonly kind: 'assignment'; readonly target: Path; readonly value: Expression }
  | { readonly kind: 'evaluation'; readonly value: Expression }
);

export type TypeExpression = { readonly span: Span } & (
  | { readonly kind: 'named'; readonly reference: Reference }
  | { readonly kind: 'range'; readonly low: Expression; readonly high: Expression }
  | { readonly kind: 'enum'; readonly literals: readonly string[] }
  | {
      readonly kind: 'struct' | 'union';
      readonly fields: readonly { readonly name: string; readonly nameSpan: Span; readonly type: TypeExpression }[];
    }
  | { readonly kind: 'array'; readonly element: TypeExpression; readonly length: Expression }
);

export type Operator = '<=>' | '->' | '|' | '&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '+' | '-' | '*' | '/' | '%';

export type Expression =
  | Path
  | Chain
  | Creation
  | Temporal
  | Quantified
  | PrototypeExpression
  | ({ readonly span: Span } & (
      | { readonly kind: 'integer'; readonly value: number }
      | { readonly kind: 'prefixed'; readonly operator: '!' | '-'; readonly operand: Expression }
      | {
          readonly kind: 'selection';
          readonly condition: Expression;
          readonly whenTrue: Expression;
          readonly whenFalse: Expression;
        }
      | { readonly kind: 'list'; readonly items: readonly Expression[] }
      | { readonly kind: 'type'; readonly type: TypeExpression }
    ));

/** Operands joined by operators of one precedence. */
export interface Chain {
  readonly kind: 'chain';
  readonly operators: readonly Operator[];
  readonly operands: readonly Expression[];
  readonly span: Span;
}

export interface Temporal {
  readonly kind: 'temporal';
  /** `U`, `W`, `R`, or a prefix such as `G`, `AG` or `GF`. */
  readonly operator: string;
  readonly operands: readonly Expression[];
  readonly span: Span;
}

export interface Quantified {
  readonly kind: 'quantified';
  readonly quantifier: 'forall' | 'exists';
  readonly variable: Name;
  readonly low: Expression;
  readonly high: Expression;
  readonly body: Expression;
  readonly span: Span;
}

export interface Path {
  readonly kind: 'path';
  readonly head: Reference;
  /** `#A`: the datum at a port. */
  readonly isDatum: boolean;
  readonly call?: readonly Expression[];
  readonly selectors: readonly Selector[];
  readonly span: Span;
}

export type Selector = { readonly span: Span } & (
  | { readonly kind: 'index'; readonly index: Expression }
  | { readonly kind: 'member'; readonly name: string }
  | { readonly kind: 'all' }
  | { readonly kind: 'call'; readonly arguments: readonly Expression[] }
);

export interface PrototypeExpression {
  readonly kind: 'prototype';
  readonly head: Reference;
  readonly arguments: readonly Expression[];
  readonly span: Span;
}

export interface Creation {
  readonly kind: 'creation';
  readonly prototype: PrototypeExpression;
  readonly connections?: Connections;
  readonly span: Span;
}

export interface Connections {
  readonly source: readonly Expression[];
  readonly sink: readonly Expression[];
  /** Whether the list has its semicolon. */
  readonly isDivided: boolean;
  readonly span: Span;
}

export const DIRECTIONS: readonly Direction[] = ['source', 'sink'];

/** The operands and arguments of an expression, but for those of a count, whose stars are its own. */
export function childrenOf(expression: Expression): readonly Expression[] {
  if ('operands' in expression) return expression.operands;
  if (expression.kind === 'selection') return [expression.condition, expression.whenTrue, expression.whenFalse];
  if (expression.kind === 'path') {
    const indices = expression.selectors.flatMap(selector => (selector.kind === 'index' ? [selector.index] : []));
    return expression.head.text === 'count' ? [] : [...(expression.call ?? []), ...indices];
  }
  return expression.kind === 'prefixed'
    ? [expression.operand]
    : expression.kind === 'quantified'
      ? [expression.body]
      : [];
}
