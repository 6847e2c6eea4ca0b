import type { LexerResult } from 'langium';

type Token = LexerResult['tokens'][number];

/** The types that tokens get if the one given is a temporal operator. It is one only where a name would make no sense. */
export function temporalTags(tokens: readonly Token[], at: number): [Token, string][] {
  const [previous, token, next] = [tokens[at - 1], tokens[at], tokens[at + 1]];
  if (
    !previous ||
    !next ||
    ['.', '#', 'LTL', 'CTL', 'FAIRNESS', 'of', 'forall', 'exists'].includes(previous.tokenType.name)
  )
    return [];
  if (['ID', 'INT', ')', ']', '}'].includes(previous.tokenType.name))
    return /^[UWR]$/.test(token.image) ? [[token, 'U']] : [];
  if (!/^([AE]|[AE]?[FGX]+)$/.test(token.image)) return [];
  if (/^[\p{L}\d_(!#]/u.test(next.image)) return [[token, 'G']];
  const closing = next.image === '[' && token.image.length === 1 ? closingOfUntil(tokens, at + 1) : undefined;
  return closing
    ? [
        [token, 'G'],
        [next, '('],
        [closing, ')'],
      ]
    : [];
}

/** `E[p U q]` is told from an element of an array E by its U. */
function closingOfUntil(tokens: readonly Token[], opening: number): Token | undefined {
  let [depth, hasUntil] = [0, false];
  for (let at = opening; at < tokens.length && tokens[at].image !== ';'; at++) {
    const { image } = tokens[at];
    depth += image === '[' ? 1 : image === ']' ? -1 : 0;
    hasUntil ||= at > opening + 1 && /^[UWR]$/.test(image);
    if (depth === 0) return hasUntil ? tokens[at] : undefined;
  }
  return undefined;
}
