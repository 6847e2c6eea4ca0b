// SVG as text. Whatever is not `Markup` is escaped, so a name cannot become an element.

export class Markup {
  constructor(readonly source: string) {}
}

export type Content = Markup | string | undefined | false | readonly Content[];
export type Attributes = Readonly<Record<string, string | number | undefined>>;
export type Point = readonly [x: number, y: number];

export interface Size {
  readonly width: number;
  readonly height: number;
}

export function element(name: string, attributes: Attributes, ...children: readonly Content[]): Markup {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? rounded(value) : escaped(value)}"`,
  );
  const inner = sourceOf(children);
  return new Markup(`<${name}${written.join('')}${inner === '' ? '/>' : `>${inner}</${name}>`}`);
}

export function moved([x, y]: Point, content: Content, degrees: number = 0): Markup {
  const turn = degrees === 0 ? '' : ` rotate(${rounded(degrees)})`;
  return element('g', { transform: `translate(${rounded(x)} ${rounded(y)})${turn}` }, content);
}

export function pairs(points: readonly Point[]): string {
  return points.map(([x, y]) => `${rounded(x)},${rounded(y)}`).join(' ');
}

/** The attributes of a rectangle around a centre. */
export function around([x, y]: Point, { width, height }: Size): Attributes {
  return { x: x - width / 2, y: y - height / 2, width, height };
}

function sourceOf(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Markup) return content.source;
  return typeof content === 'string' ? escaped(content) : content.map(sourceOf).join('');
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

/** XML has no way to write most control characters, or half a surrogate pair. */
function escaped(text: string): string {
  return text
    .replace(/[^\n\P{Cc}]|[\p{Cs}\uFFFE\uFFFF]/gu, '�')
    .replace(/[&<>"'\n]/g, sign => `&#${sign.charCodeAt(0)};`);
}
