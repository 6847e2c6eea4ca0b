// Constraints that are written out for each copy, where one copy's is missing, different or extra.
import { distance } from 'fastest-levenshtein';
import { groupBy, Numbering, unique } from '../../core/collections.js';
import { addStatementAfter, removeSpans } from '../../core/edits.js';
import { listed } from '../../core/wording.js';
import type { Specification } from '../model.js';
import { mentionsIn, tokensOf, type Copies } from './copies.js';
import { linesOf, subjectOf, wordsFor, written, type Line } from './copy-lines.js';
import type { Repair } from './repair.js';

const MOST_TOKENS_CHANGED = 2;

export class CopySlips {
  private readonly names: Set<string>;
  private readonly forms: Line[][];
  /** Those that no other line is like. */
  private readonly loners: Line[];

  constructor(
    private readonly specification: Specification,
    private readonly copies: Copies,
    private readonly text: string,
  ) {
    const { nameSpan } = specification;
    this.names = new Set(tokensOf(text, { ...nameSpan, start: 0, end: text.length }).map(token => token.text));
    const naming = linesOf(specification, copies, text, this.names).filter(({ tags }) => tags.length > 0);
    this.forms = [...groupBy(naming, ({ form }) => form).values()];
    this.loners = this.forms.filter(alike => alike.length === 1).flat();
  }

  missingOrDifferent(): Repair[] {
    return this.forms.flatMap(lines => {
      const peers = [...groupBy(lines, ({ tags }) => tags.join()).values()].map(([first]) => first);
      const tags = peers.length > 1 ? missingTags(peers, this.copies.tags) : undefined;
      if (!tags) return [];
      const pasted = lines.findLast(line => !peers.includes(line));
      const odd = pasted ?? this.nearestLoner(wordsFor(peers[0], tags));
      if (odd) return isOwnStart(odd, peers[0], tags) ? [] : this.rewriting(odd, peers, tags);
      const hasItsOwn = this.loners.some(
        own => own.tags.join() === tags.join() && isInitial(own) && isInitial(peers[0]) && sharesFamily(own, peers[0]),
      );
      return hasItsOwn ? [] : this.addition(peers, tags);
    });
  }

  /** An initial value of its own, or a rank among the others, is what a designer gives one copy on purpose. */
  extra(): Repair[] {
    const isPlain = ({ constraint: { bindings, clauses } }: Line): boolean =>
      bindings.length === 0 && clauses.every(clause => clause.bindings.length === 0);
    const { formulas } = this.specification;
    const readsOneCopy = ({ constraint }: Line): boolean => {
      const read = new Set(constraint.clauses.flatMap(({ formula }) => formulas.variablesOf(formula)));
      return this.copies.families.every(family => family.filter(own => read.has(own)).length < 2);
    };
    const single = this.loners.filter(({ tags }) => tags.length === 1);
    return [...groupBy(single, ({ tags }) => tags[0]).values()]
      .flatMap(own => (own.length === 1 ? own : []))
      .filter(line => !isInitial(line) && isPlain(line) && readsOneCopy(line))
      .map(line => ({
        span: line.constraint.nameSpan,
        difference: `This is said of ${subjectOf(line, line.tags)}, and of none of its peers.`,
        related: [],
        fix: { title: 'Remove this constraint', edits: removeSpans(this.text, [line.constraint.span]) },
      }));
  }

  private nearestLoner(wanted: readonly string[]): Line | undefined {
    const letters = new Numbering<string>();
    const spell = (words: readonly string[]): string => words.map(own => String.fromCharCode(letters.of(own))).join('');
    const [nearest] = this.loners
      .map(line => ({ line, changes: distance(spell(wanted), spell(wordsFor(line, line.tags))) }))
      .filter(({ changes }) => changes <= Math.min(MOST_TOKENS_CHANGED, Math.ceil(wanted.length / 8)))
      .sort((a, b) => a.changes - b.changes);
    return nearest?.line;
  }

