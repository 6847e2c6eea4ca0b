// An XML element that knows its file, and the checks of form that every part of the reader needs.
import { diagnostic, type Code, type Diagnostic, type Related } from '../../core/diagnostic.js';
import type { Span } from '../../core/text.js';
import { closestName, didYouMean, listed } from '../../core/wording.js';

export interface XmlFile {
  readonly uri: string;
  readonly text: string;
}

export interface Tag {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** With inclusions made. */
  readonly children: readonly Tag[];
  /** Empty if there is only white space. */
  readonly text: string;
  readonly file: XmlFile;
  readonly start: number;
  readonly end: number;
}

export const NO_TAGS: readonly Tag[] = [];

const MAX_SYNTAX_ERRORS = 1000;
const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const BOOLEANS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export function parseNumber(text: string): number | undefined {
  return DECIMAL.test(text) && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

export function parseBoolean(text: string): boolean | undefined {
  return BOOLEANS.get(text);
}

export function wholeSpan({ file, start, end }: Tag): Span {
  return { uri: file.uri, start, end };
}

export function tagSpan({ file, start, name }: Pick<Tag, 'file' | 'start' | 'name'>): Span {
  return { uri: file.uri, start: start + 1, end: start + 1 + name.length };
}

const NEXT_ATTRIBUTE = /\s+([^\s=>]+)\s*=\s*("[^"]*"|'[^']*')/y;

/** Without the quotes. */
export function valueSpan(tag: Tag, attribute: string): Span {
  const { uri, text } = tag.file;
  NEXT_ATTRIBUTE.lastIndex = tag.start + 1 + tag.name.length;
  for (let match; (match = NEXT_ATTRIBUTE.exec(text));) {
    const end = NEXT_ATTRIBUTE.lastIndex;
    if (match[1] === attribute) return { uri, start: end - match[2].length + 1, end: end - 1 };
  }
  return tagSpan(tag);
}

function isAnnotation({ name }: Tag): boolean {
  return name === 'label' || name === 'attributes';
}

export function contentOf({ children }: Tag): readonly Tag[] {
  return children.some(isAnnotation) ? children.filter(child => !isAnnotation(child)) : children;
}

export function labelOf({ children }: Tag): string | undefined {
  return children.find(({ name }) => name === 'label')?.text.replace(/\s+/g, ' ') || undefined;
}

/** Collects diagnostics. A method that finds fault reports it, and gives nothing. */
export class Checker {
  readonly diagnostics: Diagnostic[] = [];
  private syntaxErrorsLeft = MAX_SYNTAX_ERRORS;

  report(code: Code, span: Span, message: string, related?: Related): undefined {
    if (code === 'syntax' && this.syntaxErrorsLeft-- <= 0) return undefined;
    this.diagnostics.push(diagnostic(code, span, message, related && { related: [related] }));
    return undefined;
  }

  unexpected(tag: Tag, what: string, expected: Iterable<string>): undefined {
    if (this.syntaxErrorsLeft <= 0) return undefined;
    const hint = didYouMean(closestName(tag.name, expected));
    return this.report('syntax', tagSpan(tag), `<${tag.name}> is not ${what}.${hint}`);
  }

  /** Reports text, and attributes other than these. Those of other namespaces are not Open-PSA's business. */
  allow(tag: Tag, attributes: readonly string[]): void {
    if (tag.text !== '') this.report('syntax', tagSpan(tag), `<${tag.name}> cannot hold text.`);
    for (const name in tag.attributes) {
      if (attributes.includes(name) || name === 'xmlns' || name.includes(':')) continue;
      const hint = didYouMean(closestName(name, attributes));
      this.report('syntax', valueSpan(tag, name), `<${tag.name}> has no attribute '${name}'.${hint}`);
    }
  }

  /** The same for a definition or a container, in whose label and attributes no definition may be lost. */
  annotated(tag: Tag, attributes: readonly string[]): void {
    this.allow(tag, attributes);
    for (const annotation of tag.children) {
      if (!isAnnotation(annotation)) continue;
      for (const inner of annotation.children) {
        if (annotation.name === 'attributes' && inner.name === 'attribute') this.leaf(inner, ['name', 'value', 'type']);
        else this.report('syntax', tagSpan(inner), `<${annotation.name}> cannot hold <${inner.name}>.`);
      }
    }
  }

  leaf(tag: Tag, attributes: readonly string[]): void {
    this.allow(tag, attributes);
    if (tag.children.length > 0) this.report('syntax', tagSpan(tag.children[0]), `<${tag.name}> cannot hold elements.`);
  }

  only(tag: Tag, what: string): Tag | undefined {
    const content = contentOf(tag);
    if (content.length === 1) return content[0];
    const message = `<${tag.name}> takes one ${what}, and this has ${content.length || 'none'}.`;
    return this.report('syntax', tagSpan(content[1] ?? tag), message);
  }

  required(tag: Tag, attribute: string): string | undefined {
    const value = tag.attributes[attribute]?.trim();
    return value || this.report('syntax', tagSpan(tag), `<${tag.name}> needs the attribute '${attribute}'.`);
  }

  /** For an attribute that may be left out. */
  choice<T extends string>(tag: Tag, attribute: string, choices: readonly T[]): T | undefined {
    const value = tag.attributes[attribute]?.trim();
    if (value === undefined || choices.includes(value as T)) return value as T | undefined;
    const message = `'${value}' is not a ${attribute}. There are ${listed(choices, choices.length)}.`;
    return this.report('syntax', valueSpan(tag, attribute), message);
  }

  number(tag: Tag, attribute: string): number | undefined {
    return this.parsed(tag, attribute, 'a finite number', parseNumber);
  }

  integer(tag: Tag, attribute: string): number | undefined {
    return this.parsed(tag, attribute, 'a whole number', text =>
      /^[+-]?\d+$/.test(text) ? parseNumber(text) : undefined,
    );
  }

  /** The value of `<constant>` or `<bool>`. */
  truth(tag: Tag): boolean | undefined {
    this.leaf(tag, ['value']);
    return this.parsed(tag, 'value', 'true or false', parseBoolean);
  }

  private parsed<T>(tag: Tag, attribute: string, what: string, parse: (text: string) => T | undefined): T | undefined {
    const text = this.required(tag, attribute);
    if (text === undefined) return undefined;
    return parse(text) ?? this.report('syntax', valueSpan(tag, attribute), `'${text}' is not ${what}.`);
  }
}
