// From changes to a model to edits of its Galileo text.
import { removeSpans } from '../../core/edits.js';
import type { Edit, Span } from '../../core/text.js';
import { leftUnused, type GateChange } from '../analysis/rewrites/changes.js';
import type { Outline } from '../analysis/rewrites/outline.js';
import { changeVoteSize, spellName } from '../edits.js';
import { isStatic, type Element, type Gate } from '../model.js';

const NAME_OR_COMMENT = /"[^"]*"|\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;

/** Also removes the definitions that are left unused. `added` follow the tree's elements, and the caller defines them. */
export function changeEdits(
  text: string,
  outline: Outline,
  changes: readonly GateChange[],
  added: readonly Element[] = [],
): Edit[] {
  const { elements } = outline.tree;
  const nameOf = (element: number): string => (elements[element] ?? added[element - elements.length]).name;
  const unused = leftUnused(outline, changes, added);
  const removed = [...unused].flatMap(element => aroundComments(text, elements[element].span));
  const edits: Edit[] = [];
  for (const { gate, type, replaced } of changes) {
    if (unused.has(gate)) continue;
    const own = outline.gate(gate);
    let growth = 0;
    for (const [place, inputs] of replaced) {
      const span = own.inputSpans[place];
      const names = inputs.map(input => spellName(text, nameOf(input), span));
      if (names.length === 0) removed.push(span);
      else edits.push({ span, text: names.join(' ') });
      growth += names.length - 1;
    }
    if (type) edits.push({ span: own.typeSpan, text: spellType(text, own, type, own.inputs.length + growth) });
    else edits.push(...changeVoteSize(text, own.typeSpan, growth));
  }
  return edits.concat(removeSpans(text, removed));
}

export function typeName(type: Gate['type'], inputCount: number): string {
  if (isStatic(type)) return type.operator === 'vote' ? `${type.least}of${inputCount}` : type.operator;
  return type.operator === 'dependency' && type.spelling === 'pdep' ? `pdep=${type.probability}` : type.spelling;
}

function spellType(text: string, { typeSpan }: Gate, type: Gate['type'], inputCount: number): string {
  const staysShort = type.operator === 'vote' && text.startsWith('vot', typeSpan.start);
  return staysShort ? `vot${type.least}` : typeName(type, inputCount);
}

/** The parts of a definition between the comments in it. */
function aroundComments(text: string, { uri, start, end }: Span): Span[] {
  const comments = [...text.slice(start, end).matchAll(NAME_OR_COMMENT)].filter(([match]) => match[0] === '/');
  const starts = [start, ...comments.map(comment => start + comment.index + comment[0].length)];
  return starts.flatMap((from, at) => {
    const to = at < comments.length ? start + comments[at].index : end;
    const part = text.slice(from, to);
    return part.trim() === '' ? [] : { uri, start: to - part.trimStart().length, end: from + part.trimEnd().length };
  });
}
