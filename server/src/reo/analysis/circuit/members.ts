import { closestName, counted, didYouMean } from '../../../core/wording.js';
import { fail } from '../model-error.js';
import type { Step } from '../values/selection.js';
import { constant } from '../values/terms.js';
import { integer, knownInteger, textOfValue, type Value } from '../values/value.js';
import type { Part } from './layout.js';

/** `part.A`, `part.A[i]`, `part.source[i]` or `part.sources`. */
export function memberOf(
  { definition, prototype, name: partName }: Pick<Part, 'definition' | 'prototype' | 'name'>,
  part: number,
  steps: readonly Step[],
): Value {
  const [first, second, third] = steps;
  const name = 'member' in first ? first.member : '';
  const { ends } = definition;
  const numbers = (holds: (end: (typeof ends)[number]) => boolean): number[] =>
    ends.flatMap((end, at) => (holds(end) ? [at] : []));
  const named = numbers(end => end.name === name || end.name.startsWith(`${name}[`));
  if (named.length === 0 && (name === 'sources' || name === 'sinks') && !second)
    return integer(constant(numbers(end => `${end.direction}s` === name).length));
  const isSide = name === 'source' || name === 'sink';
  if (named.length === 0 && !isSide) {
    const known = [...ends.map(end => end.name.replace(/\[.*/, '')), 'source', 'sink', 'sources', 'sinks'];
    fail(
      'name/unknown',
      first.span,
      `${textOfValue(prototype)} has no port '${name}'.${didYouMean(closestName(name, known))}`,
    );
  }
  if (third || (second && 'member' in second))
    fail('type/mismatch', (third ?? second).span, 'Nothing can be selected from a channel end.');
  const options = named.length > 0 ? named : numbers(end => end.direction === name);
  const index = second ? knownInteger(second.index, second.span) : 0;
  if (options[index] === undefined) {
    fail(
      'value/out-of-range',
      (second ?? first).span,
      `${partName}.${name}[${index}] does not exist: ${textOfValue(prototype)} has ${counted(options.length, `'${name}' end`)}.`,
    );
  }
  return { kind: 'end', part, end: options[index] };
}
