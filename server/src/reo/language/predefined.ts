// The names that the language defines. A declaration of the same name hides one.
import type { SymbolKind } from '../../core/editing.js';
import type { ReoSymbol } from './symbols.js';

type Entry = readonly [signature: string, kind: SymbolKind, documentation: string];

function table(entries: readonly Entry[]): ReadonlyMap<string, ReoSymbol> {
  return new Map(
    entries.map(([signature, kind, documentation]) => {
      const name = /^\w+/.exec(signature)![0];
      return [name, { name, kind, signature, documentation, isBuiltIn: true }];
    }),
  );
}

export const EVERYWHERE = table([
  ['Data', 'type', 'The type of what flows through ports: int(0,1), unless the model declares TYPE Data.'],
  ['Bool', 'type', 'The same as int(0,1).'],
  ['int', 'type', 'Any integer, in a function. A variable needs bounds: int(low, high).'],
  ['true', 'literal', 'The same as 1.'],
  ['false', 'literal', 'The same as 0.'],
  ['min(a, b)', 'function', 'The least of the numbers.'],
  ['max(a, b)', 'function', 'The greatest of the numbers.'],
  ['first(type)', 'function', 'The first value of a type.'],
  ['member(value, pattern)', 'function', 'Whether the value is in a set, equals a value, or satisfies a function.'],
]);

export const IN_MODULES = table([
  ['epsilon', 'literal', 'No port fires.'],
  ['IF(condition)', 'function', 'The condition on ports holds.'],
]);

export const IN_CIRCUITS = table([
  ['source[i]', 'port', 'The exported nodes where data enters.'],
  ['sink[i]', 'port', 'The exported nodes where data leaves.'],
  ['NODE', 'literal', 'A new replicate node: one end writes, and all ends read.'],
  ['ROUTE_NODE', 'literal', 'A new route node: one end writes, and one end reads.'],
  ['NULL', 'literal', 'Leaves an end open on purpose.'],
  ['join(a, b)', 'function', 'Puts any number of ends and nodes into one node, and gives that node.'],
]);

export const INSTANCE_MEMBERS = table([
  ['source[i]', 'port', 'The ends where data enters the instance.'],
  ['sink[i]', 'port', 'The ends where data leaves the instance.'],
  ['sources', 'field', 'How many source ends the instance has.'],
  ['sinks', 'field', 'How many sink ends the instance has.'],
]);

export const UNION_MEMBERS = table([['tag', 'field', 'Which member the union holds.']]);

export const IN_PROPERTIES = table([
  ['deadlock', 'literal', 'No step is possible.'],
  [
    'count(condition)',
    'function',
    'For how many values of its stars the condition holds, as in count(worker[*].BUSY).',
  ],
  ['source[i]', 'port', 'Data enters at this exported node in the step that leaves the present state.'],
  ['sink[i]', 'port', 'Data leaves at this exported node in the step that leaves the present state.'],
]);

/** Any other use of one of these names keeps its meaning. */
export const FAIRNESS_FUNCTIONS = table([
  [
    'enabled(x)',
    'function',
    'Some step from the present state has this instance or circuit moving, or this node firing.',
  ],
  ['moves(x)', 'function', 'This instance, circuit or node takes part in the step that leaves the present state.'],
  [
    'weak(x)',
    'function',
    'If x is enabled from some point on, it moves again and again. weak(request, response) is FG request -> GF response.',
  ],
  [
    'strong(x)',
    'function',
    'If x is enabled again and again, it moves again and again. strong(request, response) is GF request -> GF response.',
  ],
]);
