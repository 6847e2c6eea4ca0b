// Parses XML files and makes their inclusions.
import { parseXml, XmlDocumentType, XmlElement, XmlError, XmlText } from '@rgrove/parse-xml';
import { isStackOverflow } from '../../core/budget.js';
import { hasErrors } from '../../core/diagnostic.js';
import { MAX_FILE_CHARACTERS, MISSING, type Files } from '../../core/files.js';
import type { Source } from '../../core/formalism.js';
import { offsetOfCodePoint } from '../../core/text.js';
import { formatCount } from '../../core/wording.js';
import { parsePlainXml } from './plain-xml.js';
import { NO_TAGS, tagSpan, valueSpan, type Checker, type Tag, type XmlFile } from './tag.js';
import { select } from './xpointer.js';

const XINCLUDE = /^http:\/\/www\.w3\.org\/200[13]\/XInclude$/;
const MAX_DEPTH = 500;
const MAX_INCLUDED_ELEMENTS = 2_000_000;
const TOO_DEEP = `Elements nest more than ${MAX_DEPTH} deep. Give the inner parts names of their own.`;

/** Ends the reading of a source. It has been reported. */
class LimitMet extends Error {}

export class Documents {
  readonly snapshot = new Map<string, string>();
  private readonly roots = new Map<string, Tag | undefined>();
  private readonly open = new Set<string>();
  private includedElements = 0;

  constructor(private readonly check: Checker) {}

  rootOf({ uri, text, files }: Source): Tag | undefined {
    try {
      return this.load({ uri, text }, files, 0);
    } catch (error) {
      if (!(error instanceof LimitMet)) throw error;
      this.open.clear();
      return undefined;
    }
  }

  private load(file: XmlFile, files: Files, depth: number): Tag | undefined {
    if (this.roots.has(file.uri)) return this.roots.get(file.uri);
    this.snapshot.set(file.uri, file.text);
    this.open.add(file.uri);
    const root = this.parse(file, files, depth);
    this.open.delete(file.uri);
    this.roots.set(file.uri, root);
    return root;
  }

  private parse(file: XmlFile, files: Files, depth: number): Tag | undefined {
    const { uri, text } = file;
    const refuse = (code: 'syntax' | 'limit/exceeded', start: number, message: string): undefined =>
      this.check.report(code, { uri, start, end: Math.min(start + 1, text.length) }, message);
    if (text.length > MAX_FILE_CHARACTERS)
      return refuse('limit/exceeded', 0, `The file has more than ${formatCount(MAX_FILE_CHARACTERS)} characters.`);
    try {
      const plain = parsePlainXml(file, MAX_DEPTH - depth);
      if (plain) return plain;
      const { root, children } = parseXml(text, { includeOffsets: true, preserveDocumentType: true });
      const doctype = children.find(node => node instanceof XmlDocumentType);
      if (!doctype || !/<!ATTLIST|%[^\s;]+;/.test(doctype.internalSubset ?? ''))
        return this.convertRoot(root!, file, files, depth);
      const message = 'Attribute lists and parameter entities in a DOCTYPE are not read. Write the attributes out.';
      return refuse('syntax', doctype.start, message);
    } catch (error) {
      if (isStackOverflow(error)) return refuse('limit/exceeded', 0, TOO_DEEP);
      if (!(error instanceof XmlError)) throw error;
      const start = offsetOfCodePoint(text, error.pos);
      const cause = error.message.split(' (line')[0];
      const entity = /^Named entity isn't defined: (.*)/.exec(cause)?.[1];
      return entity === undefined
        ? refuse('syntax', start, `This is not well-formed XML: ${cause}.`)
        : refuse('syntax', start, `The entity ${entity} is not expanded. Use its text, a parameter or an XInclude.`);
    }
  }

  private convertRoot(element: XmlElement, file: XmlFile, files: Files, depth: number): Tag | undefined {
    if (!isXInclude(element, 'include')) return this.convert(element, file, files, depth);
    const place = { name: element.name, file, start: element.start };
    if (depth > MAX_DEPTH) this.stop(place, TOO_DEEP);
    const tags = this.include(element, file, files, depth + 1);
    if (tags.length === 1) return tags[0];
    if (hasErrors(this.check.diagnostics)) return undefined;
    const message = `An inclusion at the root must give one element, and this gives ${tags.length || 'none'}.`;
    return this.check.report('syntax', tagSpan(place), message);
  }

  private convert(element: XmlElement, file: XmlFile, files: Files, depth: number): Tag {
    const { name, attributes, start, end } = element;
    if (depth > MAX_DEPTH) this.stop({ name, file, start }, TOO_DEEP);
    let children: Tag[] | undefined;
    let text = '';
    for (const node of element.children) {
      if (node instanceof XmlElement) {
        children ??= [];
        if (!isXInclude(node, 'include')) children.push(this.convert(node, file, files, depth + 1));
        else for (const tag of this.include(node, file, files, depth + 1)) children.push(tag);
      } else if (node instanceof XmlText && (text !== '' || /\S/.test(node.text))) text += node.text;
    }
    return { name, attributes, children: children ?? NO_TAGS, text: text.trim(), file, start, end };
  }

