// Hints on redundant trains that one slip keeps from being mirror images.
import type { Budget } from '../../core/budget.js';
import { diagnostic, type Diagnostic, type Fix } from '../../core/diagnostic.js';
import { addStatementAfter } from '../../core/edits.js';
import type { Span } from '../../core/text.js';
import { Outline } from '../analysis/rewrites/outline.js';
import { repairOf, restoresSymmetry, type Repair } from '../analysis/rewrites/repairs.js';
import { surroundingsOf, suspicions, type NearMiss } from '../analysis/rewrites/slips.js';
import { spellName } from '../edits.js';
import type { FaultTree, Gate } from '../model.js';
import { changeEdits, typeName } from './change-edits.js';
import { isNamed, mention } from './element-names.js';

export const MOST_HINTS = 50;
/** Each proof goes over the whole tree, so a large tree gets few. */
const ELEMENTS_FOR_PROOFS = 200_000;

export function nearMisses(tree: FaultTree, top: number, text: string | undefined, budget: Budget): Diagnostic[] {
  const outline = new Outline(tree, top);
  const surroundings = surroundingsOf(outline);
  let proofsLeft = Math.ceil(ELEMENTS_FOR_PROOFS / tree.elements.length);
  return suspicions(outline, surroundings, budget)
    .filter(({ trains, slip }) => [...trains, ...slip.gates].every(gate => isNamed(tree.elements[gate])))
    .slice(0, MOST_HINTS)
    .flatMap(miss => {
      const { oddSide, isClear, isNamedAlike } = miss;
      const repairs = (isClear ? [oddSide] : [oddSide, 1 - oddSide])
        .flatMap(side => repairOf(surroundings, miss, side) ?? [])
        .filter(repair => proofsLeft-- > 0 && restoresSymmetry(surroundings, top, miss, repair, budget));
      // Shape alone is too little to go on, unless the repair makes the whole tree symmetric.
      if (repairs.length === 0 && !isNamedAlike) return [];
      const fixes = text === undefined ? [] : repairs.map(repair => fixOf(outline, miss, repair, text));
      return [hintOf(outline, miss, fixes)];
    });
}

export function hintOf(outline: Outline, miss: NearMiss, fixes: Fix[]): Diagnostic {
  const { trains, slip, oddSide } = miss;
  const [oddTrain, otherTrain] = [oddSide, 1 - oddSide].map(side => mention(outline.tree.elements[trains[side]]));
  const message = `${oddTrain} mirrors ${otherTrain} but for one thing: ${differenceOf(outline, miss)}.`;
  const other = mention(outline.gate(slip.gates[1 - oddSide]));
  return diagnostic('symmetry/near-miss', spanOn(outline, miss, oddSide), message, {
    related: [{ span: spanOn(outline, miss, 1 - oddSide), message: `The same place in ${other}.` }],
    fixes,
  });
}

function spanOn(outline: Outline, { slip }: NearMiss, side: number): Span {
  const { typeSpan, nameSpan, inputs, inputSpans } = outline.gate(slip.gates[side]);
  if (slip.kind === 'type') return typeSpan;
  if (slip.kind === 'order') return { ...inputSpans[slip.places[0]], end: inputSpans[slip.places[1]].end };
  return slip.kind === 'input' && slip.side !== side ? nameSpan : inputSpans[inputs.lastIndexOf(slip.input)];
}

function differenceOf(outline: Outline, { slip, oddSide, partners }: NearMiss): string {
  const { elements } = outline.tree;
  const gates = [oddSide, 1 - oddSide].map(side => outline.gate(slip.gates[side]));
  const [odd, other] = gates.map(mention);
  if (slip.kind === 'type') {
    const [oddType, otherType] = gates.map(({ type, inputs }) => typeName(type, inputs.length));
    return `${odd} is '${oddType}', and ${other} is '${otherType}'`;
  }
  if (slip.kind === 'order') {
    const [oddOrder, otherOrder] = gates.map(gate => inputsAt(outline, gate, slip.places).join(' before '));
    return `${odd} lists ${oddOrder}, and ${other} lists ${otherOrder}`;
  }
  const input = mention(elements[slip.input]);
  if (slip.kind === 'input' && gates[0] === gates[1])
    return `${odd} lists ${input}, and not ${mention(elements[partners.get(slip.input)!])}`;
  if (slip.kind === 'borrowed')
    return `${odd} lists ${input}, as ${other} does, and not ${mention(elements[slip.own])}`;
  return slip.side === oddSide
    ? `${odd} lists ${input}, and ${other} has no such input`
    : `${odd} has no input to match ${input} in ${other}`;
}

function inputsAt({ tree }: Outline, { inputs }: Gate, places: readonly number[]): string[] {
  return places.map(place => mention(tree.elements[inputs[place]]));
}

export function fixOf(outline: Outline, { slip }: NearMiss, { change, added, newEvent }: Repair, text: string): Fix {
  const { elements } = outline.tree;
  const gate = outline.gate(change.gate);
  const edits = changeEdits(text, outline, [change], newEvent ? [newEvent] : []);
  if (slip.kind === 'type')
    return { title: `Make ${mention(gate)} '${typeName(change.type!, gate.inputs.length)}'`, edits };
  if (slip.kind === 'order')
    return { title: `Swap ${inputsAt(outline, gate, slip.places).join(' and ')} in ${mention(gate)}`, edits };
  const input = mention(elements[slip.input]);
  if (added === undefined) return { title: `Remove ${input} from ${mention(gate)}`, edits };
  const gained = mention(newEvent ?? elements[added]);
  if (slip.kind === 'borrowed') return { title: `Replace ${input} with ${gained} in ${mention(gate)}`, edits };
  if (!newEvent) return { title: `Add ${gained} to ${mention(gate)}`, edits };
  const { name, nameSpan, span, lawSpan } = newEvent;
  const definition = `${spellName(text, name, nameSpan)} ${text.slice(lawSpan.start, lawSpan.end)};`;
  return {
    title: `Define ${gained} like ${input}, and add it to ${mention(gate)}`,
    edits: [...edits, addStatementAfter(text, span, definition)],
  };
}
