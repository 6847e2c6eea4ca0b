// Fitting values to types, and to each other.
import { unique } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { closestName, counted, didYouMean } from '../../../core/wording.js';
import { fail } from '../model-error.js';
import { and, atMost, constant, equal, FALSE, ifElse, select, TRUE, within, type Term } from './terms.js';
import { INTEGER, partsOf, splitScalars, typeText, type Type } from './types.js';
import { allDefined, describe, literal, mismatch, type Datum, type Value } from './value.js';

export interface Fitted extends Datum {
  readonly isInRange: Term;
}

export function fit(value: Value, type: Type, span: Span): Fitted {
  const wrongType = (): never =>
    mismatch(type.kind === 'int' ? 'a number' : `a value of type ${typeText(type)}`, value, span);
  if (type.kind === 'array' || type.kind === 'struct') {
    const parts = partsOf(type);
    const items = itemsOf(value, type) ?? wrongType();
    if (items.length !== parts.length)
      fail('type/mismatch', span, `${typeText(type)} needs ${counted(parts.length, 'value')}, not ${items.length}.`);
    const fitted = items.map((item, at) => fit(item, parts[at].type, span));
    return {
      kind: 'datum',
      type,
      scalars: fitted.flatMap(item => item.scalars),
      isDefined: allDefined(fitted),
      isInRange: and(fitted.map(item => item.isInRange)),
    };
  }
  if (value.kind !== 'datum') return wrongType();
  const [scalar] = value.scalars;
  if (type.kind === 'int' && value.type.kind === 'int')
    return { ...value, type, isInRange: within(scalar, type.low, type.high) };
  if (typeText(type) === typeText(value.type)) return { ...value, type, isInRange: TRUE };
  if (type.kind !== 'enum' || value.type.kind !== 'enum') return wrongType();
  const indices = value.type.literals.map(name => type.literals.indexOf(name));
  if (indices.every(index => index < 0)) {
    const suggestion = didYouMean(closestName(value.type.literals[0], type.literals));
    fail(
      'type/mismatch',
      span,
      `Expected one of ${type.literals.join(', ')}, but this is ${describe(value)}.${suggestion}`,
    );
  }
  const index = select(scalar, indices.map(constant));
  return { ...value, type, scalars: [index], isInRange: indices.includes(-1) ? atMost(FALSE, index) : TRUE };
}

/** One element fills a whole array. */
function itemsOf(value: Value, type: Type & { kind: 'array' | 'struct' }): readonly Value[] | undefined {
  if (value.kind === 'list') return value.items;
  if (value.kind !== 'datum') return undefined;
  const own = value.type;
  const selectors = (of: typeof type): string => (of.kind === 'array' ? '' : of.fields.map(field => field.name).join());
  if ((own.kind === 'array' || own.kind === 'struct') && own.kind === type.kind && selectors(own) === selectors(type)) {
    const parts = partsOf(own);
    return splitScalars(own, value.scalars).map((scalars, at) => ({ ...value, type: parts[at].type, scalars }));
  }
  return type.kind === 'array' ? partsOf(type).map(() => value) : undefined;
}

/** Whether two values are equal, which says nothing unless both are defined. */
export function compare(left: Value, right: Value, span: Span): { areEqual: Term; areDefined: Term } {
  const leads = left.kind === 'datum' && !(right.kind === 'datum' && literalCount(right) > literalCount(left));
  const [model, other] = leads ? [left, right] : [right, left];
  if (model.kind !== 'datum') return mismatch('a value to compare', model, span);
  const tags = model.type.kind === 'enum' ? model.type.tagsOf : undefined;
  const fitted = fit(tags && other.kind === 'type' ? tagNamed(tags, other.name, span) : other, model.type, span);
  return {
    areEqual: and(model.scalars.map((scalar, at) => equal(scalar, fitted.scalars[at]))),
    areDefined: allDefined([model, fitted]),
  };
}

function literalCount({ type }: Datum): number {
  return type.kind === 'enum' ? type.literals.length : 0;
}

function tagNamed(
  members: readonly { name: string; typeName?: string }[],
  typeName: string | undefined,
  span: Span,
): Datum {
  const matching = members.filter(member => typeName !== undefined && member.typeName === typeName);
  if (matching.length === 1) return literal(matching[0].name);
  return fail(
    'type/mismatch',
    span,
    `${counted(matching.length, 'member')} of the union have this type. Compare the tag with a member's name: ${members.map(member => member.name).join(', ')}.`,
  );
}

export function choose(condition: Term, whenTrue: Value, whenFalse: Value, span: Span): Value {
  if (whenTrue.kind === 'list' && whenFalse.kind === 'list' && whenTrue.items.length === whenFalse.items.length) {
    return {
      kind: 'list',
      items: whenTrue.items.map((item, at) => choose(condition, item, whenFalse.items[at], span)),
    };
  }
  const type = commonType([whenTrue, whenFalse], span);
  const [a, b] = [fit(whenTrue, type, span), fit(whenFalse, type, span)];
  return {
    kind: 'datum',
    type,
    scalars: a.scalars.map((scalar, at) => ifElse(condition, scalar, b.scalars[at])),
    isDefined: ifElse(condition, a.isDefined, b.isDefined),
  };
}

export function commonType(values: readonly Value[], span: Span): Type {
  const types = values.flatMap(value => (value.kind === 'datum' ? [value.type] : []));
  if (types.length === 0) {
    const rows = values.flatMap(value => (value.kind === 'list' ? [value.items] : []));
    if (rows.length === 0) return fail('type/mismatch', span, 'Expected data here.');
    return { kind: 'array', element: commonType(rows.flat(), span), length: rows[0].length };
  }
  if (types[0].kind === 'int') return INTEGER;
  return types[0].kind === 'enum'
    ? { kind: 'enum', literals: unique(types.flatMap(type => (type.kind === 'enum' ? type.literals : []))) }
    : types[0];
}

/** The value, made undefined where the condition fails. */
export function restrict(value: Value, condition: Term): Value {
  if (value.kind === 'list') return { kind: 'list', items: value.items.map(item => restrict(item, condition)) };
  return value.kind === 'datum' ? { ...value, isDefined: and([value.isDefined, condition]) } : value;
}
