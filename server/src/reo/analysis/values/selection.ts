// Reading and writing the parts of arrays, structs and unions.
import { range } from '../../../core/collections.js';
import type { Span } from '../../../core/text.js';
import { closestName, didYouMean } from '../../../core/wording.js';
import { fail } from '../model-error.js';
import { commonType, fit, type Fitted } from './conversion.js';
import {
  and,
  atMost,
  constant,
  equal,
  FALSE,
  ifElse,
  isConstant,
  plus,
  select,
  TRUE,
  within,
  type Term,
} from './terms.js';
import {
  firstValueOfMember,
  numberOf,
  scalarsOf,
  scalarsOfNumber,
  splitScalars,
  valueCount,
  type Field,
} from './types.js';
import { mismatch, type Datum, type Value } from './value.js';

/** A selector whose index has been evaluated. */
export type Step = { readonly span: Span } & ({ readonly index: Datum } | { readonly member: string });

export function read(value: Value, step: Step): Value {
  if ('member' in step) return readMember(value, step.member, step.span);
  const [index] = step.index.scalars;
  if (value.kind === 'port' && value.isArray) {
    checkIndex(index, value.options.length, step.span);
    const options = value.options.map(({ port }, at) => ({
      port,
      when: and([step.index.isDefined, equal(index, constant(at))]),
    }));
    return { kind: 'port', options: isConstant(index) ? [options[index.value]] : options, isArray: false };
  }
  if (value.kind === 'list') {
    checkIndex(index, value.items.length, step.span);
    if (isConstant(index) && step.index.isDefined === TRUE) return value.items[index.value];
    return read(
      fit(value, { kind: 'array', element: commonType(value.items, step.span), length: value.items.length }, step.span),
      step,
    );
  }
  if (value.kind !== 'datum' || value.type.kind !== 'array')
    return mismatch('an array before this index', value, step.span);
  const elements = splitScalars(value.type, value.scalars);
  const isThere = checkIndex(index, elements.length, step.span);
  const scalars = elements[0].map((_, at) =>
    select(
      index,
      elements.map(element => element[at]),
    ),
  );
  return {
    kind: 'datum',
    type: value.type.element,
    scalars,
    isDefined: and([value.isDefined, step.index.isDefined, isThere]),
  };
}

/** The option with this index. It is undefined if there is none, whatever the others are. */
export function readAmong(options: ReadonlyMap<number, Value>, index: Datum, span: Span): Datum {
  const type = commonType([...options.values()], span);
  const keys = [...options.keys()].sort((a, b) => a - b);
  const [low, high] = [keys[0], keys.at(-1)!];
  const items = range(high - low + 1).map(offset => {
    const own = options.get(low + offset);
    return own ? fit(own, type, span) : { ...fit(options.get(low)!, type, span), isDefined: FALSE };
  });
  const offset = plus([index.scalars[0], constant(-low)]);
  const selected = (termOf: (item: Datum) => Term): Term => select(offset, items.map(termOf));
  return {
    kind: 'datum',
    type,
    scalars: items[0].scalars.map((_, at) => selected(item => item.scalars[at])),
    isDefined: and([index.isDefined, within(index.scalars[0], low, high), selected(item => item.isDefined)]),
  };
}

function checkIndex(index: Term, length: number, span: Span): Term {
  const isThere = within(index, 0, length - 1);
  if (length === 0 || isThere === FALSE)
    fail(
      'value/out-of-range',
      span,
      `The index${isConstant(index) ? ` ${index.value}` : ''} is outside an array of ${length}.`,
    );
  return isThere;
}

function readMember(value: Value, name: string, span: Span): Datum {
  if (value.kind !== 'datum' || (value.type.kind !== 'struct' && value.type.kind !== 'union'))
    return mismatch(`a struct or a union before '.${name}'`, value, span);
  const { fields } = value.type;
  const [number] = value.scalars;
  if (value.type.kind === 'union' && name === 'tag') {
    const tag = plus(fields.slice(1).map((_, at) => atMost(constant(firstValueOfMember(fields, at + 1)), number)));
    return {
      ...value,
      type: { kind: 'enum', literals: fields.map(field => field.name), tagsOf: fields },
      scalars: [tag],
    };
  }
  const at = fieldIndex(fields, name, span);
  const { type } = fields[at];
  if (value.type.kind === 'struct') return { ...value, type, scalars: splitScalars(value.type, value.scalars)[at] };
  const first = firstValueOfMember(fields, at);
  const isDefined = and([value.isDefined, within(number, first, first + valueCount(type) - 1)]);
  return { kind: 'datum', type, scalars: scalarsOfNumber(type, plus([number, constant(-first)])), isDefined };
}

function fieldIndex(fields: readonly Field[], name: string, span: Span): number {
  const at = fields.findIndex(field => field.name === name);
  const names = fields.map(field => field.name);
  return at >= 0
    ? at
    : fail(
        'name/unknown',
        span,
        `There is no field '${name}', only ${names.join(', ')}.${didYouMean(closestName(name, names))}`,
      );
}

/** The whole value once one part of it is replaced. Writing to a union's member makes that the member it holds. */
export function write(whole: Datum, steps: readonly Step[], value: Value, span: Span): Fitted {
  const [step, ...rest] = steps;
  const { type } = whole;
  if (!step) return fit(value, type, span);
  if ('member' in step && type.kind === 'union' && step.member === 'tag')
    fail('type/mismatch', step.span, 'A tag cannot be assigned. Assign a member, which sets the tag.');
  const old = read(whole, step) as Datum;
  const isUnion = type.kind === 'union';
  const start = isUnion
    ? scalarsOf(old.type).map(({ low }, at) => ifElse(old.isDefined, old.scalars[at], constant(low)))
    : old.scalars;
  const part = write({ ...old, scalars: start, isDefined: TRUE }, rest, value, span);
  if ('index' in step) {
    const scalars = whole.scalars.map((scalar, at) =>
      ifElse(
        equal(step.index.scalars[0], constant(Math.floor(at / start.length))),
        part.scalars[at % start.length],
        scalar,
      ),
    );
    const isThere = within(step.index.scalars[0], 0, whole.scalars.length / start.length - 1);
    return {
      ...part,
      type,
      scalars,
      isDefined: and([part.isDefined, step.index.isDefined]),
      isInRange: and([part.isInRange, isThere]),
    };
  }
  const record = type as typeof type & { fields: readonly Field[] };
  const at = fieldIndex(record.fields, step.member, step.span);
  if (record.kind === 'struct')
    return {
      ...part,
      type,
      scalars: splitScalars(record, whole.scalars)
        .with(at, [...part.scalars])
        .flat(),
    };
  return {
    ...part,
    type,
    scalars: [plus([constant(firstValueOfMember(record.fields, at)), numberOf(old.type, part.scalars)])],
  };
}

/** Where two paths into one value reach the same part, or two members of one union. */
export function overlap(whole: Datum, a: readonly Step[], b: readonly Step[]): Term {
  if (a.length === 0 || b.length === 0) return TRUE;
  const [first, second] = [a[0], b[0]];
  const deeper = (): Term => overlap(read(whole, first) as Datum, a.slice(1), b.slice(1));
  if ('index' in first && 'index' in second) {
    const isSame = equal(first.index.scalars[0], second.index.scalars[0]);
    return isSame === FALSE ? FALSE : and([isSame, deeper()]);
  }
  if ('member' in first && 'member' in second && first.member === second.member) return deeper();
  return whole.type.kind === 'union' ? TRUE : FALSE;
}
