import type { Budget } from '../../../core/budget.js';
import type { Span } from '../../../core/text.js';
import { formatCount } from '../../../core/wording.js';
import type {
  Chain,
  Creation,
  Expression,
  Path,
  PrototypeExpression,
  Quantified,
  Reference,
  Selector,
  Temporal,
  TypeExpression,
} from '../../model.js';
import { argumentCountProblem } from '../../port-lists.js';
import { LIMITS } from '../limits.js';
import { fail } from '../model-error.js';
import { choose, compare, fit, restrict } from './conversion.js';
import { arithmetic, comparisons, onKnownIntegers, type Operand } from './operators.js';
import { read, type Step } from './selection.js';
import {
  and,
  constant,
  equal,
  FALSE,
  isConstant,
  isFalse,
  isTrue,
  least,
  negate,
  not,
  or,
  TRUE,
  type Term,
} from './terms.js';
import { evaluateType, requireBounded } from './type-evaluation.js';
import { BOOL, INTEGER, scalarsOf, type Type } from './types.js';
import {
  allDefined,
  asInteger,
  integer,
  isKnownInteger,
  knownInteger,
  literal,
  mismatch,
  requireKnown,
  type Datum,
  type Prototype,
  type Value,
} from './value.js';

export interface Context {
  readonly budget: Budget;
  dataType(): Type;
  global(reference: Reference): Value;
  step(span: Span): void;
  nested<T>(span: Span, compute: () => T): T;
}

/** Evaluates and type-checks what modules and scripts have in common. Each of the two adds its own names. */
export class Evaluator {
  constructor(
    protected readonly context: Context,
    protected readonly locals: Map<string, Value>,
  ) {}

  value(expression: Expression): Value {
    const { span } = expression;
    this.context.step(span);
    const value = this.uncheckedValue(expression);
    if (value.kind !== 'datum') return value;
    let size = value.isDefined.size;
    for (const scalar of value.scalars) {
      size += scalar.size;
      if (scalar.magnitude > Number.MAX_SAFE_INTEGER)
        fail('limit/exceeded', span, 'This can pass 2^53, the limit of exact arithmetic.');
    }
    if (size > LIMITS.termSize)
      fail(
        'limit/exceeded',
        span,
        `With its calls written out, this has more than ${formatCount(LIMITS.termSize)} operations.`,
      );
    return value;
  }

  condition(expression: Expression): Term {
    return this.asCondition(this.value(expression), expression.span);
  }

  number(expression: Expression): number {
    return knownInteger(this.value(expression), expression.span);
  }

  type(expression: TypeExpression): Type {
    return evaluateType(expression, { number: inner => this.number(inner), named: reference => this.named(reference) });
  }

  boundedType(expression: TypeExpression): Type {
    return requireBounded(this.type(expression), expression.span);
  }

  prototype({ head, arguments: given, span }: PrototypeExpression): Prototype {
    const value = this.named(head);
    if (value.kind !== 'prototype') return mismatch('a module or a circuit', value, head.span);
    if (given.length === 0) return value;
    if (value.arguments.length > 0) fail('circuit/arguments', span, `${head.text} has its arguments already.`);
    return { ...value, arguments: given.map(argument => this.argument(argument)) };
  }

  steps(selectors: readonly Selector[]): Step[] {
    return selectors.map(selector => {
      const { span } = selector;
      if (selector.kind === 'member') return { member: selector.name, span };
      if (selector.kind === 'index') return { index: asInteger(this.value(selector.index), selector.index.span), span };
      return fail(
        'type/mismatch',
        span,
        selector.kind === 'all'
          ? 'A star stands only for the index of an instance, in a property.'
          : 'This cannot be called.',
      );
    });
  }

  protected asCondition(value: Value, span: Span): Term {
    if (value.kind !== 'datum' || value.type.kind !== 'int') return mismatch('a condition', value, span);
    if (isKnownInteger(value)) return value.scalars[0].value === 0 ? FALSE : TRUE;
    return and([value.isDefined, value.scalars[0]]);
  }

  protected create({ span }: Creation): Value {
    return fail('type/mismatch', span, "Only a circuit can use 'new'.");
  }

  protected logical(expression: Temporal | Quantified): Value {
    if (expression.kind === 'temporal')
      return fail('type/mismatch', expression.span, 'Only a property can speak of time.');
    return integer(
      (expression.quantifier === 'forall' ? and : or)(this.forEachValue(expression, body => this.condition(body))),
    );
  }

  protected forEachValue<T>({ variable, low, high, body }: Quantified, evaluate: (body: Expression) => T): T[] {
    const outer = this.locals.get(variable.text);
    const results: T[] = [];
    for (let value = this.number(low), last = this.number(high); value <= last; value++) {
      this.locals.set(variable.text, integer(constant(value)));
      results.push(evaluate(body));
    }
    if (outer) this.locals.set(variable.text, outer);
    else this.locals.delete(variable.text);
    return results;
  }

  protected path(path: Path): Value {
    if (path.isDatum)
      fail('type/mismatch', path.span, `'#' reads the datum at a port, and '${path.head.text}' is not a port here.`);
    return this.steps(path.selectors).reduce(read, path.call ? this.call(path, path.call) : this.named(path.head));
  }

  protected named(reference: Reference): Value {
    const { binding, text, span } = reference;
    if (binding === 'global') return this.context.global(reference);
    if (binding === 'literal') return literal(text);
    if (binding === 'local')
      return this.locals.get(text) ?? fail('value/undefined', span, `'${text}' has no value here.`);
    if (text === 'true' || text === 'false') return integer(text === 'true' ? TRUE : FALSE);
    const type =
      text === 'Data' ? this.context.dataType() : text === 'Bool' ? BOOL : text === 'int' ? INTEGER : undefined;
    return type
      ? { kind: 'type', type, name: text }
      : fail('type/mismatch', span, `'${text}' needs arguments: ${text}(…).`);
  }

