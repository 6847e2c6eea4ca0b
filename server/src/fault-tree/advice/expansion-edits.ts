import { addStatementAfter } from '../../core/edits.js';
import { indentationAt, lineEnding, type Edit } from '../../core/text.js';
import type { Expansion } from '../analysis/expansion/expander.js';
import type { GateChange } from '../analysis/rewrites/changes.js';
import { Outline } from '../analysis/rewrites/outline.js';
import { spellName } from '../edits.js';
import type { FaultTree, Gate } from '../model.js';
import { changeEdits } from './change-edits.js';

/** Turns the Galileo text of `tree` into one of `expanded`. New gates go below the gate that they serve. */
export function expansionEdits(
  text: string,
  tree: FaultTree,
  expanded: FaultTree,
  expansions: readonly Expansion[],
): Edit[] {
  const { elements } = expanded;
  const newline = lineEnding(text);
  const insertions: Edit[] = [];
  const changes: GateChange[] = [];
  let next = tree.elements.length;
  for (const { gate, circuit } of expansions) {
    const { span, nameSpan, inputs: oldInputs } = tree.elements[gate] as Gate;
    const { type, inputs } = elements[gate] as Gate;
    const isSameList = inputs.join() === oldInputs.join();
    const replaced = new Map(isSameList ? [] : oldInputs.map((_, place) => [place, place === 0 ? inputs : []]));
    changes.push({ gate, type, replaced });

    const spelt = (name: string): string => spellName(text, name, nameSpan);
    const added = elements.slice(next, (next += circuit.gates.length - 1)) as Gate[];
    const statements = added.toReversed().map(own => {
      const names = own.inputs.map(input => spelt(elements[input].name));
      return `${spelt(own.name)} ${own.type.operator} ${names.join(' ')};`;
    });
    if (added.length > 0)
      insertions.push(addStatementAfter(text, span, statements.join(newline + indentationAt(text, span.start))));
  }
  // An insertion must come before a removal that starts at the same place.
  const outline = new Outline(tree, tree.tops[0]);
  return insertions.concat(changeEdits(text, outline, changes, elements.slice(tree.elements.length)));
}
