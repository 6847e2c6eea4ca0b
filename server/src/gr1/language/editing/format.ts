// One statement a line. Lines are never joined, and those that the user broke are indented by their brackets.
import type { Edit } from '../../../core/text.js';
import { layOut, type Break } from '../../../syntax/layout.js';
import type { LexedFile } from '../../../syntax/tokens.js';
import { FILE_START, LIST_KEYWORDS, type Place } from './places.js';
import { isJoinedToPrevious } from './spacing.js';

export function format(file: LexedFile, places: readonly Place[], indentation: string): Edit[] {
  const { tokens } = file;
  /** For each token so far, the indentation of its line. */
  const levels: number[] = [];
  let level = 0;

  /** A comment is indented as the next token is, but stays inside a bracket that this closes. */
  const levelBefore = (at: number, isComment: boolean): number => {
    const before = places[at - 1] ?? FILE_START;
    const place = places.at(at) ?? { ...before, statement: at, declaration: undefined, closed: undefined };
    if (place.declaration === at) return 0;
    if (place.closed) return levels[place.closed.at] + Number(isComment);
    if (before.bracket && (before.endsStatement || !before.bracket.isBlock)) return levels[before.bracket.at] + 1;
    if (place.statement === at) return Number(LIST_KEYWORDS.includes(tokens[place.declaration ?? -1]?.image));
    return levels[place.statement] + Number(isComment || !place.bracket?.isBlock || place.bracket.at !== at);
  };

  return layOut(file, (item, previous, oldLines) => {
    const at = levels.length;
    const isComment = item !== tokens[at];
    let kind: Break = !previous ? 'none' : oldLines > 1 ? 'paragraph' : oldLines > 0 ? 'line' : 'space';
    if (kind === 'space' && !isComment && previous === tokens[at - 1]) {
      const { declaration, closed } = places[at];
      if ((places[at - 1].endsStatement && item.image !== ';') || declaration === at || closed?.isBlock) kind = 'line';
      else if (isJoinedToPrevious(tokens, places, at)) kind = 'none';
    }
    if (kind === 'line' || kind === 'paragraph') level = levelBefore(at, isComment);
    if (!isComment) levels.push(level);
    return { kind, margin: indentation.repeat(level) };
  });
}
