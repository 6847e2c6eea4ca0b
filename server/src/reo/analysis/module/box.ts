import { floorQuotient, floorRemainder, type Term } from '../values/terms.js';

/** An interval for each variable. Terms evaluate to intervals, which are exact once their variables are fixed. */
export class Box {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** The interval of the term last evaluated. */
  low = 0;
  high = 0;

  constructor(variableCount: number) {
    this.lows = new Float64Array(variableCount);
    this.highs = new Float64Array(variableCount);
  }

  set(variable: number, low: number, high: number): void {
    this.lows[variable] = low;
    this.highs[variable] = high;
  }

  fix(values: ArrayLike<number>): void {
    this.lows.set(values);
    this.highs.set(values);
  }

  canHold(term: Term): boolean {
    this.evaluate(term);
    return this.low !== 0 || this.high !== 0;
  }

  valueOf(term: Term): number {
    this.evaluate(term);
    return this.low;
  }

  evaluate(term: Term): void {
    const { operands } = term;
    switch (term.operation) {
      case 'constant':
        return this.give(term.value, term.value);
      case 'variable':
        return this.give(this.lows[term.value], this.highs[term.value]);
      case 'not': {
        const canHold = this.canHold(operands[0]);
        return this.give(canHold ? 0 : 1, this.mustHaveHeld() ? 0 : 1);
      }
      case 'and': {
        let low = 1;
        for (const operand of operands) {
          if (!this.canHold(operand)) return this.give(0, 0);
          if (!this.mustHaveHeld()) low = 0;
        }
        return this.give(low, 1);
      }
      case 'or': {
        let high = 0;
        for (const operand of operands) {
          if (this.canHold(operand)) high = 1;
          if (this.mustHaveHeld()) return this.give(1, 1);
        }
        return this.give(0, high);
      }
      case 'negate':
        this.evaluate(operands[0]);
        return this.give(0 - this.high, 0 - this.low);
      case 'sum':
      case 'least': {
        const isSum = term.operation === 'sum';
        let low = isSum ? 0 : Infinity;
        let high = low;
        for (const operand of operands) {
          this.evaluate(operand);
          low = isSum ? low + this.low : Math.min(low, this.low);
          high = isSum ? high + this.high : Math.min(high, this.high);
        }
        return this.give(low, high);
      }
      case 'select':
        return this.select(operands);
      default:
        return this.binary(term);
    }
  }

  private give(low: number, high: number): void {
    this.low = low;
    this.high = high;
  }

  private mustHaveHeld(): boolean {
    return this.low > 0 || this.high < 0;
  }

  private select(operands: readonly Term[]): void {
    this.evaluate(operands[0]);
    const last = Math.min(this.high, operands.length - 2);
    const canMiss = this.low < 0 || this.high > last;
    let low = canMiss ? 0 : Infinity;
    let high = canMiss ? 0 : -Infinity;
    for (let option = Math.max(this.low, 0); option <= last; option++) {
      this.evaluate(operands[option + 1]);
      low = Math.min(low, this.low);
      high = Math.max(high, this.high);
    }
    this.give(low, high);
  }

  private binary({ operation, operands }: Term): void {
    this.evaluate(operands[0]);
    const { low: aLow, high: aHigh } = this;
    this.evaluate(operands[1]);
    const { low: bLow, high: bHigh } = this;
    const areFixed = aLow === aHigh && bLow === bHigh;
    if (operation === 'equal')
      return this.give(areFixed && aLow === bLow ? 1 : 0, aLow <= bHigh && bLow <= aHigh ? 1 : 0);
    if (operation === 'atMost') return this.give(aHigh <= bLow ? 1 : 0, aLow <= bHigh ? 1 : 0);
    if (operation === 'times') {
      return this.give(
        Math.min(aLow * bLow, aLow * bHigh, aHigh * bLow, aHigh * bHigh),
        Math.max(aLow * bLow, aLow * bHigh, aHigh * bLow, aHigh * bHigh),
      );
    }
    const isSteady = areFixed || (bLow === bHigh && bLow > 0);
    const [first, last] = [floorQuotient(aLow, bLow), floorQuotient(aHigh, bLow)];
    if (operation === 'quotient') {
      const magnitude = Math.max(-aLow, aHigh);
      return isSteady ? this.give(first, last) : this.give(-magnitude, magnitude);
    }
    if (isSteady && first === last) return this.give(floorRemainder(aLow, bLow), floorRemainder(aHigh, bLow));
    this.give(Math.min(0, bLow + 1), Math.max(0, bHigh - 1));
  }
}
