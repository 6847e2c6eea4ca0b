// The first line of a reduced model says what it was reduced from, so that the two can be compared later.
import type { Origin } from '../core/advice.js';
import { relativePath, resolvePath } from '../syntax/includes.js';

export function headingOf({ uri, main, definitions }: Origin, outputUri: string): string {
  const values = [...definitions].map(([name, value]) => ` -D ${name}=${value}`).join('');
  return `// Reduction of ${main} in ${JSON.stringify(relativePath(uri, outputUri))}${values}. Written by Symlens.`;
}

export function originOf(uri: string, text: string): Origin | undefined {
  const [, main, quoted, values] =
    /^\uFEFF?\/\/ Reduction of (.+?) in ("(?:[^"\\\p{Cc}]|\\["\\])*")((?: -D \S+=\S+)*)\. Written by Symlens\./u.exec(
      text,
    ) ?? [];
  if (main === undefined) return undefined;
  const definitions = values
    .split(' -D ')
    .slice(1)
    .map(pair => pair.split('=') as [string, string]);
  return { uri: resolvePath(JSON.parse(quoted) as string, uri), main, definitions };
}