  private rewriting(odd: Line, peers: readonly Line[], tags: readonly string[]): Repair {
    const wanted = wordsFor(peers[0], tags);
    const isAligned = wanted.length === odd.tokens.length;
    const edits = isAligned
      ? odd.tokens.flatMap(({ span, text }, at) => (text === wanted[at] ? [] : { span, text: wanted[at] }))
      : [{ span: odd.constraint.span, text: written(this.text, peers[0], tags, odd.label?.text) }];
    const changes = edits.map(
      ({ span, text }) => `'${this.text.slice(span.start, span.end)}' where they would have '${text}'`,
    );
    const how = isAligned
      ? `it has ${listed(unique(changes))}`
      : `like them it would be '${written(this.text, peers[0], tags)}'`;
    return {
      span: isAligned ? edits[0].span : odd.constraint.nameSpan,
      difference: `This differs from its ${peers.length} peers: ${how}.`,
      related: placesOf(peers),
      fix: { title: 'Write it like its peers', edits },
    };
  }

  private addition(peers: readonly Line[], tags: readonly string[]): Repair {
    const last = peers.at(-1)!;
    const subject = subjectOf(last, tags);
    const statement = written(this.text, last, tags, last.label && this.freshLabel(last, tags));
    return {
      span: last.constraint.nameSpan,
      difference: `This is said ${peers.length} times, but not of ${subject}.`,
      related: placesOf(peers.slice(0, -1)),
      fix: {
        title: `Add the same for ${subject}`,
        edits: [addStatementAfter(this.text, last.constraint.span, statement)],
      },
    };
  }

  private freshLabel(line: Line, tags: readonly string[]): string {
    const old = line.label!.text;
    const mention = mentionsIn(old).findLast(({ tag }) => tag === line.tags[0]);
    let label = mention ? mention.before + tags[0] + mention.after : `${old}_${tags.join('_')}`;
    while (this.names.has(label)) label += '_';
    return label;
  }
}

/** The one copy, pair of copies or link of a ring that the peers leave out. */
function missingTags(peers: readonly Line[], all: readonly string[]): readonly string[] | undefined {
  const present = new Set(peers.map(({ tags }) => tags.join()));
  const { tags: first } = peers[0];
  const turns = all.map((_, turn) => first.map(tag => all[(all.indexOf(tag) + turn) % all.length]));
  const absent = turns.filter(tags => !present.has(tags.join()));
  // Two links are a chain as much as a broken ring.
  if (absent.length === 1 && peers.length === all.length - 1 && (first.length === 1 || peers.length > 2))
    return absent[0];
  if (first.length !== 2 || 2 * (peers.length + 1) < all.length * (all.length - 1)) return undefined;
  const pairs = all.flatMap(a => all.flatMap(b => (a === b || present.has(`${a},${b}`) ? [] : [[a, b]])));
  if (pairs.length === 1) return pairs[0];
  const unordered = pairs.filter(([a, b]) => !present.has(`${b},${a}`));
  return unordered.length === 2 ? unordered[0] : undefined;
}

function isInitial({ constraint }: Line): boolean {
  return constraint.clauses.every(({ kind }) => kind === 'initial');
}

/** One copy starts with another value, as the holder of a token does. */
function isOwnStart(odd: Line, peer: Line, tags: readonly string[]): boolean {
  const isSameSide = odd.constraint.side === peer.constraint.side;
  return isInitial(odd) && isInitial(peer) && isSameSide && odd.tags.join() === tags.join();
}

function sharesFamily(a: Line, b: Line): boolean {
  const familiesOf = ({ mentions, tokens }: Line): string[] =>
    mentions.flatMap((own, at) => (own ? own.before + own.after || tokens[at - 2].text : []));
  return familiesOf(a).some(family => familiesOf(b).includes(family));
}

function placesOf(peers: readonly Line[]): Repair['related'] {
  return peers.map(({ constraint }) => ({ span: constraint.nameSpan, message: 'A peer.' }));
}
