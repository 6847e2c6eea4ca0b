// Reads a declaration as a statement about some copies, and writes it about others.
import { unique } from '../../core/collections.js';
import { editText, type Edit } from '../../core/text.js';
import { listed } from '../../core/wording.js';
import { declarationsOf } from '../analysis/diagnosis/minimise.js';
import type { Constraint, Specification } from '../model.js';
import { mentionReader, tokensOf, type Copies, type Mention, type Token } from './copies.js';

export interface Line {
  readonly constraint: Constraint;
  readonly label?: Token;
  /** Without the label. */
  readonly tokens: readonly Token[];
  readonly mentions: readonly (Mention | undefined)[];
  /** In the order in which they are first named. */
  readonly tags: readonly string[];
  /** The same for lines that differ only in which copies they name. */
  readonly form: string;
}

/** `names` are all the words of the text. */
export function linesOf(
  specification: Specification,
  copies: Copies,
  text: string,
  names: ReadonlySet<string>,
): Line[] {
  const { constraints } = specification;
  const mentionAt = mentionReader(specification, copies, names);
  return declarationsOf(specification).map(([first]): Line => {
    const all = tokensOf(text, constraints[first].span);
    const label = [':', '{'].includes(all[2]?.text) ? all[1] : undefined;
    const tokens = label ? all.toSpliced(1, all[2].text === ':' ? 2 : 1) : all;
    const mentions = tokens.map((_, at) => mentionAt(tokens, at));
    const tags = unique(mentions.flatMap(mention => mention?.tag ?? []));
    const line = { constraint: constraints[first], label, tokens, mentions, tags };
    const placeholders = tags.map((_, at) => `#${at}`);
    return { ...line, form: wordsFor(line, placeholders).join(' ') };
  });
}

export function wordsFor(line: Pick<Line, 'tokens' | 'mentions' | 'tags'>, tags: readonly string[]): string[] {
  return line.mentions.map((mention, at) =>
    mention ? mention.before + tags[line.tags.indexOf(mention.tag)] + mention.after : line.tokens[at].text,
  );
}

/** The line's text, about other copies. */
export function written(text: string, line: Line, tags: readonly string[], label?: string): string {
  const { span } = line.constraint;
  const words = wordsFor(line, tags);
  const edits: Edit[] = line.tokens.map((token, at) => ({ span: token.span, text: words[at] }));
  const [keyword, next] = line.tokens;
  const isParametric = next.text === '{';
  const head = isParametric ? ` ${label ?? line.label!.text}` : label === undefined ? ' ' : ` ${label}: `;
  edits.push({ span: { ...span, start: keyword.span.end, end: next.span.start }, text: head });
  const shifted = edits.map(own => ({
    ...own,
    span: { ...span, start: own.span.start - span.start, end: own.span.end - span.start },
  }));
  return editText(
    text.slice(span.start, span.end),
    shifted.toSorted((a, b) => a.span.end - b.span.end),
  );
}

export function subjectOf(line: Line, tags: readonly string[]): string {
  const words = wordsFor(line, tags);
  const subjects = line.tags.map(tag => {
    const at = line.mentions.findIndex(mention => mention?.tag === tag);
    if (!/^\d+$/.test(words[at])) return words[at];
    return words[at - 1] === '[' && words[at - 2] !== ']' ? words.slice(at - 2, at + 2).join('') : `copy ${words[at]}`;
  });
  return listed(subjects);
}
