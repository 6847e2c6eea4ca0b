import type { LexerResult, TokenizeOptions } from 'langium';
import { Lexer } from '../../syntax/lexer.js';
import type { Token } from '../../syntax/tokens.js';
import { temporalTags } from './temporal-tokens.js';

type Context = (previous: string, next: string, afterNext: string) => boolean;

export const isWord = (image: string): boolean => /^[\p{L}_]/u.test(image);
const endsDeclaration = (image: string): boolean => ['', ';', '}'].includes(image) || image.startsWith('"');
const startsDeclaration: Context = (previous, next) =>
  isWord(next) && next !== 'in' && previous !== 'new' && previous !== ':';
const startsFairness: Context = (previous, next, afterNext) =>
  endsDeclaration(previous) && isWord(next) && (afterNext === ':' || afterNext === 'of');
const startsChoice: Context = (_, next, afterNext) => isWord(next) && afterNext === 'in';
const isLabel: Context = (previous, next) => next === ':' && [';', '{', '}', '<', ','].includes(previous);

/** Where each of these words is a keyword. Anywhere else it is a name. */
const KEYWORD_CONTEXTS = new Map<string, Context>([
  ['CONST', startsDeclaration],
  ['TYPE', startsDeclaration],
  ['FUNCTION', startsDeclaration],
  ['ALIAS', startsDeclaration],
  ['LTL', startsDeclaration],
  ['CTL', startsDeclaration],
  ['FAIRNESS', startsFairness],
  ['of', (_, next, afterNext) => isWord(next) && afterNext === ':'],
  ['forall', startsChoice],
  ['exists', startsChoice],
  ['G', () => false],
  ['U', () => false],
  ['include', (previous, next) => previous === '#' && next.startsWith('"')],
  ['in', isLabel],
  ['out', isLabel],
  ['var', isLabel],
  ['type', (previous, next) => next === ':' && (previous === '<' || previous === ',')],
  ['ap', isLabel],
  ['init', isLabel],
  ['choose', startsChoice],
  ['int', (_, next) => next === '('],
  ['enum', (_, next) => next === '{'],
  ['struct', (_, next) => next === '{'],
  ['tagged', (_, next) => next === 'union'],
  ['union', previous => previous === 'tagged'],
]);

export const DECLARATION_KEYWORDS: readonly string[] = [
  'MODULE',
  'CIRCUIT',
  'CONST',
  'TYPE',
  'FUNCTION',
  'ALIAS',
  'LTL',
  'CTL',
  'FAIRNESS',
];

export class ReoLexer extends Lexer {
  override tokenize(text: string, options?: TokenizeOptions): LexerResult {
    const result = super.tokenize(text, options);
    const { tokens } = result;
    const image = (at: number): string => tokens[at]?.image ?? '';
    let [inChoices, inProperty] = [false, false];
    tokens.forEach((token, at) => {
      const isKeyword = KEYWORD_CONTEXTS.get(token.image)?.(image(at - 1), image(at + 1), image(at + 2));
      if (token.image === 'choose' && isKeyword) inChoices = true;
      if (token.image === ';' || token.image === '-[') inChoices = false;
      const startsRange =
        token.image === 'in' &&
        (['forall', 'exists'].includes(image(at - 2)) || (inChoices && ['choose', ','].includes(image(at - 2))));
      if (isKeyword === false && !startsRange) this.retag(token, 'ID');
      if (token.image === ';' || DECLARATION_KEYWORDS.includes(token.tokenType.name))
        inProperty = ['LTL', 'CTL', 'FAIRNESS'].includes(token.image);
      if (inProperty) for (const [other, type] of temporalTags(tokens, at)) this.retag(other, type);
      if (token.image !== ':=') return;
      // In `x := a & y := b` the `&` parts two assignments, which only the second `:=` reveals.
      const before = tokens[pathStart(tokens, at - 1) - 1];
      if (before?.image === '&' || before?.image === '&&') this.retag(before, ',');
    });
    return {
      ...result,
      tokens: tokens.flatMap((token, at) =>
        this.cutsOffDeclaration(token, image(at - 1)) ? [this.barrierBefore(token, 'union'), token] : token,
      ),
    };
  }

  private cutsOffDeclaration({ tokenType }: Token, previous: string): boolean {
    return DECLARATION_KEYWORDS.includes(tokenType.name) && !endsDeclaration(previous);
  }
}

/** The index of the name that starts the path, such as `a[i].b`, whose last token is given. */
export function pathStart(tokens: readonly Token[], last: number): number {
  let depth = 0;
  for (let at = last; at >= 0; at--) {
    const { image } = tokens[at];
    if (image === ']') depth++;
    else if (image === '[') depth--;
    else if (image === ';' || image === ':=') return at + 1;
    else if (depth === 0 && image !== '.' && tokens[at - 1]?.image !== '.') return at;
  }
  return 0;
}
