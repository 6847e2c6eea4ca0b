import { commentAbove, commentBeside, isInComment } from '../../../syntax/comments.js';
import type { Span } from '../../../core/text.js';
import type { LexedFile } from '../../../syntax/tokens.js';

const respelled = new WeakMap<LexedFile, LexedFile>();

export function isCommentedOut(file: LexedFile, offset: number): boolean {
  return isInComment(withSlashes(file), offset);
}

/** Without the HTML that the usual pattern library is documented in. */
export function documentationAt(file: LexedFile, { start, end }: Span): string | undefined {
  const words = commentBeside(withSlashes(file), end) ?? commentAbove(withSlashes(file), start);
  return words
    ?.replace(/<\/?(p|b|i|br|code|pre)\s*\/?>/gi, '')
    .replace(/\s*[\r\n]\s*/g, '\n')
    .trim();
}

/** The shared code knows line comments by `//` alone. */
function withSlashes(file: LexedFile): LexedFile {
  if (!respelled.has(file)) {
    const comments = file.comments.map(comment => ({
      ...comment,
      image: comment.image.replace(/^-+/, dashes => '/'.repeat(dashes.length)),
    }));
    respelled.set(file, { ...file, comments });
  }
  return respelled.get(file)!;
}