  private include(element: XmlElement, file: XmlFile, files: Files, depth: number): readonly Tag[] {
    const { name, attributes, start, end } = element;
    const tag: Tag = { name, attributes, children: NO_TAGS, text: '', file, start, end };
    const { href = '', xpointer, parse = 'xml' } = tag.attributes;
    const refuse = (code: 'syntax' | `include/${'not-found' | 'cycle'}`, at: string, message: string): Tag[] => {
      this.check.report(code, valueSpan(tag, at), message);
      return [];
    };
    const inner = element.children.filter(node => node instanceof XmlElement).filter(isOfXInclude);
    const fallBack = (at: string, message: string): readonly Tag[] => {
      if (inner.length === 0) return refuse('include/not-found', at, message);
      return this.convert(inner[0], file, files, depth).children;
    };

    this.check.allow(tag, ['href', 'xpointer', 'parse', 'encoding', 'accept', 'accept-language']);
    if (inner.length > 1 || inner.some(node => !isXInclude(node, 'fallback')))
      return refuse('syntax', 'href', 'An inclusion may hold one fallback, and another inclusion only inside that.');
    if (parse !== 'xml') return refuse('syntax', 'parse', `Only XML can be included, and this asks for '${parse}'.`);
    if (inherited(element, 'xml:base') !== undefined)
      return refuse('syntax', 'href', 'xml:base is not supported. Give the path from this file.');
    if (href.includes('#')) return refuse('syntax', 'href', "An href cannot have a '#'. Use the attribute 'xpointer'.");
    const uri = href === '' ? file.uri : localUri(href, file.uri);
    if (uri === undefined)
      return refuse('include/not-found', 'href', `Only local files can be included, and '${href}' is not one.`);
    if (uri === file.uri && xpointer !== undefined)
      return refuse('include/cycle', 'xpointer', 'A pointer into the same file is not supported. Move that part out.');
    if (this.open.has(uri))
      return refuse('include/cycle', 'href', `${href ? `'${href}'` : 'This file'} would include itself.`);

    const text = this.snapshot.get(uri) ?? files.read(uri);
    // A file that is too long or locked may differ from its fallback, and the results would not show it.
    if (typeof text !== 'string' && (text.isForbidden || text.reason !== MISSING))
      return refuse('include/not-found', 'href', `'${href}' ${text.reason}.`);
    if (typeof text !== 'string') return fallBack('href', `'${href}' ${text.reason}.`);
    const root = this.load({ uri, text }, files, depth);
    if (!root) return [];
    const selected = xpointer === undefined ? [root] : select(root, xpointer);
    if (!selected) {
      const forms = "xpointer(/opsa-mef/*), xpointer(//define-gate[@name='G']) or element(/1/2)";
      return refuse('syntax', 'xpointer', `This form of pointer is not supported. Write one such as ${forms}.`);
    }
    if (selected.length === 0) return fallBack('xpointer', `The pointer selects nothing in '${href}'.`);
    this.count(selected, depth, tag);
    return selected;
  }

  /** A file is parsed once, but files that each include the next twice would still grow without bound. */
  private count(tags: readonly Tag[], depth: number, inclusion: Tag): void {
    if ((this.includedElements += tags.length) > MAX_INCLUDED_ELEMENTS)
      this.stop(inclusion, `The inclusions bring in more than ${formatCount(MAX_INCLUDED_ELEMENTS)} elements.`);
    if (depth > MAX_DEPTH) this.stop(inclusion, TOO_DEEP);
    for (const { children } of tags) if (children.length > 0) this.count(children, depth + 1, inclusion);
  }

  private stop(tag: Pick<Tag, 'file' | 'start' | 'name'>, message: string): never {
    this.check.report('limit/exceeded', tagSpan(tag), message);
    throw new LimitMet();
  }
}

function isXInclude(element: XmlElement, localName: string): boolean {
  const { name } = element;
  return name.endsWith(localName) && name.length - localName.length === name.indexOf(':') + 1 && isOfXInclude(element);
}

function isOfXInclude(element: XmlElement): boolean {
  const colon = element.name.indexOf(':');
  return XINCLUDE.test(inherited(element, colon < 0 ? 'xmlns' : `xmlns:${element.name.slice(0, colon)}`) ?? '');
}

function inherited(element: XmlElement, attribute: string): string | undefined {
  for (let node: unknown = element; node instanceof XmlElement; node = node.parent)
    if (attribute in node.attributes) return node.attributes[attribute];
  return undefined;
}

function localUri(href: string, base: string): string | undefined {
  if (/^\s*(?!file:)[a-z][a-z\d+.-]+:/i.test(href) || !URL.canParse(href, base)) return undefined;
  const [target, origin] = [new URL(href, base), new URL(base)];
  // On Windows, a path that starts with two slashes names a server.
  const isElsewhere = target.host !== origin.host || /^(\/|\\|%2f|%5c){2}/i.test(target.pathname);
  return isElsewhere || target.protocol !== origin.protocol ? undefined : target.href;
}
