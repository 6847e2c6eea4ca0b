// The first line of an inferred tree names its table, so that the tree can be checked against it later.
import type { DataOrigin, Lens } from '../core/advice.js';
import type { CommandOptions, Source } from '../core/formalism.js';
import type { Span } from '../core/text.js';
import { relativePath, resolvePath } from '../syntax/includes.js';

const JSON_STRING = String.raw`"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"`;
const OPTION = ` --(system|count|sheet) (${JSON_STRING})`;
const HEADING = new RegExp(String.raw`^\uFEFF?// Inferred from (${JSON_STRING})\.((?:${OPTION})*)`);

/** A tree that goes to standard output is taken to lie beside its table. */
export function headingOf(
  dataUri: string,
  { outputUri = dataUri, systemColumn, countColumn, sheet }: CommandOptions,
): string {
  const path = relativePath(dataUri, outputUri);
  const flags = Object.entries({ system: systemColumn, count: countColumn, sheet }).flatMap(([name, value]) =>
    value === undefined ? [] : ` --${name} ${JSON.stringify(value)}`,
  );
  return `// Inferred from ${JSON.stringify(path)}.${flags.join('')}`;
}

function dataOriginOf(uri: string, text: string): DataOrigin {
  const [, path, options] = HEADING.exec(text) ?? [];
  if (path === undefined) return {};
  const unquoted = (quoted: string): string => JSON.parse(quoted) as string;
  const given = new Map(
    [...options.matchAll(new RegExp(OPTION, 'g'))].map(([, name, value]) => [name, unquoted(value)]),
  );
  return {
    dataUri: resolvePath(unquoted(path), uri),
    systemColumn: given.get('system'),
    countColumn: given.get('count'),
    sheet: given.get('sheet'),
  };
}

export function dataLens({ uri, text }: Source, span: Span): Lens {
  const origin = dataOriginOf(uri, text);
  const table = origin.dataUri === undefined ? 'data…' : decodeURIComponent(origin.dataUri.split('/').at(-1)!);
  return { span, title: `Check against ${table}`, checksAgainst: origin };
}
