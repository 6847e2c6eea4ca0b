import { closestName, counted, didYouMean } from '../../../core/wording.js';
import { groupBy, range } from '../../../core/collections.js';
import type { End } from '../module/component.js';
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
  const table = endsByName(ends);
  const named = table.get(name) ?? [];
  if (named.length === 0 && (name === 'sources' || name === 'sinks') && !second)
    return integer(constant(table.get(`(${name.slice(0, -1)})`)?.length ?? 0));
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
  const options = named.length > 0 ? named : (table.get(`(${name})`) ?? []);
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

const tables = new WeakMap<readonly End[], Map<string, number[]>>();

/** The ends of each port or array of ports, and of each side under `(source)` and `(sink)`. */
function endsByName(ends: readonly End[]): Map<string, number[]> {
  if (!tables.has(ends)) {
    const all = range(ends.length);
    tables.set(
      ends,
      new Map([
        ...groupBy(all, at => ends[at].name.replace(/\[.*/, '')),
        ...groupBy(all, at => `(${ends[at].direction})`),
      ]),
    );
  }
  return tables.get(ends)!;
}
