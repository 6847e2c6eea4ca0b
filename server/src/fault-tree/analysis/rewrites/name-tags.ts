// Copies are mostly named alike but for a tag, as `PumpA` and `PumpB`, or `left_fan` and `right_fan`.
import { groupBy } from '../../../core/collections.js';

/** What the first name has where the second has the other. */
export type Tags = readonly [string, string];

const wordsOf = (name: string): string[] => name.match(/\p{Lu}\p{Ll}*|\p{Ll}+|./gsu) ?? [];

/** What is left of `Pump_2`, `PumpB` or `P2a` without the mark that tells copies apart. */
export const stemOf = ({ name }: { readonly name: string }): string =>
  name.replace(/\d+/g, '').replace(/(?<=[a-z_ .-])[A-Z]$|(?<=[_ .-])[a-z]$/, '');

export function tagsBetween(first: string, second: string): Tags {
  const [a, b] = [wordsOf(first), wordsOf(second)];
  const shorter = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < shorter && a[start] === b[start]) start++;
  while (start + end < shorter && a.at(-1 - end) === b.at(-1 - end)) end++;
  return [a.slice(start, a.length - end).join(''), b.slice(start, b.length - end).join('')];
}

export const reversed = ([own, other]: Tags): Tags => [other, own];

/** The names that the other copy might have. */
export function mirrorNames(name: string, [own, other]: Tags): string[] {
  const names: string[] = [];
  for (let at = name.length - own.length; at >= 0; at--) {
    if (!name.startsWith(own, at)) continue;
    const mirror = name.slice(0, at) + other + name.slice(at + own.length);
    const [first, second] = tagsBetween(name, mirror);
    if (first === own && second === other) names.push(mirror);
  }
  return names;
}

/**
 * Serial numbers, as in `g12` and `e13`, agree in a digit by chance. So names count as evidence only if they speak of
 * several kinds of thing once the tag and all digits are gone.
 */
export function areTelling(names: readonly string[], [tag]: Tags): boolean {
  const kinds = new Set(names.map(name => name.replace(tag, '').replace(/\d/g, '')));
  return kinds.size >= (/^\d*$/.test(tag) ? 3 : 2);
}

export function commonestTags(first: readonly string[], second: readonly string[]): Tags {
  const all = first.flatMap(a => second.flatMap(b => (a === b ? [] : [tagsBetween(a, b)])));
  const groups = [...groupBy(all, tags => tags.join('\n')).values()];
  return groups.reduce((best, group) => (group.length > best.length ? group : best), groups[0])[0];
}
