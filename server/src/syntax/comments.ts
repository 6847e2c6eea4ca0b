import type { Fold } from '../core/editing.js';
import { endOf, lastTokenBefore, type LexedFile, type Token } from './tokens.js';

const ONE_LINE_BREAK = /^[ \t]*(\r\n|\r|\n)[ \t]*$/;

export function isInComment({ comments }: LexedFile, offset: number): boolean {
  const unclosed = unclosedComment(comments);
  const holdsItsEnd = (comment: Token): boolean => comment === unclosed || comment.image.startsWith('//');
  return comments.some(
    comment => comment.startOffset < offset && offset < endOf(comment) + Number(holdsItsEnd(comment)),
  );
}

/** The lexers let such a comment run to the end, so that they search for its end only once. */
export function unclosedComment(comments: readonly Token[]): Token | undefined {
  const last = comments.at(-1);
  return last?.image.startsWith('/*') && !last.image.slice(2).endsWith('*/') ? last : undefined;
}

/** One for each run of comments that have their lines to themselves. */
export function commentFolds({ uri, text, comments }: LexedFile): Fold[] {
  const runs: { start: number; end: number }[] = [];
  for (const comment of comments.filter(own => startsLine(text, own))) {
    const run = runs.at(-1);
    if (run && ONE_LINE_BREAK.test(text.slice(run.end, comment.startOffset))) run.end = endOf(comment);
    else runs.push({ start: comment.startOffset, end: endOf(comment) });
  }
  return runs.map(run => ({ span: { uri, ...run }, isComment: true }));
}

/** The words of the comments on the lines right above the offset. */
export function commentAbove({ text, comments }: LexedFile, offset: number): string | undefined {
  const lines: string[] = [];
  let start = offset;
  for (let at = lastTokenBefore(comments, offset); at >= 0; at--) {
    const comment = comments[at];
    if (!ONE_LINE_BREAK.test(text.slice(endOf(comment), start)) || !startsLine(text, comment)) break;
    lines.push(wordsOf(comment));
    start = comment.startOffset;
  }
  return lines.reverse().join(' ') || undefined;
}

/** The words of a comment that follows the offset on its line. */
export function commentBeside({ text, comments }: LexedFile, offset: number): string | undefined {
  const comment = comments.at(lastTokenBefore(comments, offset) + 1);
  return (comment && /^[ \t]*$/.test(text.slice(offset, comment.startOffset)) && wordsOf(comment)) || undefined;
}

function wordsOf({ image }: Token): string {
  return image.replace(/^\/\/+|^\/\*+|\*+\/$|^\s*\*(?!\/)/gm, '').trim();
}

function startsLine(text: string, { startOffset }: Token): boolean {
  let at = startOffset - 1;
  while (at >= 0 && /[^\S\r\n]/.test(text[at])) at--;
  return at < 0 || text[at] === '\n' || text[at] === '\r';
}