  protected call({ head, span }: Path, given: readonly Expression[]): Value {
    const operands = this.operands(given);
    if (head.binding !== 'predefined') return this.apply(this.named(head), operands, span);
    const expect = (...parameters: string[]): void => {
      const problem = argumentCountProblem(head.text, parameters, given.length, '()');
      if (problem) fail('type/mismatch', span, problem);
    };
    switch (head.text) {
      case 'min':
      case 'max': {
        if (given.length === 0) expect('a', 'b');
        const numbers = operands.map(operand => asInteger(operand.value, operand.span));
        const signed = (term: Term): Term => (head.text === 'max' ? negate(term) : term);
        return integer(signed(least(numbers.map(number => signed(number.scalars[0])))), allDefined(numbers));
      }
      case 'first': {
        expect('type');
        const [{ value }] = operands;
        if (value.kind !== 'type') return mismatch('a type', value, given[0].span);
        return {
          kind: 'datum',
          type: value.type,
          scalars: scalarsOf(requireBounded(value.type, span)).map(({ low }) => constant(low)),
          isDefined: TRUE,
        };
      }
      case 'member':
        expect('value', 'pattern');
        return integer(this.matches(operands[0], operands[1]));
      default:
        return fail('type/mismatch', head.span, `'${head.text}' is not a function.`);
    }
  }

  private argument(expression: Expression): Value {
    const check = (value: Value): void => {
      if (value.kind === 'list') value.items.forEach(check);
      if (['part', 'end', 'node', 'null'].includes(value.kind))
        mismatch('data, a type, a function or a prototype', value, expression.span);
    };
    const value = requireKnown(this.value(expression), expression.span);
    check(value);
    return value;
  }

  private uncheckedValue(expression: Expression): Value {
    switch (expression.kind) {
      case 'integer':
        return integer(constant(expression.value));
      case 'path':
        return this.path(expression);
      case 'chain':
        return this.chain(expression);
      case 'temporal':
      case 'quantified':
        return this.logical(expression);
      case 'creation':
        return this.create(expression);
      case 'prototype':
        return this.prototype(expression);
      case 'type':
        return { kind: 'type', type: this.type(expression.type) };
      case 'list':
        return { kind: 'list', items: expression.items.map(item => this.value(item)) };
      case 'prefixed': {
        if (expression.operator === '!') return integer(not(this.condition(expression.operand)));
        const { scalars, isDefined } = asInteger(this.value(expression.operand), expression.operand.span);
        return integer(negate(scalars[0]), isDefined);
      }
      case 'selection': {
        const condition = this.condition(expression.condition);
        if (isConstant(condition)) return this.value(isTrue(condition) ? expression.whenTrue : expression.whenFalse);
        return choose(condition, this.value(expression.whenTrue), this.value(expression.whenFalse), expression.span);
      }
    }
  }

  private chain({ operators, operands }: Chain): Datum {
    const [operator] = operators;
    if (operator === '<=>') return integer(operands.map(operand => this.condition(operand)).reduce(equal));
    if (operator === '&' || operator === '|' || operator === '->') {
      // Stopping at a decisive constant lets `k > 1 & a[1]` stand where the array is shorter.
      const terms: Term[] = [];
      for (const [at, operand] of operands.entries()) {
        const term = this.condition(operand);
        terms.push(operator === '->' && at < operators.length ? not(term) : term);
        if ((operator === '&' ? isFalse : isTrue)(terms[at])) break;
      }
      return integer((operator === '&' ? and : or)(terms));
    }
    const values = this.operands(operands);
    const known = values.length === 2 ? onKnownIntegers(operator, values[0].value, values[1].value) : undefined;
    if (known) return known;
    return '+-*/%'.includes(operator) ? arithmetic(operators, values) : integer(comparisons(operators, values));
  }

  private operands(expressions: readonly Expression[]): Operand[] {
    return expressions.map(expression => ({ value: this.value(expression), span: expression.span }));
  }

  private matches(subject: Operand, { value: pattern, span }: Operand): Term {
    if (pattern.kind === 'function') return this.asCondition(this.apply(pattern, [subject], span), span);
    const isOneValue =
      subject.value.kind === 'datum' &&
      ['array', 'struct'].includes(subject.value.type.kind) &&
      pattern.kind === 'list' &&
      pattern.items.some(item => item.kind === 'datum' && ['int', 'enum'].includes(item.type.kind));
    return or(
      (pattern.kind === 'list' && !isOneValue ? pattern.items : [pattern]).map(option => {
        const { areEqual, areDefined } = compare(subject.value, option, span);
        return and([areDefined, areEqual]);
      }),
    );
  }

  private apply(callee: Value, operands: readonly Operand[], span: Span): Value {
    if (callee.kind !== 'function') return mismatch('a function', callee, span);
    const { name, parameters, result, body } = callee.declaration;
    const problem = argumentCountProblem(
      name.text,
      parameters.map(parameter => parameter.name.text),
      operands.length,
      '()',
    );
    if (problem) fail('type/mismatch', span, problem);
    const locals = new Map<string, Value>();
    const inner = new Evaluator(this.context, locals);
    const typed = ({ value, span }: Operand, type: TypeExpression | undefined): Value => {
      if (!type) return value;
      const fitted = fit(value, inner.type(type), span);
      return restrict(fitted, fitted.isInRange);
    };
    parameters.forEach((parameter, at) => locals.set(parameter.name.text, typed(operands[at], parameter.type)));
    return this.context.nested(span, () => typed({ value: inner.value(body), span: body.span }, result));
  }
}
