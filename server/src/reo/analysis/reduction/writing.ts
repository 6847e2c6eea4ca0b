// Small helpers for writing CARML that a person can read.

const LINE_WIDTH = 118;
const TAKEN =
  'MODULE CIRCUIT for if else new epsilon IF true false min max first member Data Bool int NODE ROUTE_NODE NULL join source sink sources sinks main';

/** Hands out identifiers, none twice. */
export class Identifiers {
  private readonly taken: Set<string>;
  private readonly suffixes = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set([...TAKEN.split(' '), ...taken]);
  }

  fresh(wish: string): string {
    const base = wish
      .replace(/\[(\d+)\]/g, '$1')
      .replace(/-/g, 'minus')
      .replace(/[^\p{L}\d_]+/gu, '_')
      .replace(/_$/, '')
      .replace(/^(?=\d|$)/, 'n');
    let name = base;
    while (this.taken.has(name)) {
      this.suffixes.set(base, (this.suffixes.get(base) ?? 1) + 1);
      name = `${base}_${this.suffixes.get(base)}`;
    }
    this.taken.add(name);
    return name;
  }
}

/** A sum of named quantities with integer coefficients. The name '' is the constant 1. */
export class Linear {
  private readonly coefficients = new Map<string, number>();

  static of(name: string, coefficient: number = 1): Linear {
    return new Linear().addTerm(name, coefficient);
  }

  addTerm(name: string, coefficient: number): this {
    const total = (this.coefficients.get(name) ?? 0) + coefficient;
    if (total === 0) this.coefficients.delete(name);
    else this.coefficients.set(name, total);
    return this;
  }

  add(other: Linear, factor: number = 1): this {
    for (const [name, coefficient] of other.coefficients) this.addTerm(name, coefficient * factor);
    return this;
  }

  toString(): string {
    const terms = [...this.coefficients].sort(([a], [b]) => Number(a === '') - Number(b === ''));
    const text = terms.map(([name, coefficient]) => {
      const size = Math.abs(coefficient);
      return `${coefficient < 0 ? '-' : '+'} ${name === '' ? size : size === 1 ? name : `${size} * ${name}`}`;
    });
    return text.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
  }
}

/** Joins items on one line if they fit, and otherwise gives each a line of its own. */
export function joined(items: readonly string[], separator: string, room: number = LINE_WIDTH - 10): string {
  const line = items.join(`${separator} `);
  return line.length <= room ? line : items.join(`${separator}\n    `);
}

export function fitsOnLine(text: string): boolean {
  return text.length <= LINE_WIDTH && !text.includes('\n');
}
