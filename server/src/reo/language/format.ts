// Sets the white space between tokens, and touches nothing else: comments and meaning cannot change.
import { lineEnding, type Edit } from '../../core/text.js';
import { endOf, isWord, type Token } from './lexer.js';
import type { ParsedFile } from './parse.js';
import { rolesOf, type Role } from './token-roles.js';

type Break = 'none' | 'space' | 'line' | 'paragraph';

export function format(file: ParsedFile, indentation: string): Edit[] {
  const { uri, text, tokens, comments } = file;
  const roles = rolesOf(tokens);
  const newline = lineEnding(text);
  const items = [...tokens, ...comments].sort((a, b) => a.startOffset - b.startOffset);
  const edits: Edit[] = [];
  const setGap = (start: number, end: number, gap: string): void => {
    const old = text.slice(start, end);
    // What the lexer could not read lies in a gap too, and stays.
    if (old !== gap && old.trim() === '') edits.push({ span: { uri, start, end }, text: gap });
  };
  let depth = 0;
  let code: Token | undefined;
  let isParagraphDue = false;
  items.forEach((item, at) => {
    const previous = items[at - 1] as Token | undefined;
    const role = roles.get(item);
    const codeRole = code && roles.get(code);
    const start = previous ? endOf(previous) : 0;
    const oldLines = text.slice(start, item.startOffset).split(/\r\n|\r|\n/).length - 1;
    if (role === 'block end') depth = Math.max(0, depth - 1);
    const endsItem =
      !code ||
      codeRole === 'terminator' ||
      codeRole === 'block start' ||
      codeRole === 'block end' ||
      codeRole === 'file name';
    let kind = !previous ? 'none' : breakBetween(previous, roles.get(previous), item, role, oldLines, endsItem);
    if (
      kind === 'line' &&
      (isParagraphDue || (oldLines > 1 && role !== 'block end' && roles.get(previous!) !== 'block start'))
    )
      kind = 'paragraph';
    if (kind === 'line' || kind === 'paragraph') isParagraphDue = false;
    const isContinued =
      !endsItem && role !== 'block start' && role !== 'block end' && item.image !== '}' && item.image !== ')';
    const margin = indentation.repeat(depth + (isContinued ? 1 : 0));
    setGap(
      start,
      item.startOffset,
      { none: '', space: ' ', line: newline + margin, paragraph: newline + newline + margin }[kind],
    );
    if (role === 'block start') depth++;
    if (role === 'block end' && depth === 0) isParagraphDue = true;
    if (role) code = item;
  });
  if (items.length > 0) setGap(endOf(items.at(-1)!), text.length, newline);
  return edits;
}

/** A comment has no role. Line breaks that the user made inside a statement are kept. */
function breakBetween(
  left: Token,
  leftRole: Role | undefined,
  right: Token,
  rightRole: Role | undefined,
  oldLines: number,
  endsItem: boolean,
): Break {
  if (left.image.startsWith('//')) return 'line';
  if (!leftRole || !rightRole) return oldLines > 0 || (rightRole === 'block end' && endsItem) ? 'line' : 'space';
  if (rightRole === 'terminator') return 'none';
  if (rightRole === 'block start')
    return leftRole === 'terminator' || leftRole === 'block start' || leftRole === 'block end' ? 'line' : 'space';
  if (leftRole === 'block end' && right.image === 'else') return 'space';
  if (endsItem || rightRole === 'block end' || oldLines > 0) return 'line';
  if (wouldFuse(left.image, right.image)) return 'space';
  if (leftRole === 'prefix' || leftRole === 'opening' || leftRole === 'tight') return 'none';
  if (rightRole === 'closing' || rightRole === 'suffix' || rightRole === 'tight') return 'none';
  if (leftRole === 'spaced' && right.image === '[') return 'none';
  const isApplied =
    rightRole === 'opening' &&
    right.image !== '-[' &&
    (right.image === '{' ? left.image === 'enum' : leftRole === 'word' || leftRole === 'closing');
  return isApplied ? 'none' : 'space';
}

function wouldFuse(left: string, right: string): boolean {
  if (isWord(left) || /\d$/.test(left)) return /^[\p{L}\d_]/u.test(right);
  return /^(-\[|->|[-+<>=!:]=|=>|\.\.|&&|\|\||\/\/|\/\*)$/.test(left.at(-1)! + right[0]);
}
