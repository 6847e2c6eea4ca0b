/** A sum of numbered quantities with integer coefficients. */
export class Linear {
  /** The number of the quantity that is always 1. */
  static readonly ONE = -1;
  readonly coefficients = new Map<number, number>();

  static of(quantity: number, coefficient: number = 1): Linear {
    return new Linear().addTerm(quantity, coefficient);
  }

  addTerm(quantity: number, coefficient: number): this {
    const total = (this.coefficients.get(quantity) ?? 0) + coefficient;
    if (total === 0) this.coefficients.delete(quantity);
    else this.coefficients.set(quantity, total);
    return this;
  }

  add(other: Linear, factor: number = 1): this {
    for (const [quantity, coefficient] of other.coefficients) this.addTerm(quantity, coefficient * factor);
    return this;
  }

  isJust(quantity: number): boolean {
    return this.coefficients.size === 1 && this.coefficients.get(quantity) === 1;
  }

  /** With the values of some quantities put in. */
  given(valueOf: (quantity: number) => number | undefined): Linear {
    const result = new Linear();
    for (const [quantity, coefficient] of this.coefficients) {
      const value = quantity === Linear.ONE ? 1 : valueOf(quantity);
      result.addTerm(value === undefined ? quantity : Linear.ONE, coefficient * (value ?? 1));
    }
    return result;
  }

  get constant(): number {
    return this.coefficients.get(Linear.ONE) ?? 0;
  }

  text(nameOf: (quantity: number) => string): string {
    const terms = [...this.coefficients].sort(([a], [b]) => Number(a === Linear.ONE) - Number(b === Linear.ONE));
    const written = terms.map(([quantity, coefficient]) => {
      const size = Math.abs(coefficient);
      return `${coefficient < 0 ? '-' : '+'} ${quantity === Linear.ONE ? size : `${size === 1 ? '' : `${size} * `}${nameOf(quantity)}`}`;
    });
    return written.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0';
  }
}
