import { getOrAdd, range } from '../../../core/collections.js';
import type { Component, Dynamics } from '../module/component.js';
import { constant, select, substitute, variable, type Term } from '../values/terms.js';
import { scalarCount, type Type } from '../values/types.js';
import { membersOf } from './members.js';

/** Plain data, which holds for any two components that are written like those it was found for. */
export interface Correspondence {
  /** For each member of the copy, the original's. */
  readonly members: readonly number[];
  /** For each proposition of the copy, one of the original that holds in the same states, if there is one. */
  readonly propositions: readonly (number | undefined)[];
}

/** Says what a copy says in terms of the original's scalars and ports. */
export class Translation {
  /** For each end of the copy, the original's. */
  readonly ends: number[] = [];
  private readonly scalars: number[] = [];
  /** By scalar of the copy, the number that each of its literals has in the original. */
  private readonly values = new Map<number, number[]>();

  constructor(
    private readonly original: Component,
    private readonly copy: Component,
    private readonly correspondence: Correspondence,
  ) {
    const targets = membersOf(original);
    membersOf(copy).forEach((member, at) => {
      const target = targets[correspondence.members[at]];
      if (member.kind === 'port' && target.kind === 'port')
        member.ends.forEach((end, index) => (this.ends[end] = target.ends[index]));
      if (member.kind === 'variable' && target.kind === 'variable')
        member.scalars.forEach((scalar, index) => (this.scalars[scalar] = target.scalars[index]));
      if (member.kind === 'literal' && target.kind === 'literal')
        for (const scalar of member.scalars) getOrAdd(this.values, scalar, () => [])[member.value] = target.value;
    });
    for (const [scalar, values] of this.values) if (values.every((own, at) => own === at)) this.values.delete(scalar);
  }

  get keepsPortOrder(): boolean {
    return this.ends.every((end, at) => end === at);
  }

  term(term: Term): Term {
    const { scalars, ends } = this;
    const magnitudes = new Map<number, number>();
    const note = ({ operation, value, magnitude, operands }: Term): void => {
      if (operation === 'variable') magnitudes.set(value, magnitude);
      operands.forEach(note);
    };
    note(term);
    return substitute(term, index => {
      const [port, magnitude] = [index - scalars.length, magnitudes.get(index)!];
      if (port >= 2 * ends.length) return variable(index, magnitude);
      if (port >= 0) return variable(index - (port % ends.length) + ends[port % ends.length], magnitude);
      const [read, values] = [variable(scalars[index], magnitude), this.values.get(index)];
      return values ? select(read, inverseOf(values).map(constant)) : read;
    });
  }

  /** The copy's state that a state of the original stands for. */
  scalarsOfCopy(original: ArrayLike<number>): number[] {
    return this.scalars.map((target, scalar) => this.values.get(scalar)?.indexOf(original[target]) ?? original[target]);
  }

  /** A term over the original's scalars, said in the copy's. */
  termOfCopy(term: Term): Term {
    return substitute(term, target => {
      const scalar = this.scalars.indexOf(target);
      const { low, high } = this.copy.scalars[scalar];
      const [read, values] = [variable(scalar, Math.max(-low, high)), this.values.get(scalar)];
      return values ? select(read, values.map(constant)) : read;
    });
  }

  /** The copy's own rules, which are what a proof compares with the original's. */
  dynamics(): Dynamics {
    const { original, copy } = this;
    const transitions = copy.transitions.map(({ choices, guard, next, ranges, readsParameter }) => ({
      choices: choices.map(({ low, high }) => ({ low: this.term(low), high: this.term(high) })),
      guard: this.term(guard),
      next: next.map(({ scalar, value }) => {
        const [written, values] = [this.term(value), this.values.get(scalar)];
        return { scalar: this.scalars[scalar], value: values ? select(written, values.map(constant)) : written };
      }),
      ranges: ranges.map(own => ({ ...own, holds: this.term(own.holds) })),
      readsParameter,
    }));
    const { ends, scalars, dataCount } = original;
    return { ends, scalars, dataCount, initial: this.term(copy.initial), transitions };
  }

  /**
   * The original's rules under the copy's names. Once the two are proved equal, this can stand for the copy, and the
   * states of both are then numbered and encoded alike, as every use of a symmetry assumes.
   */
  recast(): Component {
    const { original, copy, correspondence } = this;
    const propositions = copy.propositions.map(({ name, condition }, at) => {
      const match = correspondence.propositions[at];
      return { name, condition: match === undefined ? this.term(condition) : original.propositions[match].condition };
    });
    return {
      ...original,
      // A reduction writes the prototype with its nodes in the order of `ends`.
      prototype: this.keepsPortOrder ? copy.prototype : original.prototype,
      ends: this.inOriginalOrder(copy.ends),
      variables: copy.variables
        .map(({ name, type, offset }) => ({ name, type: this.typeAt(type, offset), offset: this.scalars[offset] ?? 0 }))
        .sort((a, b) => a.offset - b.offset),
      propositions,
      unfold: (name, values, span) => {
        const condition = copy.unfold?.(name, values, span);
        return condition && (propositions.find(own => own.name === name)?.condition ?? this.term(condition));
      },
    };
  }

  inOriginalOrder<T>(byEnd: readonly T[]): T[] {
    return inverseOf(this.ends).map(end => byEnd[end]);
  }

  /** With its literals in the original's order. */
  private typeAt(type: Type, scalar: number): Type {
    if (type.kind === 'array') return type.length > 0 ? { ...type, element: this.typeAt(type.element, scalar) } : type;
    if (type.kind === 'struct') {
      const fields = type.fields.map(field => {
        scalar += scalarCount(field.type);
        return { ...field, type: this.typeAt(field.type, scalar - scalarCount(field.type)) };
      });
      return { ...type, fields };
    }
    const values = this.values.get(scalar);
    return type.kind === 'enum' && values
      ? { ...type, literals: inverseOf(values).map(at => type.literals[at]) }
      : type;
  }
}

function inverseOf(images: readonly number[]): number[] {
  return range(images.length).sort((a, b) => images[a] - images[b]);
}
