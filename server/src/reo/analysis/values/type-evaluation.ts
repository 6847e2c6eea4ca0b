import type { Span } from '../../../core/text.js';
import { formatCount } from '../../../core/wording.js';
import type { Expression, Reference, TypeExpression } from '../../model.js';
import { LIMITS } from '../limits.js';
import { fail } from '../model-error.js';
import { scalarCount, valueCount, type Type } from './types.js';
import { mismatch, type Value } from './value.js';

interface Surroundings {
  number(expression: Expression): number;
  named(reference: Reference): Value;
}

export function evaluateType(expression: TypeExpression, surroundings: Surroundings): Type {
  const type = uncheckedType(expression, surroundings);
  const exceeds = (what: string, limit: number): never =>
    fail('limit/exceeded', expression.span, `This type has more than the limit of ${formatCount(limit)} ${what}.`);
  if (scalarCount(type) > LIMITS.scalarsInModule) exceeds('elements', LIMITS.scalarsInModule);
  if (type.kind === 'union' && valueCount(type) > LIMITS.numberedValues) exceeds('values', LIMITS.numberedValues);
  return type;
}

export function requireBounded(type: Type, span: Span): Type {
  return type.kind === 'int' && !Number.isFinite(type.low)
    ? fail('type/mismatch', span, "Here 'int' needs bounds: int(low, high).")
    : type;
}

function uncheckedType(expression: TypeExpression, surroundings: Surroundings): Type {
  const { span } = expression;
  const part = (inner: TypeExpression): Type => requireBounded(evaluateType(inner, surroundings), inner.span);
  switch (expression.kind) {
    case 'named': {
      const value = surroundings.named(expression.reference);
      return value.kind === 'type' ? value.type : mismatch('a type', value, span);
    }
    case 'enum':
      return { kind: 'enum', literals: expression.literals };
    case 'range': {
      const [low, high] = [surroundings.number(expression.low), surroundings.number(expression.high)];
      if (low > high)
        fail('value/out-of-range', span, `int(${low},${high}) has no values. The lower bound comes first.`);
      if (Math.max(-low, high) > LIMITS.integer)
        fail('limit/exceeded', span, `The bounds of an integer must lie within ±${LIMITS.integer}.`);
      return { kind: 'int', low, high };
    }
    case 'array': {
      const length = surroundings.number(expression.length);
      if (length < 1) fail('value/out-of-range', span, `An array needs at least one element, not ${length}.`);
      return { kind: 'array', element: part(expression.element), length };
    }
    default: {
      const fields = expression.fields.map(({ name, type }) => ({
        name,
        type: part(type),
        typeName: type.kind === 'named' ? type.reference.text : undefined,
      }));
      return { kind: expression.kind, fields };
    }
  }
}
