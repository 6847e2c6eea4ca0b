import type { Encoding } from '../analysis/cnf/tseitin.js';
import type { FaultTree } from '../model.js';

export function writeDimacs({ elements }: FaultTree, top: number, encoding: Encoding): string {
  const { clauses, variables } = encoding;
  return [
    'c A variable is true if its event has failed. No clause asserts the top.',
    ...[...variables].map(([event, variable]) => `c event ${variable} ${quoted(elements[event].name)}`),
    `c top ${encoding.top} ${quoted(elements[top].name)}`,
    `p cnf ${clauses.variableCount} ${clauses.all.length}`,
    ...clauses.all.map(clause => `${clause.join(' ')} 0`),
    '',
  ].join('\n');
}

/** As a JSON string, without anything that some reader takes for the end of a line. */
function quoted(name: string): string {
  const escaped = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(name).replace(/[\u0085\u2028\u2029]/g, escaped);
}
