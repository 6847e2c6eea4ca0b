/** Graphviz shows these lines as they are. Empty ones are left out. */
export function dotLabel(...lines: readonly string[]): string {
  const escaped = lines.filter(line => line !== '').map(line => line.replace(/["\\]/g, '\\$&').replace(/&/g, '&amp;'));
  return `"${escaped.join('\\n').replace(/\p{Cc}/gu, ' ')}"`;
}
