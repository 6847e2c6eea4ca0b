import { range } from '../core/collections.js';
import type { Bdd } from './bdd.js';
import type { Manager } from './manager.js';

/** An integer that depends on variables: a bit-vector in two's complement. It widens as needed, so nothing overflows. */
export class BitVector {
  /** Least significant first. The last is the sign, and stands for all further bits. */
  readonly bits: readonly Bdd[];

  private constructor(bits: readonly Bdd[]) {
    let { length } = bits;
    while (length > 1 && bits[length - 1].equals(bits[length - 2])) length--;
    this.bits = bits.slice(0, length);
  }

  static constant(manager: Manager, value: number): BitVector {
    const exact = BigInt(value);
    return new BitVector(
      range(widthFor(Math.abs(value) + 1) + 1).map(at => ((exact >> BigInt(at)) & 1n ? manager.true : manager.false)),
    );
  }

  /** The number that the variables spell, least significant first. */
  static unsigned(manager: Manager, variables: readonly number[]): BitVector {
    return BitVector.ofBits(
      manager,
      variables.map(variable => manager.variable(variable)),
    );
  }

  static ofBits(manager: Manager, bits: readonly Bdd[]): BitVector {
    return new BitVector([...bits, manager.false]);
  }

  static ifElse(condition: Bdd, whenTrue: BitVector, whenFalse: BitVector): BitVector {
    return new BitVector(whenTrue.pairedWith(whenFalse).map(([a, b]) => condition.ite(a, b)));
  }

  get isNegative(): Bdd {
    return this.bits.at(-1)!;
  }

  isNonZero(): Bdd {
    return this.manager.any(this.bits);
  }

  plus(other: BitVector): BitVector {
    return this.add(other, false);
  }

  minus(other: BitVector): BitVector {
    return this.add(other, true);
  }

  negated(): BitVector {
    return this.zero.minus(this);
  }

  times(other: BitVector): BitVector {
    return this.manager.scope(() =>
      other.bits.reduce((total, bit, at) => {
        const part = new BitVector([...range(at).map(() => this.manager.false), ...this.bits.map(own => own.and(bit))]);
        return at === other.bits.length - 1 ? total.minus(part) : total.plus(part);
      }, this.zero),
    );
  }

  /** The quotient is rounded down. Both results are 0 where the divisor is. */
  dividedBy(divisor: BitVector): { quotient: BitVector; remainder: BitVector } {
    const { manager, zero } = this;
    return manager.scope(() => {
      const [top, bottom] = [this, divisor].map(own => BitVector.ifElse(own.isNegative, own.negated(), own));
      const digits: Bdd[] = [];
      let rest = zero;
      for (const bit of top.bits.toReversed()) {
        rest = new BitVector([bit, ...rest.bits]);
        digits.unshift(bottom.atMost(rest));
        rest = BitVector.ifElse(digits[0], rest.minus(bottom), rest);
      }
      const whole = BitVector.ofBits(manager, digits);
      const signsDiffer = this.isNegative.xor(divisor.isNegative);
      const isRounded = signsDiffer.and(rest.isNonZero());
      const quotient = BitVector.ifElse(signsDiffer, whole.negated(), whole).minus(
        BitVector.ofBits(manager, [isRounded]),
      );
      const size = BitVector.ifElse(isRounded, bottom.minus(rest), rest);
      const defined = (own: BitVector): BitVector => BitVector.ifElse(divisor.isNonZero(), own, zero);
      return {
        quotient: defined(quotient),
        remainder: defined(BitVector.ifElse(divisor.isNegative, size.negated(), size)),
      };
    });
  }

  equals(other: BitVector): Bdd {
    return this.manager.scope(() =>
      this.pairedWith(other).reduce((sofar, [a, b]) => sofar.and(a.iff(b)), this.manager.true),
    );
  }

  atMost(other: BitVector): Bdd {
    return this.manager.scope(() =>
      this.pairedWith(other).reduce(
        (sofar, [a, b], at, all) => a.xor(b).ite(at === all.length - 1 ? a : b, sofar),
        this.manager.true,
      ),
    );
  }

  private get manager(): Manager {
    return this.bits[0].manager;
  }

  private get zero(): BitVector {
    return new BitVector([this.manager.false]);
  }

  private add(other: BitVector, isSubtraction: boolean): BitVector {
    return this.manager.scope(() => {
      let carry = isSubtraction ? this.manager.true : this.manager.false;
      return new BitVector(
        this.pairedWith(other, 1).map(([a, b]) => {
          const differ = isSubtraction ? a.iff(b) : a.xor(b);
          const bit = differ.xor(carry);
          carry = differ.ite(carry, a);
          return bit;
        }),
      );
    });
  }

  private pairedWith(other: BitVector, extra: number = 0): [Bdd, Bdd][] {
    return range(Math.max(this.bits.length, other.bits.length) + extra).map(at => [
      this.bits[at] ?? this.isNegative,
      other.bits[at] ?? other.isNegative,
    ]);
  }
}

/** The bits needed to tell this many values apart. */
export function widthFor(count: number): number {
  return count <= 1 ? 0 : (count - 1).toString(2).length;
}

/** The variables spell this number, least significant first. */
export function spelling(manager: Manager, variables: readonly number[], value: number): Bdd {
  return manager.cube(
    variables,
    variables.map((_, at) => Math.floor(value / 2 ** at) % 2 === 1),
  );
}

export function numberSpelt(variables: readonly number[], isTrue: (variable: number) => boolean): number {
  return variables.reduceRight((value, variable) => 2 * value + (isTrue(variable) ? 1 : 0), 0);
}
