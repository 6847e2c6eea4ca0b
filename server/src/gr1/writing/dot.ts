import { dotLabel } from '../../core/dot.js';

/** It has a node `start`. */
export function digraph(name: string, statements: readonly string[]): string {
  const all = ['node [shape=box, style=rounded]', 'start [shape=point]', ...statements];
  return `digraph ${dotLabel(name)} {\n${all.map(statement => `  ${statement};\n`).join('')}}\n`;
}
